// The types that C has too. C's own conversions do the work.

import type { Rules } from '../../abi/descriptors.js';
import { DISPOSE, OFFSET, REGION, TARGET } from '../../abi/keys.js';
import { addArgument } from '../../calls/fast-path/arguments.js';
import type { FastPath } from '../../calls/fast-path/source.js';
import { nativeOf, Parameter, requireMember } from '../../calls/parameter.js';
import { allocateFor } from '../../memory/heap.js';
import { addressAt, findAmong, type Place } from '../../memory/region.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { readCString } from '../../memory/text.js';
import { placeInC } from '../../memory/windows.js';
import { loadAt, storeAt } from '../../types/access.js';
import { asPointer, beginsWith, copyValue, locate, type Wanted } from '../../types/locate.js';
import type { PointerType } from '../../types/pointer.js';
import type { ScalarType } from '../../types/scalar.js';
import type { Type } from '../../types/type.js';
import { typeOf } from '../../types/type-of.js';
import type { Call } from '../calls/call.js';
import { Codec, NO_MATCH } from './codec.js';

/** The order in which a whole number chooses, by the id of each type. C++ takes `1` for an `int`. */
const FOR_INTEGERS = 'int32 int64 uint32 uint64 int16 uint16 enum float64 float32 longdouble byte'.split(' ');
const FOR_FRACTIONS = ['float64', 'float32', 'longdouble'];
const FOR_BIGINTS = ['int64', 'uint64', 'int128', 'uint128'];
/** C++ itself would not take a record for its first member, so every other overload comes first. */
const FIRST_MEMBER = 100;
const isReal = ({ id }: Type): boolean => /^float|double/.test(id);

