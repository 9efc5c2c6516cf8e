import { INSPECT, type REGION } from '../abi/keys.js';
import type { ViewAbi } from '../abi/members.js';
import type { Address } from './address.js';

/** Up to this many bytes, a loop beats a call into `memchr`. */
const SHORT_SCAN = 64;
/** Buffer's methods go wrong at offsets from 2 GiB on, and Node 20 has no Buffer above 4 GiB. */
const LARGEST_BUFFER = 2 ** 31 - 1;

/**
 * A DataView that knows its address. Every access to memory goes through a method of one, so memory
 * becomes read-only, or gone, by a change of view, and an ordinary access pays for no check.
 */
export class MemoryView extends DataView<ArrayBufferLike> implements ViewAbi {
  /** The address of byte 0; NaN where there is none. */
  readonly origin: number;
  /** Of a view that stands for an address too large for `origin`. */
  declare readonly farOrigin?: bigint;
  declare readonly readOnly?: true;
  declare [REGION]?: object;
  #bytes: Buffer | undefined;

  constructor(origin: number, buffer: ArrayBufferLike, byteOffset?: number, byteLength?: number) {
    super(buffer, byteOffset, byteLength);
    this.origin = origin;
  }

  /** The bytes from `start` to `end`, to be read at once. */
  read(start: number, end: number): Uint8Array {
    return this.#all()?.subarray(start, end) ?? this.#part(start, end - start);
  }

  write(offset: number, bytes: Uint8Array): void {
    const all = this.#all();
    if (all) all.set(bytes, offset);
    else this.#part(offset, bytes.length).set(bytes);
  }

  /** The offset of the first zero byte from `start` on, or `end`. */
  findNul(start: number, end: number): number {
    const bytes = this.#all();
    if (!bytes) {
      for (let from = start; from < end; from += LARGEST_BUFFER) {
        const found = this.#part(from, Math.min(end - from, LARGEST_BUFFER)).indexOf(0);
        if (found >= 0) return from + found;
      }
      return end;
    }
    const near = Math.min(end, start + SHORT_SCAN);
    for (let offset = start; offset < near; offset++) if (bytes[offset] === 0) return offset;
    const found = bytes.subarray(near, end).indexOf(0);
    return found < 0 ? end : near + found;
  }

  readUtf8(start: number, end: number): string {
    return this.#all()?.toString('utf8', start, end) ?? this.#part(start, end - start).toString();
  }

  /** Returns the number of bytes written. */
  writeUtf8(offset: number, text: string): number {
    return (
      this.#all()?.write(text, offset, 'utf8') ?? this.#part(offset, Buffer.byteLength(text)).write(text)
    );
  }

  /** Another view of the same memory. */
  twin(): MemoryView {
    const Kind = this.constructor as typeof MemoryView;
    return new Kind(this.origin, this.buffer, this.byteOffset, this.byteLength);
  }

  /** A window spans pages that are not mapped, so printing must not read it. */
  [INSPECT](): string {
    return `MemoryView(${this.byteLength} bytes)`;
  }

  #all(): Buffer | undefined {
    this.#bytes ??= this.byteLength > LARGEST_BUFFER ? undefined : this.#part(0, this.byteLength);
    return this.#bytes;
  }

  #part(offset: number, size: number): Buffer {
    return Buffer.from(this.buffer, this.byteOffset + offset, size);
  }
}

/** What a DataView reads and writes, and the size of each. */
export const ELEMENTS = {
  Int8: 1,
  Uint8: 1,
  Int16: 2,
  Uint16: 2,
  Int32: 4,
  Uint32: 4,
  BigInt64: 8,
  BigUint64: 8,
  Float32: 4,
  Float64: 8,
} as const;
const WRITERS = [...Object.keys(ELEMENTS).map((name) => `set${name}`), 'write', 'writeUtf8'];
const READERS = [...Object.keys(ELEMENTS).map((name) => `get${name}`), 'read', 'readUtf8', 'findNul'];

function refuse<T extends object>(target: T, methods: readonly string[], error: () => Error): T {
  const value = (): never => {
    throw error();
  };
  for (const method of methods) Object.defineProperty(target, method, { value, configurable: true });
  return target;
}

export function makeReadOnly(view: MemoryView): MemoryView {
  const cure = 'if C allows writing to it, write through constCast(pointer)';
  Object.defineProperty(view, 'readOnly', { value: true });
  return refuse(view, WRITERS, () => new TypeError(`this memory is const; ${cure}`));
}

export class ReadOnlyView extends MemoryView {}
makeReadOnly(ReadOnlyView.prototype);

/** A view through which nothing can be reached. */
export interface RevokedView extends MemoryView {
  readonly barred: () => Error;
}

export function revokedView(barred: () => Error): RevokedView {
  const view = {
    origin: Number.NaN,
    barred,
    twin(): object {
      return Object.create(this);
    },
    get buffer(): never {
      throw barred();
    },
    get byteLength(): number {
      return Number.MAX_SAFE_INTEGER;
    },
    [INSPECT]: () => 'MemoryView(none)',
  };
  return refuse(view, [...READERS, ...WRITERS], barred) as unknown as RevokedView;
}

let unmapped: RevokedView | undefined;

/** For an address that cannot be memory, such as `(void *)-1` or a small number used as a token. */
export function unmappedView(origin: Address): MemoryView {
  unmapped ??= revokedView(() => new RangeError('this pointer is a sentinel, and no memory lies behind it'));
  return Object.assign(
    Object.create(unmapped),
    typeof origin === 'number' ? { origin } : { farOrigin: origin },
  );
}

export function outOfBoundsView(origin: number): MemoryView {
  const view = revokedView(
    () => new RangeError('this record reaches beyond the end of the memory that it lies in'),
  );
  return Object.assign(view, { origin });
}
