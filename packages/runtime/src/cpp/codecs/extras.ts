import { Extras } from '../../abi/gateway.js';
import { POINTER_SIZE, VA_LIST } from '../../base/platform.js';
import { promoteAll } from '../../calls/variadic.js';
import { allocate } from '../../memory/heap.js';
import { type Slot, setWords } from '../../memory/slots.js';
import type { Call } from '../calls/call.js';
import { Codec } from './codec.js';

const { doubles: DOUBLES, words: WORDS } = Extras;
const FIRST_WORD = DOUBLES * 8;
const SIZE = FIRST_WORD + WORDS * POINTER_SIZE;

/** As in C++, `...` ranks behind every conversion. */
const RANK = 64;

/** The `...` of a variadic function. Where doubles have no registers of their own, they travel as words. */
export class ExtrasCodec extends Codec {
  readonly name = '...';

  override get takesRest(): boolean {
    return true;
  }

  rank(): number {
    return RANK;
  }

  write(slot: Slot, values: unknown, call: Call): void {
    const memory = allocate(SIZE, 8);
    const { view, start } = memory;
    let [nextDouble, nextWord] = [0, FIRST_WORD];
    for (const { native, raw } of promoteAll(values as unknown[], call.frame)) {
      const isApart = native === 'double' && VA_LIST !== 'pointer';
      const size = native.endsWith('32') ? POINTER_SIZE : 8;
      const offset = isApart ? nextDouble : nextWord;
      if (offset + size > (isApart ? FIRST_WORD : SIZE)) {
        throw new RangeError(
          `a C++ function takes at most ${DOUBLES} extra doubles, and ${WORDS} other extra arguments`,
        );
      }
      if (native === 'double') view.setFloat64(start + offset, raw as number, true);
      else if (size === 8) view.setBigInt64(start + offset, BigInt(raw as number | bigint), true);
      else view.setInt32(start + offset, raw as number, true);
      if (isApart) nextDouble += size;
      else nextWord += size;
    }
    call.frame.borrow(memory);
    setWords(slot, memory.addressOf(start));
  }

  read(): never {
    throw new TypeError('C++ cannot hand on extra arguments');
  }
}