function succeeds(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

export class VoidCodec extends Codec {
  readonly name = 'void';
  rank(): number {
    return NO_MATCH;
  }
  write(): void {}
  read(): void {}
  override fastResult(): string {
    return 'undefined';
  }
  override get mayPoint(): boolean {
    return false;
  }
}

/** A value that travels as it would to C: a scalar, or an address. */
abstract class ParameterCodec extends Codec {
  protected readonly parameter: Parameter;
  override readonly wanted: Wanted | undefined;
  override readonly pointee: Type | undefined;

  constructor(type: unknown, rules: Rules = {}) {
    super(rules);
    this.parameter = new Parameter('argument', typeOf(type, 'a C++ signature'), rules);
    this.wanted = this.parameter.wanted;
    this.pointee = this.parameter.pointee;
  }

  get name(): string {
    return this.parameter.type.name;
  }

  write(slot: Slot, value: unknown, call: Call): unknown {
    const passed = this.parameter.marshal(value, call.frame, call.identity);
    setWords(slot, nativeOf(passed) as number);
    return passed;
  }

  override addArgument(source: FastPath, slot: string, index: number): boolean {
    source.store(this.parameter.type, slot, `x${index}`);
    return addArgument(source, this.parameter, index);
  }
}

export class ScalarCodec extends ParameterCodec {
  readonly type: ScalarType;
  /** The type as the package names it, which for an enum is not its integer type. */
  readonly #declared: unknown;
  readonly #enumName: string | undefined;

  constructor(declared: unknown, enumName?: string, rules?: Rules) {
    super(declared, rules);
    this.type = this.parameter.type as ScalarType;
    this.#declared = declared;
    this.#enumName = enumName;
  }

  override get name(): string {
    return this.#enumName ?? this.type.name;
  }

  override get mayPoint(): boolean {
    return false;
  }

  rank(value: unknown): number {
    const { type } = this;
    if (type.id === 'bool' || typeof value === 'boolean') {
      return type.id === 'bool' && typeof value === 'boolean' ? 0 : NO_MATCH;
    }
    if (typeof value !== 'number' && typeof value !== 'bigint') return NO_MATCH;
    const isFraction = typeof value === 'number' && !Number.isInteger(value);
    if (isFraction && !isReal(type)) return NO_MATCH;
    if (!this.#holds(value)) return NO_MATCH;
    const order = isFraction ? FOR_FRACTIONS : typeof value === 'bigint' ? FOR_BIGINTS : FOR_INTEGERS;
    const position = order.indexOf(this.#enumName ? 'enum' : type.id);
    return (position < 0 ? FOR_INTEGERS.length : position) / 4;
  }

  override tolerates(value: unknown): boolean {
    return succeeds(() => this.type.checked(value));
  }

  override rankStated(type: Type, declared: unknown): number {
    if (declared === this.#declared) return 0;
    if (type === this.type) return this.#enumName || declared !== type ? 2 : 0;
    return type.id === this.type.id ? 3 : NO_MATCH;
  }

  override write(slot: Slot, value: unknown): unknown {
    storeAt(this.type, slot, value);
    return requireMember(this.rules, this.read(slot) as number);
  }

  /** C's fast path passes a `long double` or an `__int128` by its address, but here it lies in the slot. */
  override addArgument(source: FastPath, slot: string, index: number): boolean {
    return this.type.shortcuts !== undefined && super.addArgument(source, slot, index);
  }

  override fastResult(source: FastPath, slot: string): string {
    return source.load(this.type, slot);
  }

  read(slot: Slot): unknown {
    return loadAt(this.type, slot);
  }

  #holds(value: number | bigint): boolean {
    // C takes the negative results of `~` for an unsigned, but they should not choose one.
    if (value < 0 && this.type.id.startsWith('uint') && !this.#enumName) return false;
    const isSurely = typeof value === 'number' && value >= 0 && value < 128;
    return isSurely || succeeds(() => this.type.checked(value));
  }
}

/** A pointer or a reference to what C has, or a function pointer. */
export class PointerCodec extends ParameterCodec {
  get #wanted(): Wanted {
    return this.parameter.wanted as Wanted;
  }

  /** Text that must be freed is read as a pointer, which the rule then decodes. */
  get #givesText(): boolean {
    return this.rules.string === true && !this.rules.free;
  }

  override fastResult(source: FastPath, slot: string): string | undefined {
    return this.#givesText ? `${source.constant(this)}.textAt(readAddress(view, ${slot}))` : undefined;
  }

  textAt(address: number): string | null {
    return address === 0
      ? null
      : readCString(placeInC(address, 1, false), this.#wanted.target.characterSize ?? 1);
  }

  rank(value: unknown): number {
    const { target, writable } = this.#wanted;
    const isVoid = target.kind === 'void';
    if (value === null) return this.parameter.rules.nonnull ? NO_MATCH : 0;
    if (typeof value === 'string') {
      if (writable || value.includes('\0')) return NO_MATCH;
      return target.name === 'char' ? 0 : target.characterSize || isVoid ? 3 : NO_MATCH;
    }
    if (typeof value === 'function' && !asPointer(value)) return target.kind === 'function' ? 1 : NO_MATCH;
    if (typeof value !== 'object' && typeof value !== 'function') return NO_MATCH;
    if (!succeeds(() => locate(this.#wanted, value, false))) return NO_MATCH;
    const given = asPointer(value)?.[TARGET];
    if (given && beginsWith(given, target) && !isVoid) return FIRST_MEMBER;
    // Bytes and arrays have a length, which a string or a container would keep and a pointer loses.
    return (isVoid ? 5 : asPointer(value) ? 0 : 2) + (writable ? 0 : 0.1);
  }

  override rankStated(type: Type): number {
    return type.id === this.parameter.type.id ? 0 : NO_MATCH;
  }

  read(slot: Slot, call: Call): unknown {
    return this.at(wordAt(slot), call);
  }

  at(address: number, call: Call): unknown {
    if (address === 0) return null;
    const { target, writable } = this.#wanted;
    if (this.#givesText && !call.isRaw) return this.textAt(address);
    const home = findAmong(call.frame.regions, address);
    const isPlain =
      this.rules.free ||
      target.kind === 'function' ||
      typeof address !== 'number' ||
      target.markers?.has(address);
    if (!isPlain && home?.kind !== 'collected') return call.borrowed(target, address, writable);
    return (this.parameter.type as PointerType).fromAddress(address, isPlain ? undefined : home);
  }
}

/** A plain struct by value, or another C type that no slot is sure to hold. */
export class CopyCodec extends ParameterCodec {
  rank(value: unknown): number {
    if (typeof value !== 'object' || !succeeds(() => copyValue(this.parameter.type, value))) return NO_MATCH;
    return asPointer(value) ? 0 : 2;
  }

  override write(slot: Slot, value: unknown, call: Call): void {
    setWords(slot, addressAt(this.parameter.copyOf(value, call.frame)));
  }

  read(slot: Slot, call: Call): unknown {
    const { type } = this.parameter;
    const copy = allocateFor(type);
    copy.view.write(copy.start, bytesAt(wordAt(slot), type.size));
    call.frame.link(copy, copy.start, type);
    const value = type.load(copy, copy.start);
    return type.kind === 'record' ? asDisposable(value as object) : value;
  }
}

const nothingToDestroy = (): void => {};

/** Lets `dispose` and `using` take a plain struct, as they take any other object that C++ makes. */
export function asDisposable(instance: object): object {
  return Object.defineProperty(instance, DISPOSE, { value: nothingToDestroy, configurable: true });
}

export class VaListCodec extends ParameterCodec {
  rank(value: unknown): number {
    return typeof value === 'object' && value !== null ? 2 : NO_MATCH;
  }

  read(slot: Slot, call: Call): unknown {
    return this.parameter.fromNative(wordAt(slot), call.frame);
  }
}

/** C++'s bytes, to be read at once. */
export function bytesAt(address: number, size: number): Uint8Array {
  if (size === 0) return new Uint8Array(0);
  const { [REGION]: region, [OFFSET]: offset }: Place = placeInC(address, size, false);
  return region.view.read(offset, offset + size);
}
