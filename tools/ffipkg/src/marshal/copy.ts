// A plain struct by value, or another C type that no slot is sure to hold.
import { isRepresentable } from '../model/calling.js';
import { withoutConst } from '../model/types.js';
import { type Kind, refuse } from './marshaller.js';
import { codecOf } from './spelling.js';

export const copy: Kind = (type, _, { catalog }) => {
  if (type.kind !== 'c') return undefined;
  const plain = withoutConst(type.type);
  const { kind } = catalog.resolve(plain);
  if (catalog.sizeOf(plain) === undefined)
    refuse(type, kind === 'record' ? 'name the header that defines it too' : undefined);
  if (kind === 'array' || !isRepresentable(catalog, plain)) refuse(type);
  return {
    codec: codecOf('copied', type.spelling),
    header: 'scalar.hpp',
    operand: { kind: 'c', type: plain },
    descriptor: (js) => js.call('copy', js.type(plain, 'argument')),
    value: (ts) => (kind === 'record' ? `$.Owned<${ts.c.result(plain, {})}>` : ts.c.result(plain, {})),
    input: (ts) => ts.c.argument(plain, {}),
  };
};
