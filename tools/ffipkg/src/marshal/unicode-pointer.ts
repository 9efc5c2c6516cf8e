// A pointer to const characters that are wide, or of one of the UTF types. A string passes for it.

import { withoutConst } from '../model/types.js';
import { address, addressOf } from './address.js';
import { entersCpp, type Kind, type Marshaller } from './marshaller.js';
import { codecOf } from './spelling.js';

export const unicodePointer: Kind = (type, direction, context) => {
  const character = type.kind === 'c' && /^const (wchar_t|char(?:8|16|32)_t) \*$/.exec(type.spelling)?.[1];
  if (!character) return undefined;
  if (character === 'char8_t' && direction.position === 'result' && !direction.isNested)
    return addressOf(withoutConst(type.type), codecOf('scalar', type.spelling), { string: true });
  const pointer = { ...(address(type, direction, context) as Marshaller), isUnicode: true };
  if (character === 'wchar_t' || !entersCpp(direction)) return pointer;
  return {
    ...pointer,
    descriptor: (js, rules) => js.call('unicodePointer', js.type(type.type, 'argument'), js.rules(rules)),
    input: (ts, rules) => `${ts.input(pointer, rules)} | string`,
  };
};
