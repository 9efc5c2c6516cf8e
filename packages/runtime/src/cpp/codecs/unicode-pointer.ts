// `const char8_t *`, `const char16_t *` and `const char32_t *`. To C they point to integers, but C++ knows them for text.

import type { Slot } from '../../memory/slots.js';
import { type CharacterSize, copyText } from '../../memory/text.js';
import type { Type } from '../../types/type.js';
import type { Call } from '../calls/call.js';
import { PointerCodec } from './c.js';
import { CONSTRUCTED, NO_MATCH } from './codec.js';

export class UnicodePointerCodec extends PointerCodec {
  override rank(value: unknown): number {
    if (typeof value !== 'string') return super.rank(value);
    return value.includes('\0') ? NO_MATCH : CONSTRUCTED;
  }

  override write(slot: Slot, value: unknown, call: Call): unknown {
    if (typeof value !== 'string') return super.write(slot, value, call);
    const character = this.pointee as Type;
    const copy = copyText(value, character.size as CharacterSize);
    return super.write(slot, character.at(copy, copy.start), call);
  }
}
