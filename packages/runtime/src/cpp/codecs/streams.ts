// `std::istream` and `std::ostream`. The gateway makes a stream for each argument, which ends with the call unless
// something comes to hold it.
import { REGION } from '../../abi/keys.js';
import { mismatch } from '../../base/errors.js';
import type { Region } from '../../memory/region.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { bool, void_ } from '../../types/primitives.js';
import type { TypedPlace } from '../../types/ptr.js';
import type { Call } from '../calls/call.js';
import { storingOf } from '../calls/holding.js';
import { Overload } from '../calls/overload.js';
import type { Gateway } from '../gateway/gateway.js';
import { type Handle, openHandle } from '../gateway/handles.js';
import { classOf } from '../objects/class-type.js';
import { heldByCpp } from '../objects/holds.js';
import { addressOfObject, asHeld, asManaged, holdsOf, Life, manage, rootOf } from '../objects/regions.js';
import { ScalarCodec } from './c.js';
import { CONSTRUCTED, Codec, NO_MATCH } from './codec.js';
import { handleOf } from './function.js';
import { NARROW_TEXT, TextCodec } from './text.js';

type Writer = (chunk: unknown) => unknown;

const BOOLEAN = /* @__PURE__ */ new ScalarCodec(bool);
const BYTES = /* @__PURE__ */ new TextCodec('a chunk', 1, true);

const CHUNKS = { name: 'a stream', result: BOOLEAN, parameters: [BYTES] };

/** A stream keeps its function alive, and C++ does not, so one that refers to the stream's holder is collected with it. */
const sources = new WeakMap<Region, unknown>();
let parameters = 0;

abstract class StreamCodec extends Codec {
  readonly name: string;
  readonly #isNullable: boolean;
  /** Tells this parameter from all others. */
  readonly #number = ++parameters;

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
    const stream = life && manage(void_.atAddress(wordAt(slot), true) as TypedPlace, life);
    if (stream) {
      sources.set(stream[REGION], typeof value === 'function' ? value : undefined);
      call.frame.borrow(stream[REGION]);
      call.addConverted(stream, undefined);
    }
    if (call.stack === undefined) call.frame.afterReturn(() => this.#holdIfStored(stream, call));
  }

  /**
   * A header does not say whether a stream is stored. An object that may have changed holds its last one, or all that
   * were added to it. With no such object, only the function's name can say so.
   */
  #holdIfStored(stream: TypedPlace | undefined, call: Call): void {
    const { self, frame } = call;
    const storing = storingOf(frame.callee.slice(frame.callee.lastIndexOf(':') + 1));
    const { holdsPointers, polymorphic } = classOf(self)?.traits ?? {};
    const mayStore =
      self && asManaged(rootOf(self[REGION])) && (holdsPointers || polymorphic) && !call.isOfConstMethod;
    if ((!storing && !mayStore) || storing?.effect === 'remove' || frame.callee.startsWith('new ')) return;
    if (self && Number.isNaN(self[REGION].view.origin)) return;
    call.spareConverted();
    const [holds, key] = self
      ? [holdsOf(self[REGION]), `${addressOfObject(self)} stream ${this.#number}`]
      : [heldByCpp, `stream ${this.#number} of ${frame.callee}`];
    const held = stream && asHeld(stream[REGION]);
    if (storing?.effect !== 'add') holds.replace(key, held);
    else if (held) holds.add(key, held);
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

function sinkOf(gateway: Gateway, weak: WeakRef<Writer>): Handle {
  const take = (chunk: unknown): boolean => {
    const write = weak.deref();
    write?.(chunk);
    return write !== undefined;
  };
  return handleOf(gateway, CHUNKS, take, false);
}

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
    gateway.run('open_ostream', slot, openHandle(sinkOf(gateway, new WeakRef(write))));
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
