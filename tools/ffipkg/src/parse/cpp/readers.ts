import type { CppType } from '../../model/cpp/declarations.js';
import type { Declared } from '../../model/declarations.js';
import type { Cursor } from '../libclang/abi.js';
import type { Unit } from '../libclang/unit.js';
import type { Cursors } from './cursors.js';
import type { Probes } from './probes.js';
import type { CppTypeReader } from './types.js';

export interface Readers {
  readonly unit: Unit;
  readonly cursors: Cursors;
  readonly types: CppTypeReader;
  readonly probes: Probes;
  describe(cursor: Cursor, name: string): Declared;
}

export function typeOfExpression({ probes, types }: Readers, expression: string): CppType | undefined {
  const type = probes.type(`decltype(${expression})`);
  return type && types.read(type);
}
