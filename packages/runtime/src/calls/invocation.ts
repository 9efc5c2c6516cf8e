import { OFFSET, REGION } from '../abi/keys.js';
import type { Native } from '../backend/functions.js';
import { type NativeFunction, normalizeInteger } from '../backend/functions.js';
import { MOST_EXTRA_ARGUMENTS, MOST_PARAMETERS } from '../backend/limits.js';
import { at } from '../base/errors.js';
import { POINTER_SIZE, VARIADIC_IS_PLAIN } from '../base/platform.js';
import { type Address, readAddress, writeAddress } from '../memory/address.js';
import { allocate } from '../memory/heap.js';
import { addressAt, type Place, placeAt, type Region } from '../memory/region.js';
import type { Wanted } from '../types/locate.js';
import type { PointerType } from '../types/pointer.js';
import { Frame } from './frame.js';
import { type Parameter, requireLength } from './parameter.js';
import { adopt, ownedBefore } from './results.js';
import type { Signature } from './signature.js';
import { type Promoted, promoteAll } from './variadic.js';

/** A C function that is ready to be called. */
export interface Callee {
  readonly name: string;
  readonly signature: Signature;
  readonly address: Address;
  /** The same for every JavaScript function that stands for this C function. */
  readonly identity: object;
  /** For extra arguments of these types. */
  native(extras: readonly Native[], isAsync: boolean): NativeFunction;
}

/** One call, with every conversion and check. The compiled paths are shortcuts through this. */
export class Invocation {
  readonly frame: Frame;
  readonly #callee: Callee;
  readonly #args: readonly unknown[];
  readonly #ownedBefore: readonly unknown[];
  readonly #places: (Place | null | undefined)[] = [];
  #result: Region | undefined;
  native!: NativeFunction;
  raw: unknown[] = [];

  constructor(callee: Callee, args: readonly unknown[], isAsync: boolean) {
    this.frame = new Frame(callee.name, isAsync);
    this.#callee = callee;
    this.#args = args;
    this.#ownedBefore = ownedBefore(callee.signature, args);
  }

  /** Converts the arguments, and sets `native` and `raw`. */
  prepare(): void {
    const { name, signature } = this.#callee;
    const { parameters, options } = signature;
    let current: Parameter | undefined;
    try {
      for (let index = 0; index < parameters.length; index++) {
        current = parameters[index] as Parameter;
        this.raw.push(this.#convert(current, index));
      }
      for (let index = 0; index < parameters.length; index++) {
        current = parameters[index] as Parameter;
        if (current.rules.length !== undefined) this.#checkLength(current, index);
      }
      current = undefined;
      const extras = options.variadic ? promoteAll(this.#args.slice(parameters.length), this.frame) : [];
      if (extras.length > 0) this.#appendExtras(extras);
      this.native = this.#callee.native(
        extras.map(({ native }) => native),
        this.frame.isAsync,
      );
      if (options.bridge) this.raw = [this.#pack()];
      this.frame.begin();
    } catch (error) {
      throw at(current ? `${name}(), parameter '${current.name}'` : `${name}()`, error);
    }
  }

  /** Gives the value of what C returned, and reads back what it wrote. */
  finish(raw: unknown): unknown {
    const value = this.#resultOf(raw);
    this.frame.returned();
    return adopt(this.#callee.signature, value, this.#args, this.#ownedBefore);
  }

  #convert(parameter: Parameter, index: number): unknown {
    const value = this.#args[index];
    if (parameter.wanted) {
      const place = parameter.placeOf(value, this.frame, this.#callee.identity);
      this.#places[index] = place;
      return parameter.addressOf(place);
    }
    if (parameter.type.native) return parameter.toNative(value, this.frame);
    return addressAt(parameter.toMemory(value, this.frame));
  }

  #checkLength({ rules, wanted }: Parameter, index: number): void {
    const { signature } = this.#callee;
    const position = signature.indexOf(rules.length as string);
    const [place, holder] = [this.#places[index], this.#places[position]];
    if (!place || holder === null) return;
    // A length that C also writes back comes behind a pointer.
    const length = holder
      ? signature.parameters[position]?.wanted?.target.load(holder[REGION], holder[OFFSET])
      : this.raw[position];
    requireLength(place, (wanted as Wanted).target, Number(length));
  }

  #appendExtras(extras: readonly Promoted[]): void {
    const most = VARIADIC_IS_PLAIN ? MOST_PARAMETERS - this.raw.length : MOST_EXTRA_ARGUMENTS;
    if (extras.length > most) {
      throw new RangeError(
        `at most ${most} extra arguments can pass; the function's va_list form takes any number`,
      );
    }
    for (const { native, raw } of extras) this.raw.push(...(VARIADIC_IS_PLAIN ? [raw] : [native, raw]));
  }

  /** The gateway takes an array of addresses: the function, its result, and each argument. */
  #pack(): Address {
    const { signature, address } = this.#callee;
    const { type } = signature.result;
    const slots = allocate((this.raw.length + 2) * (POINTER_SIZE + 8), 8);
    const values = slots.start + (this.raw.length + 2) * POINTER_SIZE;
    this.#result = allocate(Math.max(type.size, type.kind === 'record' ? 0 : 8), type.alignment);
    writeAddress(slots.view, slots.start, address);
    writeAddress(slots.view, slots.start + POINTER_SIZE, this.#result.addressOf(this.#result.start));
    for (const [index, { type: parameter }] of signature.parameters.entries()) {
      let raw = this.raw[index];
      if (parameter.native) {
        const position = values + index * 8;
        if (parameter.kind === 'scalar') parameter.store(slots, position, raw);
        else writeAddress(slots.view, position, raw as Address);
        raw = slots.addressOf(position);
      }
      writeAddress(slots.view, slots.start + (index + 2) * POINTER_SIZE, raw as Address);
    }
    this.frame.borrow(slots);
    return slots.addressOf(slots.start);
  }

  #resultOf(raw: unknown): unknown {
    const { signature } = this.#callee;
    const { type } = signature.result;
    if (type.kind === 'void' || signature.koffiDecodesResult) return raw;
    const stored = this.#result && placeAt(this.#result, this.#result.start);
    if (type.kind === 'pointer') {
      const address = stored
        ? readAddress(stored[REGION].view, stored[OFFSET])
        : normalizeInteger(raw as Address);
      return (type as PointerType).fromCall(address, this.frame.regions);
    }
    if (!stored) return signature.result.fromNative(raw, this.frame);
    this.frame.link(stored[REGION], stored[OFFSET], type, 1);
    return type.load(stored[REGION], stored[OFFSET]);
  }
}
