// Pointers and references to C's types, and function pointers. They take and give what they do in C.
import { callingOf } from '../model/calling.js';
import { isText, type Rules } from '../model/contract.js';
import type { CppType, IndirectType } from '../model/cpp/declarations.js';
import { type Type, withoutConst } from '../model/types.js';
import { type Context, type Kind, type Marshaller, refuse } from './marshaller.js';
import { codecOf } from './spelling.js';

/** `own` is what the C++ type says beyond the pointer's. */
export function addressOf(type: Type, codec: string, own: Rules = {}): Marshaller {
  const all = (rules: Rules): Rules => ({ ...own, ...rules, nonnull: own.nonnull || rules.nonnull });
  return {
    codec,
    header: 'scalar.hpp',
    operand: { kind: 'c', type },
    isView: true,
    canBeStated: true,
    descriptor: (js, rules) => js.call('address', js.type(type, 'callback'), js.rules(all(rules))),
    value: (ts, rules) => ts.c.result(type, all(rules)),
    input: (ts, rules) => ts.c.argument(type, all(rules)),
  };
}

function ofReference(type: IndirectType, target: CppType, { catalog }: Context): Marshaller | undefined {
  if (target.kind !== 'c') return undefined;
  const resolved = catalog.resolve(target.type);
  const isSimple = ['scalar', 'enum', 'pointer'].includes(resolved.kind);
  // Nothing can come back through such a reference, so the value itself passes for it.
  if (isSimple && (target.const || type.kind === 'rvalue')) return undefined;
  if (resolved.kind === 'function') refuse(type);
  const isArray = resolved.kind === 'array';
  const pointee: Type = isArray
    ? { ...resolved.element, ...(resolved.const && { const: true }) }
    : target.type;
  const own = { nonnull: true, ...(isArray && resolved.length && { minLength: resolved.length }) };
  return addressOf({ kind: 'pointer', target: pointee }, codecOf('reference', type.spelling), own);
}

export const address: Kind = (type, { position, isNested }, context) => {
  if (type.kind === 'reference' || type.kind === 'rvalue') return ofReference(type, type.target, context);
  const { catalog } = context;
  const pointee = type.kind === 'c' ? catalog.pointee(type.type) : undefined;
  if (type.kind !== 'c' || !pointee) return undefined;
  if (pointee.kind === 'function' && callingOf(catalog, pointee).kind === 'impossible') refuse(type);
  const isString = position === 'result' && !isNested && isText(catalog, type.type);
  return addressOf(
    withoutConst(type.type),
    codecOf('scalar', type.spelling),
    isString ? { string: true } : {},
  );
};
