// Numbers, booleans and enums, which lie in their slot, and the two types that have no value to pass.
import { isSpellable } from '../model/cpp/names.js';
import { SCALAR_SPELLINGS } from '../model/spell.js';
import { type Type, withoutConst } from '../model/types.js';
import { entersCpp, type Kind, type Marshaller, refuse } from './marshaller.js';
import { codecOf } from './spelling.js';

export const VOID: Marshaller = {
  codec: 'ffipkg::nothing',
  header: 'scalar.hpp',
  put: (_, expression) => expression,
  descriptor: (js) => js.constant('nothing'),
  value: () => 'void',
};

const NULL_POINTER: Marshaller = {
  codec: codecOf('scalar', 'decltype(nullptr)'),
  header: 'scalar.hpp',
  descriptor: (js) => js.constant('nullPointer'),
  value: () => 'null',
};

export const scalarOf = (type: Type, codec: string): Marshaller => ({
  codec,
  header: 'scalar.hpp',
  operand: { kind: 'c', type },
  canBeStated: true,
  descriptor: (js, rules) => js.call('scalar', ...js.scalar(type), js.rules(rules)),
  value: (ts, rules) => ts.c.result(type, rules),
  input: (ts, rules) => ts.c.argument(type, rules),
});

export const scalar: Kind = (type, direction, { catalog }) => {
  if (type.kind === 'nullptr') return NULL_POINTER;
  if (type.kind !== 'c') return undefined;
  const plain = withoutConst(type.type);
  const resolved = catalog.resolve(plain);
  if (resolved.kind === 'void') return VOID;
  if (resolved.kind !== 'scalar' && resolved.kind !== 'enum') return undefined;
  if (resolved.kind === 'scalar' || isSpellable(type.spelling))
    return scalarOf(plain, codecOf('scalar', type.spelling));
  // C++ cannot name this enum either, but it comes out as its integer.
  if (entersCpp(direction)) refuse(type);
  return scalarOf(plain, codecOf('scalar', SCALAR_SPELLINGS[catalog.enum(resolved.id).integer]));
};
