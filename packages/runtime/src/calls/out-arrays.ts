// A JavaScript array that passes for a pointer that C may write through.
import { OFFSET, REGION } from '../abi/keys.js';
import { readAddress } from '../memory/address.js';
import type { Place, Region } from '../memory/region.js';
import type { ArrayType } from '../types/array.js';
import { asPointer } from '../types/locate.js';
import type { Type } from '../types/type.js';
import type { Frame } from './frame.js';

/** What to copy in. An out-parameter that still holds last time's object, since disposed, starts as null. */
export function elementsToPass(array: readonly unknown[], target: Type): readonly unknown[] {
  if (array.length === 0) {
    throw new RangeError('C writes here, and this array is empty; give it an element, such as [0] or [null]');
  }
  if (Object.isFrozen(array)) throw new TypeError('C writes here, and this array is frozen');
  const [first] = array;
  const isStale =
    array.length === 1 &&
    target.kind === 'pointer' &&
    typeof first === 'object' &&
    asPointer(first)?.[REGION].disposed;
  return isStale ? [null] : array;
}

/** What an element is once C has written to its copy. An instance and a row stay the same object. */
function updated(element: unknown, type: Type, region: Region, offset: number): unknown {
  const instance = type.kind === 'record' ? asPointer(element) : undefined;
  if (instance) {
    type.store(instance[REGION], instance[OFFSET], type.load(region, offset));
  } else if (type.kind === 'array' && ArrayBuffer.isView(element)) {
    const bytes = new Uint8Array(element.buffer, element.byteOffset, element.byteLength);
    bytes.set(region.view.read(offset, offset + bytes.length));
  } else if (type.kind === 'array' && Array.isArray(element) && !Object.isFrozen(element)) {
    const { row, dimensions } = type as ArrayType;
    for (let index = 0; index < (dimensions[0] as number); index++)
      element[index] = updated(element[index], row, region, offset + index * row.size);
  } else return type.load(region, offset);
  return element;
}

/** Has the array get what C leaves in its copy. A pointer that C left alone stays the same object. */
export function readBackLater(
  array: unknown[],
  target: Type,
  { [REGION]: region, [OFFSET]: start }: Place,
  frame: Frame,
): void {
  const offsets = array.map((_, index) => start + index * target.size);
  const passed =
    target.kind === 'pointer' ? offsets.map((offset) => readAddress(region.view, offset)) : undefined;
  frame.afterReturn(() => {
    for (const [index, offset] of offsets.entries()) {
      if (passed?.[index] && passed[index] === readAddress(region.view, offset)) continue;
      array[index] = updated(array[index], target, region, offset);
    }
  });
}
