import type { OverloadTraits } from '../../abi/descriptors.js';
import { REGION } from '../../abi/keys.js';
import type { Callee, Operand } from '../../calls/callee.js';
import type { AnyFunction } from '../../calls/fast-path/compile.js';
import { invoke, invokeOffThread, type Passed } from '../../calls/invocation.js';
import { SlotTransport } from '../../calls/transports/slots.js';
import { type Slot, setWords } from '../../memory/slots.js';
import type { TypedPlace } from '../../types/ptr.js';
import { type Codec, NO_MATCH, rankArgument, unstated } from '../codecs/codec.js';
import type { Gateway } from '../gateway/gateway.js';
import { type ClassType, type CppObject, classOf } from '../objects/class-type.js';
import { addressOfObject, peerOf } from '../objects/regions.js';
import { Call } from './call.js';
import { compileCpp, type General, type Reading } from './fast-path.js';
import { Holding } from './holding.js';
import { rankText } from './unicode.js';

/** One C++ function as a generated package writes it. */
export type OverloadSpec = readonly [
  unit: number,
  result: Codec,
  parameters?: Readonly<Record<string, Codec>>,
  traits?: OverloadTraits,
];

/** Where a call differs from the usual one. */
export interface CallOptions extends Reading {
  readonly isRaw?: boolean;
  /** Runs once the arguments have passed their checks. A function that is no method may get a context in the slot. */
  readonly begin?: (selfSlot: Slot, call: Call) => void;
}

const USUAL: CallOptions = {};
/** Behind any sum of other ranks, also where it is a conversion for another function's argument. */
const FALLBACK = 100_000;

const argumentFor = (codec: Codec, args: readonly unknown[], index: number): unknown =>
  codec.takesRest ? args.slice(index) : args[index];

const operandOf = (name: string, { rules, wanted, pointee }: Codec): Operand => ({
  name,
  rules,
  wanted,
  pointee,
});

interface Overloaded {
  readonly gateway: Gateway;
  readonly name: string;
  readonly owner?: ClassType | undefined;
  /** Its name within that class, if it is a method and no field's accessor. */
  readonly method?: string | undefined;
}

/** One C++ function. */
export class Overload implements Callee {
  readonly gateway: Gateway;
  readonly name: string;
  readonly identity: object;
  readonly signature: Callee['signature'];
  /** Of a method that is not static. */
  readonly owner: ClassType | undefined;
  readonly result: Codec;
  readonly parameters: readonly Codec[];
  readonly traits: OverloadTraits;
  /** The least number of arguments that C++ takes. */
  readonly required: number;
  /** Of a method that may store an object which it is given. */
  readonly holding: Holding | undefined;
  readonly #unit: number;
  #address: number | undefined;

  /** `set` stands for all the functions of its name. */
  constructor(set: Overloaded, spec: OverloadSpec, address?: number) {
    const [unit, result, parameters = {}, traits = {}] = spec;
    this.gateway = set.gateway;
    this.name = set.name;
    this.identity = set;
    this.signature = {
      result: operandOf('result', result),
      parameters: Object.entries(parameters).map(([name, codec]) => operandOf(name, codec)),
      options: traits,
    };
    this.owner = set.owner;
    this.result = result;
    this.parameters = Object.values(parameters);
    this.traits = traits;
    this.required = traits.required ?? this.parameters.length;
    this.holding =
      set.method === undefined ? undefined : Holding.of(set.method, this.parameters, !!traits.const);
    this.#unit = unit;
    this.#address = address;
  }

  get address(): number {
    this.#address ??= this.gateway.addressOf(this.#unit);
    return this.#address;
  }

  /** As C++ spells it. */
  get parameterList(): string {
    const list = this.parameters.map(({ name, takesRest }, index) =>
      index < this.required || takesRest ? name : `${name} = …`,
    );
    return `(${list.join(', ')})${this.traits.const ? ' const' : ''}`;
  }

