// What `/api` makes of the containers that come from C++.
import { bytes, copyBytes } from '../../api/views.js';
import { type Slot, wordAt } from '../../memory/slots.js';
import { void_ } from '../../types/primitives.js';
import type { TypedPlace } from '../../types/ptr.js';
import type { Call } from '../calls/call.js';
import type { Codec } from '../codecs/codec.js';
import { PackedCodec } from '../codecs/sequences.js';
import { Life, manage } from '../objects/regions.js';

/** Below this many bytes, a copy costs less than an array over C++'s memory does. */
const LEAST_SHARED = 16_384;

/** The same codec, reading in another way. */
const reading = (codec: Codec, read: Codec['read']): Codec =>
  Object.assign(codec, { read, fastResult: undefined });

/** For a `vector` or an `array` of numbers. `name` is that of the typed array's class. */
export function typedArray(codec: Codec, name: string): Codec {
  const Class: Float64ArrayConstructor = Reflect.get(globalThis, name);
  if (!(codec instanceof PackedCodec)) {
    const read = codec.read.bind(codec);
    const element = (name.startsWith('Big') ? BigInt : Number) as (value: number) => number;
    return reading(codec, (slot, call) => Class.from(read(slot, call) as number[], element));
  }
  return reading(codec, (slot: Slot, call: Call) => {
    const size = wordAt(slot, 1) * Class.BYTES_PER_ELEMENT;
    if (size === 0) return new Class(0);
    const first = void_.atAddress(wordAt(slot), true) as TypedPlace;
    const { temporaries } = call;
    if (size < LEAST_SHARED || temporaries === 0 || call.stack !== undefined)
      return new Class(copyBytes(first as never, size).buffer as ArrayBuffer);
    // The gateway has moved the vector among the call's temporaries, which now end with the array.
    call.temporaries = 0;
    const { buffer, byteOffset } = bytes(
      manage(first, new Life(call.gateway.freeing(temporaries))) as never,
      size,
    );
    return new Class(buffer as ArrayBuffer, byteOffset, wordAt(slot, 1));
  });
}

function refuseChange(): never {
  throw new TypeError('this is a copy of a field, so C++ would not see the change; assign to the field');
}

const NO_CHANGE = Object.fromEntries(
  ['add', 'set', 'delete', 'clear'].map((key) => [key, { value: refuseChange }]),
);

function freeze(value: unknown): unknown {
  if (Array.isArray(value) || ArrayBuffer.isView(value))
    return Object.freeze(Array.from(value as unknown[], freeze));
  if (value instanceof Map) for (const [key, each] of value) value.set(key, freeze(each));
  return value instanceof Map || value instanceof Set ? Object.defineProperties(value, NO_CHANGE) : value;
}

/** For a field. It reads as a copy, so a change to that must not pass in silence. */
export function frozen(codec: Codec): Codec {
  const read = codec.read.bind(codec);
  return reading(codec, (slot, call) => freeze(read(slot, call)));
}
