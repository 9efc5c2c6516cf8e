// `std::span`: an address and a length.
import type { Contiguous } from '@ffipkg/storable';
import { SLOT_SIZE } from '../../abi/gateway.js';
import { REGION } from '../../abi/keys.js';
import { bytes } from '../../api/views.js';
import { mismatch } from '../../base/errors.js';
import { detach } from '../../lifetimes/dependents.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import type { TypedPlace } from '../../types/ptr.js';
import type { Call } from '../calls/call.js';
import type { PointerCodec } from './c.js';
import { CONSTRUCTED, Codec, NO_MATCH } from './codec.js';
import type { ReferenceCodec } from './objects.js';
import { rankElements, SequenceCodec } from './sequences.js';

type TypedArrayClass = new (buffer: ArrayBufferLike, offset: number, length: number) => ArrayBufferView;

function lengthOf(value: unknown): number | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return (value as unknown[]).length;
  return '@memory' in value ? (value as Contiguous<unknown>)['@memory']().length : undefined;
}

/** Over the elements themselves. `pointer` is the codec of the address of one. */
export class SpanCodec extends Codec {
  readonly name: string;
  readonly #pointer: PointerCodec | ReferenceCodec;
  readonly #element: Codec;
  readonly #extent: number | undefined;
  readonly #TypedArray: TypedArrayClass | undefined;

  constructor(name: string, pointer: Codec, element?: Codec, extent?: number, typedArray?: string) {
    super();
    this.name = name;
    this.#pointer = pointer as PointerCodec;
    this.#element = element ?? pointer;
    this.#extent = extent;
    this.#TypedArray = typedArray === undefined ? undefined : Reflect.get(globalThis, typedArray);
  }

  rank(value: unknown): number {
    const length = lengthOf(value);
    if (length === undefined || length !== (this.#extent ?? length)) return NO_MATCH;
    if (!Array.isArray(value)) return CONSTRUCTED + this.#pointer.rank(value);
    return CONSTRUCTED + 2 + rankElements(this.#element, value) / 4;
  }

  write(slot: Slot, value: unknown, call: Call): void {
    const length = lengthOf(value);
    if (length === undefined) throw mismatch(`an array or a typed array for ${this.name}`, value);
    if (length !== (this.#extent ?? length))
      throw new RangeError(`${this.name} has ${this.#extent} elements, and this has ${length}`);
    const isNothing = length === 0 && Array.isArray(value);
    if (!isNothing) this.#pointer.write(slot, value, call);
    setWords(slot, isNothing ? 0 : wordAt(slot), length);
  }

  read(slot: Slot, call: Call): unknown {
    const [address, length] = [wordAt(slot), wordAt(slot, 1)];
    const size = this.#pointer.pointee?.size as number;
    const at = (index: number) => this.#pointer.at(address + index * size, call) as TypedPlace;
    if (length > 0) call.spareTemporaries();
    if (!this.#TypedArray) return Object.freeze(Array.from({ length }, (_, index) => at(index)));
    if (length === 0) return new this.#TypedArray(new ArrayBuffer(0), 0, 0);
    const first = at(0);
    const { buffer, byteOffset } = bytes(first as never, length * size);
    // What a callback is given may be gone as soon as it returns.
    if (call.stack !== undefined && first[REGION].kind !== 'collected')
      call.frame.atEnd(() => detach(buffer as ArrayBuffer));
    return new this.#TypedArray(buffer, byteOffset, length);
  }
}

/** Over a copy of the elements. `isWritten` where the array gets what C++ leaves in that. */
export class CopiedSpanCodec extends SequenceCodec {
  readonly #element: Codec;
  readonly #isWritten: boolean;

  constructor(name: string, element: Codec, isWritten: boolean, extent?: number) {
    super(name, element, 'array', extent);
    this.#element = element;
    this.#isWritten = isWritten;
  }

  override rank(value: unknown): number {
    return CONSTRUCTED + super.rank(value);
  }

  override write(slot: Slot, value: unknown, call: Call): void {
    super.write(slot, value, call);
    if (!this.#isWritten) return;
    if (Object.isFrozen(value)) throw new TypeError('C++ writes here, and this array is frozen');
    const [first, length] = [wordAt(slot), wordAt(slot, 1)];
    call.frame.afterReturn(() => {
      for (let index = 0; index < length; index++)
        (value as unknown[])[index] = this.#element.read(first + index * SLOT_SIZE, call);
    });
  }

  /** Frozen, since C++ would not see a change. */
  override read(slot: Slot, call: Call): unknown {
    return Object.freeze(super.read(slot, call));
  }
}
