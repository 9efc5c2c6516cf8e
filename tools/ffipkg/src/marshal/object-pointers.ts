// `T **` and `T *&` of a class: an array of objects, which C++ may write to.
import type { Rules } from '../model/contract.js';
import type { Type } from '../model/types.js';
import { addressOf } from './address.js';
import { isObject, isParameter, type Kind, orNull } from './marshaller.js';
import { objectOf } from './object.js';
import { codecOf, written } from './spelling.js';

const ANY: Type = { kind: 'pointer', target: { kind: 'pointer', target: { kind: 'void' } } };

/** `nonnull` speaks of the array, as in C, and the other rules of what it holds. */
const ofElements = (rules: Rules): Rules => ({ ...rules, nonnull: rules.nonnullElements });

export const objectPointers: Kind = (type, direction, context) => {
  if (type.kind !== 'pointer' && type.kind !== 'reference') return undefined;
  const pointer = type.target;
  if (pointer.kind !== 'pointer' || !isObject(context, pointer.target)) return undefined;
  const isReference = type.kind === 'reference';
  if (!isParameter(direction))
    return isReference ? undefined : addressOf(ANY, codecOf('scalar', type.spelling));
  if (isReference && pointer.const) return undefined;

  const { target } = pointer;
  const element = objectOf(context, target, 'pointer', 'pointer', '');
  const isWritten = !pointer.const;
  const isNonnull = (rules: Rules): boolean => isReference || rules.nonnull === true;
  return {
    codec: codecOf(isReference ? 'pointer_reference' : 'pointers', written(pointer)),
    header: 'object.hpp',
    parts: [element],
    operand: { kind: 'objects', class: target.spelling, isConst: target.const === true, isWritten },
    descriptor: (js, rules) =>
      js.call('pointers', element.descriptor(js, ofElements(rules)), !isNonnull(rules), isWritten),
    value: (ts, rules) => orNull(`[${ts.value(element)}]`, isNonnull(rules)),
    input: (ts, rules) =>
      orNull(`(${ts.input(element, ofElements(rules))} | null | undefined)[]`, isNonnull(rules)),
  };
};
