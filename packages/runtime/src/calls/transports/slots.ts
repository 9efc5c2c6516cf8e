// The transport for C++. The arguments lie in slots of 16 bytes, and every call enters the gateway through one
// function, which catches whatever is thrown and returns a status.
import { SLOT_SIZE, Slots, THREW } from '../../abi/gateway.js';
import type { NativeFunction } from '../../backend/functions.js';
import { allocate } from '../../memory/heap.js';
import type { Region } from '../../memory/region.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import type { FastTransport } from '../fast-path/compile.js';
import type { FastPath } from '../fast-path/source.js';
import type { Frame } from '../frame.js';
import type { Passed, Transport } from '../invocation.js';

export interface Entrance {
  /** Takes the address of a call's slots, and returns its status. */
  readonly enter: NativeFunction;
  readonly enterOffThread: NativeFunction;
  /** For a status that is not 0: frees what the call left behind, and throws what it threw. */
  conclude(slots: Slot, status: number, temporaries?: number): void;
}

/** The code in the gateway that calls one C++ function. */
export interface Unit {
  readonly gateway: Entrance;
  readonly address: number;
}

/** What the marshallers of one call share. */
export interface SlotContext {
  readonly frame: Frame;
  readonly isRaw: boolean;
  /** The list of what C++ made for this call. Whoever takes it over sets it to 0. */
  temporaries: number;
}

export abstract class SlotTransport<Context extends SlotContext> implements Transport {
  readonly frame: Frame;
  readonly count: number;
  readonly isRaw: boolean;
  protected readonly context: Context;
  readonly #unit: Unit;
  readonly #memory: Region;
  readonly #slots: Slot;

  constructor(unit: Unit, count: number, context: Context) {
    this.frame = context.frame;
    this.count = count;
    this.isRaw = context.isRaw;
    this.context = context;
    this.#unit = unit;
    this.#memory = allocate(Slots.arguments + count * SLOT_SIZE, SLOT_SIZE);
    this.#slots = this.#memory.addressOf(this.#memory.start) as Slot;
  }

  /** Returns whether the call is `super.method()`, which must not come back to the override that made it. */
  protected abstract writeSelf(slot: Slot): boolean;
  protected abstract writeArgument(slot: Slot, index: number, value: unknown): Passed;
  /** Runs once the arguments have passed their checks. */
  protected abstract begin(selfSlot: Slot): void;
  protected abstract readResult(slot: Slot): unknown;

  open(): void {
    const isSuper = this.writeSelf(this.#slots + Slots.self);
    setWords(this.#slots + Slots.target, this.#unit.address);
    setWords(this.#slots + Slots.detail, this.count, isSuper ? 1 : 0);
  }

  pass(index: number, value: unknown): Passed {
    return this.writeArgument(this.#slots + Slots.arguments + index * SLOT_SIZE, index, value);
  }

  close(): readonly [NativeFunction, readonly unknown[]] {
    const { gateway } = this.#unit;
    const enter = this.frame.isAsync ? gateway.enterOffThread : gateway.enter;
    this.begin(this.#slots + Slots.self);
    return [enter, [this.#slots]];
  }

  collect(status: number): unknown {
    const { context } = this;
    context.temporaries = status === 0 ? 0 : wordAt(this.#slots + Slots.target, 1);
    try {
      if (status & THREW) return undefined;
      this.frame.returned();
      return this.readResult(this.#slots + Slots.result);
    } finally {
      if (status !== 0) this.#unit.gateway.conclude(this.#slots, status, context.temporaries);
    }
  }
}

/** The marshallers' part of a fast path. Each gets its slot as an offset in `view`. */
export interface FastSlots {
  addSelf(source: FastPath, slot: string): void;
  addArgument(source: FastPath, slot: string, index: number): boolean;
  /** It may set `context`, to a `SlotContext`. */
  result(source: FastPath, slot: string): string;
}

export function fastSlots({ gateway, address }: Unit, count: number, marshallers: FastSlots): FastTransport {
  return (source) => {
    // The gateway reads its slots before anything can call back, so one set serves nested calls too.
    const first = source.reserve(Slots.arguments + count * SLOT_SIZE, true);
    const slot = (distance: number): string => `(${first} + ${distance})`;
    source.once.push(
      `const slots = view.origin + ${first};`,
      `writeAddress(view, ${slot(Slots.target)}, ${address});`,
      `writeAddress(view, ${slot(Slots.detail)}, ${count});`,
    );
    marshallers.addSelf(source, slot(Slots.self));
    for (let index = 0; index < count; index++) {
      if (!marshallers.addArgument(source, slot(Slots.arguments + index * SLOT_SIZE), index))
        return undefined;
    }
    source.stores.push('let context;');
    return {
      enter: `${source.constant(gateway.enter)}(slots)`,
      hasReturned: `(raw & ${THREW}) === 0`,
      value: marshallers.result(source, slot(Slots.result)),
      conclude: `${source.constant(gateway)}.conclude(slots, raw, context?.temporaries);`,
    };
  };
}
