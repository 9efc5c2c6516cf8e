import { OFFSET, REGION } from '../../abi/keys.js';
import { mismatch } from '../../base/errors.js';
import type { FastPath } from '../../calls/fast-path/source.js';
import { placeOfBuffer } from '../../memory/buffers.js';
import { allocate } from '../../memory/heap.js';
import { addressAt, type Region } from '../../memory/region.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { type CharacterSize, copyText, encodedLength, readText, writeText } from '../../memory/text.js';
import { placeInC } from '../../memory/windows.js';
import type { Call } from '../calls/call.js';
import { bytesAt } from './c.js';
import { CONSTRUCTED, Codec, NO_MATCH } from './codec.js';

const isBytes = (value: unknown): value is Uint8Array =>
  ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array';

export class TextCodec extends Codec {
  readonly name: string;
  readonly #size: CharacterSize;
  readonly #asBytes: boolean;

  constructor(name: string, size: CharacterSize, asBytes: boolean) {
    super();
    this.name = name;
    this.#size = size;
    this.#asBytes = asBytes;
  }

  rank(value: unknown): number {
    if (typeof value === 'string') return this.#size === 1 ? 1 : 2;
    return this.#size === 1 && isBytes(value) ? 1 : NO_MATCH;
  }

  write(slot: Slot, value: unknown, call: Call): void {
    if (this.rank(value) === NO_MATCH) throw mismatch(`a string for ${this.name}`, value);
    if (typeof value === 'string') {
      call.frame.borrow(this.writeString(slot, value));
      return;
    }
    const place = placeOfBuffer(value as Uint8Array);
    call.frame.borrow(place[REGION]);
    setWords(slot, addressAt(place), (value as Uint8Array).length);
  }

  override addArgument(source: FastPath, slot: string, index: number): boolean {
    source.require(`typeof a${index} === 'string'`);
    source.guards.push(`let r${index} = null;`);
    source.stores.push(`r${index} = ${source.constant(this)}.writeString(view.origin + ${slot}, a${index});`);
    source.regions.push(`r${index}`);
    return true;
  }

  override fastResult(source: FastPath, slot: string): string {
    return `${source.constant(this)}.read(view.origin + ${slot})`;
  }

  override get mayPoint(): boolean {
    return false;
  }

  /** Gives the copy, which must outlast the call. */
  writeString(slot: Slot, text: string): Region {
    const copy = text.includes('\0') ? this.#copyWithNul(text) : copyText(text, this.#size);
    setWords(slot, copy.addressOf(copy.start), (copy.end - copy.start) / this.#size - 1);
    return copy;
  }

  read(slot: Slot, call?: Call): unknown {
    const [address, length] = [wordAt(slot), wordAt(slot, 1)];
    if (this.#size === 1 && (this.#asBytes || call?.isRaw)) return new Uint8Array(bytesAt(address, length));
    if (length === 0) return '';
    const place = placeInC(address, length * this.#size, false);
    return readText(place[REGION].view, place[OFFSET], length, this.#size);
  }

  #copyWithNul(text: string): Region {
    const size = this.#size;
    const copy = allocate((encodedLength(text.replaceAll('\0', ' '), size) + 1) * size, size);
    writeText(copy.view, copy.start, text, size);
    return copy;
  }
}

/** `std::string`, for the codecs that pass some of their value as one. */
export const NARROW_TEXT: TextCodec = /* @__PURE__ */ new TextCodec('std::string', 1, false);

/** `std::filesystem::path` and `std::u8string`, which give way to an overload for a plain string. */
export class OtherTextCodec extends TextCodec {
  override rank(value: unknown): number {
    return CONSTRUCTED + super.rank(value);
  }
}
