import { REGION } from '../../abi/keys.js';
import { afterCall, settle } from '../../base/after-call.js';
import { at } from '../../base/errors.js';
import { runOffThread } from '../../calls/async.js';
import { liveErrno, savedErrno } from '../../errno/errno.js';
import type { TypedPlace } from '../../types/ptr.js';
import { type Codec, NO_MATCH, rankArgument, unstated } from '../codecs/codec.js';
import { CELL_SIZE, type Cell, Layout, Status, setWords, wordAt } from '../gateway/cells.js';
import type { Gateway } from '../gateway/gateway.js';
import { type ClassType, classOf } from '../objects/class-type.js';
import { addressOfObject, peerOf } from '../objects/regions.js';
import { Call } from './call.js';

export interface OverloadTraits {
  /** How many parameters have no default, where that is not all of them. */
  readonly required?: number;
  readonly const?: boolean;
  /** Of a virtual method: what it has in common with its overrides. */
  readonly virtual?: string;
  /** A constructor that is not explicit. */
  readonly converts?: boolean;
}

/** One C++ function as a generated package writes it. */
export type OverloadSpec = readonly [
  unit: number,
  result: Codec,
  parameters?: Readonly<Record<string, Codec>>,
  traits?: OverloadTraits,
];

/** Where a call differs from the usual one. */
export interface Variant {
  readonly isRaw?: boolean;
  /** What stands in the cell of `this`, for a function that is no method. */
  readonly context?: readonly [number, number];
  /** Takes the place of reading the result. */
  readonly read?: (cell: Cell, call: Call) => unknown;
  /** Runs once the arguments have passed their checks. */
  readonly begin?: (selfCell: Cell, call: Call) => void;
}

const argumentFor = (codec: Codec, args: readonly unknown[], index: number): unknown =>
  codec.takesRest ? args.slice(index) : args[index];

/** One C++ function, with every conversion and check. */
export class Overload {
  readonly gateway: Gateway;
  readonly name: string;
  /** Of a method that is not static. */
  readonly owner: ClassType | undefined;
  readonly result: Codec;
  readonly parameters: readonly Codec[];
  readonly traits: OverloadTraits;
  /** The least number of arguments that C++ takes. */
  readonly required: number;
  readonly #names: readonly string[];
  readonly #isVariadic: boolean;
  readonly #unit: number;
  #address: number | undefined;

  constructor(
    gateway: Gateway,
    name: string,
    owner: ClassType | undefined,
    spec: OverloadSpec,
    address?: number,
  ) {
    const [unit, result, parameters = {}, traits = {}] = spec;
    this.gateway = gateway;
    this.name = name;
    this.owner = owner;
    this.result = result;
    this.parameters = Object.values(parameters);
    this.traits = traits;
    this.required = traits.required ?? this.parameters.length;
    this.#names = Object.keys(parameters);
    this.#isVariadic = this.parameters.at(-1)?.takesRest === true;
    this.#unit = unit;
    this.#address = address;
  }

  get address(): number {
    this.#address ??= this.gateway.addressOf(this.#unit);
    return this.#address;
  }

  get signature(): string {
    const list = this.parameters.map(({ name, takesRest }, index) =>
      index < this.required || takesRest ? name : `${name} = …`,
    );
    return `(${list.join(', ')})${this.traits.const ? ' const' : ''}`;
  }

  /** How many arguments C++ gets, or NaN if it does not take so many. A last `undefined` asks for the default. */
  countOf(args: readonly unknown[]): number {
    let count = args.length;
    if (this.#isVariadic && count >= this.parameters.length) return this.parameters.length;
    while (
      count > this.required &&
      args[count - 1] === undefined &&
      !this.parameters[count - 1]?.takesUndefined
    )
      count--;
    while (count < this.required && this.parameters[count]?.takesUndefined) count++;
    return count >= this.required && count <= this.parameters.length ? count : Number.NaN;
  }

  rank(args: readonly unknown[]): number {
    const count = this.countOf(args);
    if (Number.isNaN(count)) return NO_MATCH;
    let rank = 0;
    for (let index = 0; index < count && rank !== NO_MATCH; index++) {
      const codec = this.parameters[index] as Codec;
      rank += rankArgument(codec, argumentFor(codec, args, index));
    }
    return rank;
  }

  invoke(self: unknown, args: readonly unknown[], variant: Variant): unknown {
    const { enter } = this.gateway;
    const errno = liveErrno();
    const call = new Call(this.gateway, this.name, variant.isRaw === true, false);
    try {
      const cells = this.#prepare(self, args, variant, call);
      errno.setInt32(0, savedErrno[0] as number, true);
      const status = enter(cells) as number;
      savedErrno[0] = errno.getInt32(0, true);
      return this.#finish(cells, status, variant, call);
    } finally {
      call.end();
      if (afterCall.due) settle();
    }
  }

  /** The arguments are converted at once, and stay alive until the promise settles. */
  async invokeOffThread(self: unknown, args: readonly unknown[], variant: Variant): Promise<unknown> {
    const enter = this.gateway.enterOffThread;
    const call = new Call(this.gateway, this.name, variant.isRaw === true, true);
    let value: unknown;
    try {
      const cells = this.#prepare(self, args, variant, call);
      const [status, errno] = await runOffThread(enter, [cells], call.frame);
      savedErrno[0] = errno;
      value = this.#finish(cells, status as number, variant, call);
    } finally {
      call.end();
      if (afterCall.due) settle();
    }
    if (call.frame.failure) throw call.frame.failure.error;
    return value;
  }

  #prepare(self: unknown, args: readonly unknown[], variant: Variant, call: Call): Cell {
    const count = this.countOf(args);
    const cells = call.cells(Layout.arguments / CELL_SIZE + count);
    let index = -1;
    try {
      const isSuper = this.owner !== undefined && this.#bindSelf(self as TypedPlace, cells, call);
      setWords(cells + Layout.target, this.address);
      setWords(cells + Layout.detail, count, isSuper ? 1 : 0);
      if (variant.context) setWords(cells + Layout.self, ...variant.context);
      for (index = 0; index < count; index++) {
        const codec = this.parameters[index] as Codec;
        codec.write(
          cells + Layout.arguments + index * CELL_SIZE,
          unstated(codec, argumentFor(codec, args, index)),
          call,
        );
      }
      index = -1;
      variant.begin?.(cells + Layout.self, call);
      call.frame.begin();
    } catch (error) {
      throw at(index < 0 ? `${this.name}()` : `${this.name}(), parameter '${this.#names[index]}'`, error);
    }
    return cells;
  }

  /** Returns whether this is `super.method()`, which must not come back to the override that made it. */
  #bindSelf(self: TypedPlace, cells: Cell, call: Call): boolean {
    const address = (classOf(self) as ClassType).upcast(addressOfObject(self), this.owner as ClassType);
    setWords(cells + Layout.self, address);
    call.self = self;
    call.lend(self, address);
    const peer = peerOf(self[REGION]);
    return (
      peer?.object === self && this.traits.virtual !== undefined && peer.overridden.has(this.traits.virtual)
    );
  }

  #finish(cells: Cell, status: number, { read }: Variant, call: Call): unknown {
    call.temporaries = wordAt(cells + Layout.target, 1);
    try {
      if (status & (Status.cppException | Status.jsException)) return undefined;
      call.frame.returned();
      return read ? read(cells + Layout.result, call) : this.result.read(cells + Layout.result, call);
    } finally {
      if (status !== 0) this.gateway.conclude(cells, status, call.temporaries);
    }
  }
}
