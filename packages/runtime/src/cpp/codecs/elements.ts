import { REGION } from '../../abi/keys.js';
import { at } from '../../base/errors.js';
import { allocate } from '../../memory/heap.js';
import { type Place, placeAt, type Region } from '../../memory/region.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { offsetIn, regionAt } from '../../memory/windows.js';
import { isPlainObject } from '../../types/locate.js';
import type { Call } from '../calls/call.js';
import type { Conversion } from '../objects/class-type.js';
import { bytesAt } from './c.js';
import { NO_MATCH } from './codec.js';
import { ReferenceCodec, TemporaryCodec } from './objects.js';

/**
 * `T *`, which takes what it does in C. Where bytes can be copied, an array is copied in, and back out unless it is
 * const. For a const one, a plain object stands for an object.
 */
export class ElementsCodec extends ReferenceCodec {
  #element: ReferenceCodec | undefined;

  override rank(value: unknown): number {
    if (this.#isFields(value)) return 1 + this.#elementCodec().rank(value);
    if (!this.#isElements(value)) return super.rank(value);
    return value.length === 0 ? NO_MATCH : 2 + this.#elementCodec().rank(value[0]);
  }

  override conversionOf(value: unknown): Conversion | undefined {
    return this.#isFields(value) ? this.#elementCodec().conversionOf?.(value) : undefined;
  }

  override write(slot: Slot, value: unknown, call: Call): Place | undefined {
    if (this.#isFields(value)) {
      this.#elementCodec().write(slot, value, call);
      return this.single(call.objects.at(-1)?.[REGION] as Region);
    }
    return this.#isElements(value) ? this.#writeElements(slot, value, call) : super.write(slot, value, call);
  }

  #writeElements(slot: Slot, value: readonly unknown[], call: Call): Place {
    const { size = 0, alignment = 1 } = this.type.traits;
    const memory = allocate(size * value.length, alignment);
    const scratch = call.slots(1);
    const originals = value.map((element, index) => {
      try {
        this.#elementCodec().write(scratch, element, call);
      } catch (error) {
        throw at(`element ${index}`, error);
      }
      memory.view.write(memory.start + index * size, bytesAt(wordAt(scratch), size));
      return wordAt(scratch);
    });
    call.frame.borrow(memory);
    setWords(slot, memory.addressOf(memory.start));
    const copyBack = (): void => {
      for (const [index, address] of originals.entries()) {
        const start = memory.start + index * size;
        const window = regionAt(address, size, true);
        window.view.write(offsetIn(window, address), memory.view.read(start, start + size));
      }
    };
    if (!this.rules.const) call.frame.afterReturn(copyBack);
    return placeAt(memory, memory.start);
  }

  #isFields(value: unknown): boolean {
    return this.rules.const === true && !this.rules.kept && isPlainObject(value);
  }

  #isElements(value: unknown): value is unknown[] {
    return Array.isArray(value) && this.type.traits.trivial === true;
  }

  #elementCodec(): ReferenceCodec {
    const rules = { const: this.rules.const, nonnull: true };
    this.#element ??= new (rules.const ? TemporaryCodec : ReferenceCodec)(this.type, rules);
    return this.#element;
  }
}
