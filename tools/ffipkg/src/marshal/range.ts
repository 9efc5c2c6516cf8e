// A view of the standard library, or another of its ranges that is no container: an iterable that is walked lazily.
import type { Catalog } from '../model/catalog.js';
import type { CppType } from '../model/cpp/declarations.js';
import type { Kind } from './marshaller.js';
import { codecOf, readable } from './spelling.js';

/** A loop wants a number, and not a pointer to it. */
export function asElement(catalog: Catalog, type: CppType): CppType {
  if (type.kind !== 'reference' || type.target.kind !== 'c') return type;
  return catalog.resolve(type.target.type).kind === 'record' ? type : type.target;
}

export const range: Kind = (type, { position }, context) => {
  if (type.kind !== 'standard' || !type.element || position !== 'result') return undefined;
  const element = context.of(asElement(context.catalog, type.element), { position });
  return {
    codec: codecOf('range', element),
    header: 'range.hpp',
    parts: [element],
    refersToArguments: true,
    descriptor: (js) => js.call('range', readable(type).replace(/<.*/s, ''), element),
    value: (ts) => `globalThis.Iterable<${ts.value(element)}>`,
  };
};
