// `std::string` and `std::string_view`, with characters of any width.
import type { Kind, Marshaller } from './marshaller.js';
import { codecOf } from './spelling.js';
import { standard } from './standard.js';

/** `unit` is the size of a character, or says that JavaScript gets the bytes. */
export const textOf = (name: string, unit: number | 'bytes', codec: string): Marshaller => ({
  codec,
  header: 'text.hpp',
  operand: { kind: 'text' },
  descriptor: (js) =>
    unit === 'bytes' ? js.call('bytes', name) : js.call('text', name, unit > 1 ? unit : undefined),
  value: () => (unit === 'bytes' ? 'Uint8Array' : unit === 1 ? '$cpp.StdString' : 'string'),
  input: () => (unit === 'bytes' || unit === 1 ? 'string | Uint8Array' : 'string'),
});

export const text: Kind = standard(
  ['basic_string', 'basic_string_view'],
  ({ type, name, context, typeAt }) => {
    const character = typeAt(0);
    const size = character.kind === 'c' ? context.catalog.sizeOf(character.type) : undefined;
    if (!size || size > 4) return undefined;
    const isUtf8 = character.spelling === 'char8_t';
    return {
      ...textOf(name, size, codecOf('text', type.spelling)),
      ...(isUtf8 && { descriptor: (js) => js.call('otherText', name, size), ranksLast: true }),
      isUnicode: isUtf8 || size > 1,
      isView: type.template === 'basic_string_view',
    };
  },
);