  /** How many arguments C++ gets, or NaN if it does not take so many. A last `undefined` asks for the default. */
  countOf(args: readonly unknown[]): number {
    const { parameters, required } = this;
    let count = args.length;
    if (count >= parameters.length && parameters.at(-1)?.takesRest) return parameters.length;
    while (count > required && args[count - 1] === undefined && !parameters[count - 1]?.takesUndefined)
      count--;
    while (count < required && parameters[count]?.takesUndefined) count++;
    return count >= required && count <= parameters.length ? count : Number.NaN;
  }

  rank(args: readonly unknown[]): number {
    const count = this.countOf(args);
    if (Number.isNaN(count)) return NO_MATCH;
    let rank = this.traits.fallback ? FALLBACK : 0;
    for (let index = 0; index < count && rank !== NO_MATCH; index++) {
      const codec = this.parameters[index] as Codec;
      rank += rankText(rankArgument(codec, argumentFor(codec, args, index)), codec, this.traits, args, index);
    }
    return rank;
  }

  /** Whether a call would pass its checks, which let more through than there is a rank for. */
  takes(args: readonly unknown[]): boolean {
    return this.parameters.slice(0, this.countOf(args)).every((codec, index) => {
      const value = argumentFor(codec, args, index);
      return rankArgument(codec, value) !== NO_MATCH || codec.tolerates?.(value);
    });
  }

  invoke(self: unknown, args: readonly unknown[], options = USUAL): unknown {
    return invoke(this, new CodecTransport(this, self, args, options, false), self, args);
  }

  invokeOffThread(self: unknown, args: readonly unknown[], options: CallOptions): Promise<unknown> {
    return invokeOffThread(this, new CodecTransport(this, self, args, options, true), self, args);
  }

  /** For so many arguments. It takes `this` before them, and leaves to `general` what it is not sure of. */
  fastPath(count: number, general: General, options: CallOptions): AnyFunction | undefined {
    return count < this.required ? undefined : compileCpp(this, count, general, options);
  }
}

/** Fills the slots of one call through the codecs. */
class CodecTransport extends SlotTransport<Call> {
  readonly #overload: Overload;
  readonly #self: TypedPlace;
  readonly #args: readonly unknown[];
  readonly #options: CallOptions;

  constructor(
    overload: Overload,
    self: unknown,
    args: readonly unknown[],
    options: CallOptions,
    isAsync: boolean,
  ) {
    overload.gateway.connect();
    super(overload, overload.countOf(args), new Call(overload, args, options.isRaw === true, isAsync));
    this.#overload = overload;
    this.#self = self as TypedPlace;
    this.#args = args;
    this.#options = options;
  }

  protected writeSelf(slot: Slot): boolean {
    const { owner, traits } = this.#overload;
    if (!owner) return false;
    const self = this.#self;
    const address = (classOf(self) as ClassType).upcast(addressOfObject(self), owner);
    setWords(slot, address);
    this.context.self = self;
    this.context.lend(self, address);
    const peer = peerOf(self[REGION]);
    return peer?.object === self && traits.virtual !== undefined && peer.overridden.has(traits.virtual);
  }

  protected writeArgument(slot: Slot, index: number, value: unknown): Passed {
    const codec = this.#overload.parameters[index] as Codec;
    return codec.write(
      slot,
      unstated(codec, codec.takesRest ? this.#args.slice(index) : value),
      this.context,
    ) as Passed;
  }

  protected begin(selfSlot: Slot): void {
    const { holding } = this.#overload;
    if (holding) this.frame.afterReturn(() => holding.note(this.#self as CppObject, this.#args));
    this.#options.begin?.(selfSlot, this.context);
  }

  protected readResult(slot: Slot): unknown {
    const { read } = this.#options;
    return read ? read(slot, this.context, this.#self) : this.#overload.result.read(slot, this.context);
  }
}
