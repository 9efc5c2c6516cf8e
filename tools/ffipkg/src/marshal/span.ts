import type { CppType } from '../model/cpp/declarations.js';
import { type Type, withoutConst } from '../model/types.js';
import { addressOf } from './address.js';
import { entersCpp, isObject, type Kind, type Marshaller } from './marshaller.js';
import { codecOf, referenceTo } from './spelling.js';
import { type Match, standard } from './standard.js';
import { typedArrayOf } from './typed-array.js';

/** The class of typed array for numbers of this type, if there is one. */
function ofMemory({ type, name, context, partAt }: Match, element: Type, extent?: number): Marshaller {
  const typedArray = typedArrayOf(context.catalog, element);
  const pointer = addressOf({ kind: 'pointer', target: element }, '', { nonnull: true });
  const one = partAt(0);
  return {
    codec: codecOf('span', type.spelling),
    header: 'span.hpp',
    parts: [one],
    isView: true,
    descriptor: (js) => js.call('span', name, pointer, one, extent, typedArray),
    value: (ts) => typedArray ?? `readonly ${ts.c.result(withoutConst(element), {})}[]`,
    input: (ts) => {
      const array = `${element.const ? 'readonly ' : ''}(${ts.input(one)})[]`;
      return `${array} | $cpp.Adjacent<${ts.input(pointer)}>`;
    },
  };
}

function ofObjects({ type, name, context }: Match, element: CppType): Marshaller {
  const one = context.of(referenceTo(element), { position: 'result' });
  return {
    codec: codecOf('span', type.spelling),
    header: 'span.hpp',
    parts: [one],
    descriptor: (js) => js.call('span', name, one),
    value: (ts) => `readonly ${ts.value(one)}[]`,
  };
}

function ofCopies(match: Match, element: CppType, extent?: number): Marshaller | undefined {
  const { type, name, direction, context } = match;
  const isWritten = !element.const && entersCpp(direction);
  // Nothing would carry back what C++ writes.
  if (isWritten && (direction.isNested || direction.position !== 'argument')) return undefined;
  const isAssigned = isWritten && isObject(context, element);
  const within = { position: direction.position, isNested: true, isLent: !isWritten };
  const one = context.of(isAssigned ? referenceTo(element) : element, within);
  return {
    codec: codecOf('copied_span', type.spelling, one),
    header: 'span.hpp',
    parts: [one],
    isTransient: true,
    replies: isWritten,
    descriptor: (js) => js.call('copiedSpan', name, one, isWritten && !isAssigned, extent),
    value: (ts) => `readonly (${ts.value(one)})[]`,
    input: (ts) => `${isWritten && !isAssigned ? '' : 'readonly '}(${ts.input(one)})[]`,
  };
}

export const span: Kind = standard(['span'], (match) => {
  const { type, direction, context, typeAt } = match;
  const [element, length] = [typeAt(0), type.args[1]];
  // `dynamic_extent` is the largest `size_t`.
  const stated = length?.kind === 'value' ? length.integer : undefined;
  const extent = stated !== undefined && stated >= 0n && stated < 2n ** 32n - 1n ? Number(stated) : undefined;
  const isRecord = element.kind === 'c' && context.catalog.resolve(element.type).kind === 'record';
  // A callback's out-parameter goes both ways.
  const mayEnter = entersCpp(direction) || (direction.position === 'callback argument' && direction.isNested);
  const marshaller =
    element.kind === 'c' && (isRecord || typedArrayOf(context.catalog, element.type))
      ? ofMemory(match, element.type, extent)
      : isObject(context, element) && !mayEnter
        ? ofObjects(match, element)
        : ofCopies(match, element, extent);
  return marshaller && { ...marshaller, refersToArguments: true };
});
