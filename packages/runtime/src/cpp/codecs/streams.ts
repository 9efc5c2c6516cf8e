// `std::istream` and `std::ostream`. The gateway makes a stream for each argument, which ends with the call unless
// something comes to hold it.
import { mismatch } from '../../base/errors.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { bool, void_ } from '../../types/primitives.js';
import type { TypedPlace } from '../../types/ptr.js';
import type { Call } from '../calls/call.js';
import { Overload } from '../calls/overload.js';
import type { Gateway } from '../gateway/gateway.js';
import { openHandle } from '../gateway/handles.js';
import { addressOfObject, Life } from '../objects/regions.js';
import { ScalarCodec } from './c.js';
import { CONSTRUCTED, Codec, NO_MATCH } from './codec.js';
import { handleOf } from './function.js';
import { NARROW_TEXT, TextCodec } from './text.js';

type Writer = (chunk: unknown) => unknown;

const BOOLEAN = /* @__PURE__ */ new ScalarCodec(bool);
const BYTES = /* @__PURE__ */ new TextCodec('a chunk', 1, true);

const CHUNKS = { name: 'a stream', result: BOOLEAN, parameters: [BYTES] };

abstract class StreamCodec extends Codec {
  readonly name: string;
  readonly #isNullable: boolean;

  constructor(name: string, isNullable: boolean) {
    super();
    this.name = name;
    this.#isNullable = isNullable;
  }

  protected abstract takes(value: unknown): boolean;
  /** Gives what ends the stream, if one had to be made. */
  protected abstract open(slot: Slot, value: unknown, call: Call): Life | undefined;
  protected abstract readonly expected: string;

  rank(value: unknown): number {
    return (value === null ? this.#isNullable : this.takes(value)) ? CONSTRUCTED : NO_MATCH;
  }

  write(slot: Slot, value: unknown, call: Call): void {
    if (this.rank(value) === NO_MATCH) throw mismatch(`${this.expected} for ${this.name}`, value);
    setWords(slot, 0);
    const life = value === null ? undefined : this.open(slot, value, call);
    if (life) call.addConverted(void_.atAddress(wordAt(slot), true) as TypedPlace, life);
  }
}

export class InputStreamCodec extends StreamCodec {
  protected readonly expected = 'a string or a Uint8Array';

  protected takes(value: unknown): boolean {
    return NARROW_TEXT.rank(value) !== NO_MATCH;
  }

  protected open(slot: Slot, value: unknown, call: Call): Life {
    NARROW_TEXT.write(slot, value, call);
    call.gateway.run('open_istream', slot, wordAt(slot), wordAt(slot, 1));
    return new Life(call.gateway.freeing(wordAt(slot, 1)));
  }

  read(slot: Slot): unknown {
    return wordAt(slot) === 0 ? null : BYTES.read(slot);
  }
}

/** For each function that writes to a stream of C++'s: what gives that stream's address, or throws. */
const streamsOfCpp = new WeakMap<object, () => number>();

/** The call's end and the stream's come in either order, and the first flushes. These must hold nothing of the call. */
function endingsOf(gateway: Gateway, holder: number): [flush: () => void, life: Life] {
  let isFlushed = false;
  const flush = (): void => {
    if (!isFlushed) gateway.run('flush_ostream', holder);
    isFlushed = true;
  };
  const end = (): void => {
    flush();
    gateway.destroy('free', holder);
  };
  return [flush, new Life(end)];
}

export class OutputStreamCodec extends StreamCodec {
  protected readonly expected = 'a function';

  protected takes(value: unknown): boolean {
    return typeof value === 'function';
  }

  protected open(slot: Slot, write: Writer, call: Call): Life | undefined {
    const { gateway, frame } = call;
    const known = streamsOfCpp.get(write);
    if (known) return void setWords(slot, known());
    const take = (chunk: unknown): true => {
      write(chunk);
      return true;
    };
    gateway.run('open_ostream', slot, openHandle(handleOf(gateway, CHUNKS, take, false)));
    const [flush, life] = endingsOf(gateway, wordAt(slot, 1));
    frame.hasCallbacks = true;
    frame.atEnd(flush);
    return life;
  }

  /** A function that writes to the stream. That of a callback works until the callback returns. */
  read(slot: Slot, call: Call): unknown {
    if (wordAt(slot) === 0) return null;
    const { gateway } = call;
    let stream: TypedPlace | undefined = call.borrowed(void_, wordAt(slot), true);
    if (call.stack !== undefined) call.frame.atEnd(() => (stream = undefined));
    const address = (): number => {
      if (stream) return addressOfObject(stream);
      throw new TypeError('this stream was lent to a callback, and that has returned');
    };
    const unit = gateway.addressOf('write_ostream');
    const writer = new Overload(
      { gateway, name: 'std::ostream::write' },
      [0, BOOLEAN, { chunk: BYTES }],
      unit,
    );
    const write = (chunk: unknown): void => {
      const isGood = writer.invoke(undefined, [chunk], { begin: (self) => setWords(self, address()) });
      if (!isGood) throw new Error('this stream has failed, so nothing can be written to it');
    };
    streamsOfCpp.set(write, address);
    return write;
  }
}
