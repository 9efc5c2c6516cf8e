// A library on top of a package can export these with no annotation, and still get declaration files.
import * as lib from 'shapes';
import { alloc, arg, c, int32, keep, own, pointerTo, raw, userData } from 'shapes/core';

const figure = lib.shape.alloc();

export const types = { int32, handle: lib.handle, point: lib.point, pointer: c.pointer(lib.point) };
export const memory = {
  figure,
  points: lib.point.array(2),
  cell: alloc(int32),
  grid: figure.grid,
  total: lib.total(),
  field: pointerTo(lib.point.alloc(), 'x'),
  data: userData(1),
};
export const functions = {
  area: figure.area,
  type: c.fn(c.int, [c.int]),
  sentinel: lib.NO_VISITOR,
  raw: raw(lib.describe),
  kept: keep(lib.visitor, () => 0),
};
export const others = { owned: own(figure, () => {}), argument: arg(c.int, 1), revision: lib.revision };
