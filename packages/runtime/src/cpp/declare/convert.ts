// Makes an object of some other value for one call, as C++ does with a converting constructor.
import { Replying, SLOT_SIZE, Slots, THREW } from '../../abi/gateway.js';
import { at } from '../../base/errors.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { givenFields, isPlainObject } from '../../types/locate.js';
import type { Call } from '../calls/call.js';
import { Choices } from '../calls/choices.js';
import type { CallOptions, Overload } from '../calls/overload.js';
import type { OverloadSet } from '../calls/overload-set.js';
import { type Codec, NO_MATCH } from '../codecs/codec.js';
import type { ClassType, Conversion, Converter, CppObject } from '../objects/class-type.js';
import type { Constructor } from './construct.js';

const LAST_RESORT = 1000;

/** C++ applies one converting constructor to an argument, and never a second. */
let isConverting = false;

/** Has the gateway hand back what C++ has written to a constructor's out-parameter by now, and then reads that. */
function withReply(
  overload: Overload,
  call: Call,
  argument: readonly [number, number],
  read: () => void,
): void {
  const { gateway } = overload;
  const slots = call.slots(Slots.arguments / SLOT_SIZE + 1);
  setWords(slots + Slots.target, overload.address);
  setWords(slots + Slots.detail, 1);
  setWords(slots + Slots.self, Replying.only);
  setWords(slots + Slots.arguments, ...argument);
  const status = gateway.enter(slots) as number;
  call.temporaries = status === 0 ? 0 : wordAt(slots + Slots.target, 1);
  try {
    if (!(status & THREW)) read();
  } finally {
    if (status !== 0) gateway.conclude(slots, status, call.temporaries);
  }
}

/** One converting constructor. Its `this` is the call that the object is for. */
class ByConstructor {
  readonly #type: ClassType;
  readonly #maker: Constructor;
  readonly #overload: Overload;
  readonly #options: CallOptions;
  /** Whether the object may be a proxy, through which the call writes to the array that it was made from. */
  readonly #mayWrite: boolean;
  #fastPath: ((call: Call, value: unknown) => unknown) | undefined;

  constructor(type: ClassType, maker: Constructor, overload: Overload) {
    const { holdsPointers, destroy } = type.traits;
    const { pointee, wanted, rules } = overload.parameters[0] as Codec;
    const isWritable = wanted?.writable ?? (pointee !== undefined && !('const' in rules));
    this.#type = type;
    this.#maker = maker;
    this.#overload = overload;
    this.#options = {
      read: (slot, inner, call) => this.#made(slot, inner, call as Call),
      needsNoCall: !holdsPointers,
    };
    this.#mayWrite =
      !!holdsPointers && destroy !== undefined && (isWritable || !!overload.traits.repliesLater);
  }

  readonly convert: Conversion = (value, call) => {
    if (this.#mayWrite && Array.isArray(value)) return this.#proxyFor(value, call);
    this.#fastPath ??= this.#compile();
    return this.#fastPath(call, value) as CppObject;
  };

  #compile(): (call: Call, value: unknown) => unknown {
    const general = (args: readonly unknown[], call: unknown): unknown =>
      this.#overload.invoke(call, args, this.#options);
    return this.#overload.fastPath(1, general, this.#options) ?? ((call, value) => general([value], call));
  }

  #made(slot: Slot, inner: Call, call: Call): CppObject {
    const object = this.#maker.blank();
    call.addConverted(object, this.#maker.place(object, slot, inner));
    // Through the object, the call uses what that was made from.
    if (this.#type.traits.holdsPointers) for (const region of inner.regions) call.frame.borrow(region);
    return object;
  }

  /** The array is read back when the call has returned, and not when the constructor has. */
  #proxyFor(value: unknown[], call: Call): CppObject {
    const overload = this.#overload;
    const { repliesLater } = overload.traits;
    let readBack: () => void;
    return overload.invoke(undefined, [value], {
      begin(selfSlot, inner) {
        readBack = inner.frame.postponeAfterReturn();
        if (repliesLater) setWords(selfSlot, Replying.later);
      },
      read: (slot, inner) => {
        const first = slot - Slots.result + Slots.arguments;
        const argument = [wordAt(first), wordAt(first, 1)] as const;
        call.frame.afterReturn(
          repliesLater ? () => withReply(overload, inner, argument, readBack) : readBack,
        );
        return this.#made(slot, inner, call);
      },
    }) as CppObject;
  }
}

interface Choice {
  readonly convert: Conversion;
  readonly rank: number;
}

/** The ways in which other values stand for the objects of one class. */
export class Conversions implements Converter {
  readonly constructors: OverloadSet | undefined;
  readonly #type: ClassType;
  readonly #maker: Constructor;
  readonly #fields: ReadonlySet<string>;
  readonly #choices = new Choices<Choice | null>();
  #byConstructor: (readonly [Overload, Conversion])[] | undefined;
  #hasDefault: boolean | undefined;

  constructor(type: ClassType, maker: Constructor, fields: ReadonlySet<string>) {
    this.constructors = maker.constructors;
    this.#type = type;
    this.#maker = maker;
    this.#fields = fields;
  }

  rank(value: unknown): number {
    if (!this.#takesFields(value)) return this.#choose(value)?.rank ?? NO_MATCH;
    // With an unknown field it is a last resort, which then says what is wrong.
    return Object.keys(value).every((name) => this.#fields.has(name)) ? 0 : LAST_RESORT;
  }

  conversionOf(value: unknown): Conversion | undefined {
    return this.#takesFields(value) ? this.#fromFields : this.#choose(value)?.convert;
  }

  /** A plain object stands for a default object with those fields set. */
  #takesFields(value: unknown): value is Record<string, unknown> {
    this.#hasDefault ??= this.constructors?.overloads.some(({ required }) => required === 0) === true;
    return this.#fields.size > 0 && this.#hasDefault && isPlainObject(value);
  }

  readonly #fromFields: Conversion = (value, call) => {
    const object = this.#maker.blank();
    this.#maker.construct(object, []);
    call.addConverted(object, undefined);
    try {
      for (const [name, field] of givenFields(value as Record<string, unknown>, this.#fields)) {
        if (!this.#fields.has(name)) {
          throw new TypeError(
            `${this.#type.name} has no field '${name}'; its fields are ${[...this.#fields].join(', ')}`,
          );
        }
        if (field !== undefined) (object as unknown as Record<string, unknown>)[name] = field;
      }
    } catch (error) {
      throw at(this.#type.name, error);
    }
    return object;
  };

  #choose(value: unknown): Choice | undefined {
    if (isConverting || value === undefined) return undefined;
    const known = this.#choices.for([value]);
    if (known && known.chosen === undefined) known.chosen = this.#best(value) ?? null;
    return known ? (known.chosen ?? undefined) : this.#best(value);
  }

  #best(value: unknown): Choice | undefined {
    this.#byConstructor ??= (this.constructors?.overloads ?? [])
      .filter(({ traits }) => traits.converts)
      .map((overload) => [overload, new ByConstructor(this.#type, this.#maker, overload).convert]);
    isConverting = true;
    try {
      let best: Choice | undefined;
      for (const [overload, convert] of this.#byConstructor) {
        const rank = overload.rank([value]);
        if (rank < (best?.rank ?? NO_MATCH)) best = { convert, rank };
      }
      return best;
    } finally {
      isConverting = false;
    }
  }
}
