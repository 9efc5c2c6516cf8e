// Objects of a class: by pointer, by reference and by value.

import type { ObjectRules } from '../../abi/descriptors.js';
import { REGION, TARGET } from '../../abi/keys.js';
import { mismatch } from '../../base/errors.js';
import type { Operand } from '../../calls/callee.js';
import type { FastPath } from '../../calls/fast-path/source.js';
import { type Place, placeAt, Region } from '../../memory/region.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { isWritable } from '../../memory/windows.js';
import type { Type } from '../../types/type.js';
import { typeOf } from '../../types/type-of.js';
import type { Call } from '../calls/call.js';
import { type ClassType, type Conversion, type CppObject, classOf } from '../objects/class-type.js';
import { borrowedFrom, type Origins } from '../objects/origins.js';
import { addressOfObject, asManaged, type Life, manage } from '../objects/regions.js';
import { Codec, NO_MATCH } from './codec.js';

/** A conversion by a constructor ranks behind every other. */
const CONVERTED = 16;

export abstract class ObjectCodec extends Codec {
  readonly type: ClassType;
  declare readonly rules: ObjectRules;
  override readonly takesObject = true;
  override readonly pointee: Operand['pointee'];

  constructor(type: unknown, rules: ObjectRules) {
    super(rules);
    this.type = typeOf(type, 'a C++ signature') as ClassType;
    this.pointee = { size: this.type.traits.size ?? 0, load: this.type.load, pointerSlots: [] };
  }

  protected get qualified(): string {
    return `${this.rules.const ? 'const ' : ''}${this.type.name}`;
  }

  rank(value: unknown): number {
    if (value === null) return this.rules.nonnull ? NO_MATCH : 0;
    const distance = classOf(value)?.distanceTo(this.type) ?? NO_MATCH;
    if (distance === NO_MATCH) return NO_MATCH;
    if (isWritable((value as CppObject)[REGION])) return distance + (this.rules.const ? 0.1 : 0);
    return this.rules.const ? distance : NO_MATCH;
  }

  override rankStated(type: Type): number {
    return type.id === this.type.id ? 0 : NO_MATCH;
  }

  /** Checks an object, and lends it to the call. */
  addressOf(value: unknown, call: Call): number {
    if (value === null && !this.rules.nonnull) return 0;
    const given = classOf(value);
    if (!given || given.distanceTo(this.type) === NO_MATCH)
      throw mismatch(this.name, value, this.#cure(value));
    const object = value as CppObject;
    const region = object[REGION];
    const address = given.upcast(addressOfObject(object), this.type);
    if (!this.rules.const && !isWritable(region)) {
      throw new TypeError(`expected ${this.name}, but this ${given.name} is const; constCast(it) lifts that`);
    }
    if (this.rules.kept && asManaged(region) && !region.kept) {
      throw new TypeError(
        'C++ holds on to this after the call; pass keep(value), and dispose that when C++ is done',
      );
    }
    call.lend(object, address);
    return address;
  }

  protected managed(address: number, life: Life, call: Call): CppObject {
    return manage(
      this.type.atAddress(address, !this.rules.const) as CppObject,
      life,
      call.parentRegion(this.rules.parent),
    );
  }

  /** An object that may be of a derived class, whose members we do not know. */
  protected adopted(address: number, life: Life, call: Call): CppObject {
    const { holdsPointers, polymorphic } = this.type.traits;
    if (holdsPointers || polymorphic) call.anchor(life, this.type, false);
    return this.managed(address, life, call);
  }

  #cure(value: unknown): string | undefined {
    if (value === 0 || value === undefined)
      return this.rules.nonnull ? undefined : 'for a null pointer, use null';
    const given = classOf(value);
    const isBase = given && this.type.distanceTo(given) !== NO_MATCH;
    return isBase ? `cast(it, ${this.type.name.replaceAll('::', '.')}) gives one, if it is one` : undefined;
  }
}

/** The fast path of an object that passes as it is: of an argument, or of `this`. */
export function addObject(
  source: FastPath,
  slot: string,
  id: number | 'Self',
  type: ClassType,
  rules: ObjectRules,
  isConverted?: string,
): void {
  const [a, x, r, wanted] = [id === 'Self' ? 'self' : `a${id}`, `x${id}`, `r${id}`, source.constant(type)];
  const doubts = [`${x} !== ${x}`, 'region.destroyer === identity'];
  if (!rules.const) doubts.push('region.view.readOnly');
  if (rules.kept) doubts.push('region.life !== undefined && !region.kept');
  source.guards.push(`let ${x} = 0, ${r} = null;
    if (${rules.nonnull ? true : `${a} !== null`}${isConverted ? ` && !(${isConverted})` : ''}) {
      if (typeof ${a} !== 'object' || ${a} === null) ${source.giveUp}
      const type = ${a}[TARGET];
      const offset = type === ${wanted} ? 0 : type?.behaviour?.offsetOf(${wanted});
      if (offset === undefined) ${source.giveUp}
      const region = ${a}[REGION];
      ${x} = region.view.origin + ${a}[OFFSET] + offset;
      if (${doubts.join(' || ')}) ${source.giveUp}
      ${r} = region.owner ?? region;
    }`);
  source.regions.push(r);
  source.store(undefined, slot, x);
}

/** `T *` or `T &`. What comes out is unmanaged. */
export class ReferenceCodec extends ObjectCodec {
  get name(): string {
    return `${this.qualified} ${this.rules.nonnull && !this.rules.elements ? '&' : '*'}`;
  }

  write(slot: Slot, value: unknown, call: Call): Place | undefined {
    setWords(slot, this.addressOf(value, call));
    const { length, minLength } = this.rules;
    const region =
      (length ?? minLength) !== undefined && value ? asManaged((value as CppObject)[REGION]) : undefined;
    return region?.life.isSingle ? this.single(region) : undefined;
  }

  /** Stands for memory with room for one object. */
  protected single({ view }: Region): Place {
    return placeAt(new Region(view, 'static', 0, this.pointee?.size ?? 0), 0);
  }

  override addArgument(source: FastPath, slot: string, index: number, isConverted?: string): boolean {
    addObject(source, slot, index, this.type, this.rules, isConverted);
    source.room[index] = `a${index} === null ? Infinity : ${this.pointee?.size}`;
    return true;
  }

  override fastResult(source: FastPath, slot: string, origins: string): string | undefined {
    return `${source.constant(this)}.at(readAddress(view, ${slot}), ${origins})`;
  }

  /** The second word says that the gateway had to make a copy, which is then ours. */
  read(slot: Slot, call: Call): unknown {
    const address = wordAt(slot);
    return wordAt(slot, 1) === 0
      ? this.at(address, call)
      : this.adopted(address, this.type.lifeAt(address), call);
  }

  at(address: number, origins: Origins & Partial<Pick<Call, 'borrowed'>>): unknown {
    const { type } = this;
    const writable = !this.rules.const;
    if (address === 0 || this.rules.free) return type.atAddress(address, writable);
    const { self, addresses } = origins;
    if (self && address === addresses[0] && self[TARGET] === type && isWritable(self[REGION]) === writable)
      return self;
    return (
      type.peerAt(address) ??
      origins.borrowed?.(type, address, writable) ??
      borrowedFrom(origins, type, address, writable)
    );
  }
}

/** `const T &` or `T &&`, for which C++ makes a temporary of whatever converts. */
export class TemporaryCodec extends ReferenceCodec {
  override rank(value: unknown): number {
    // C++ moves only where it is told to, so a copy wins.
    const bias = this.rules.const ? 0 : 0.5;
    const rank = super.rank(value);
    if (rank !== NO_MATCH || classOf(value) === this.type) return rank + bias;
    return CONVERTED + (this.type.converter?.rank(value) ?? NO_MATCH) + bias;
  }

  override conversionOf(value: unknown): Conversion | undefined {
    const isOne = (classOf(value)?.distanceTo(this.type) ?? NO_MATCH) !== NO_MATCH;
    return isOne ? undefined : this.type.converter?.conversionOf(value);
  }

  override write(slot: Slot, value: unknown, call: Call): Place | undefined {
    return super.write(slot, this.conversionOf(value)?.(value, call) ?? value, call);
  }
}

/** `T`. What comes out is managed. One that cannot be copied is moved from. */
export class ValueCodec extends TemporaryCodec {
  override get name(): string {
    return this.type.name;
  }

  /** Only an object that holds pointers needs the call. */
  override fastResult(source: FastPath, slot: string): string | undefined {
    return this.type.traits.holdsPointers
      ? undefined
      : `${source.constant(this)}.read(view.origin + ${slot})`;
  }

  override read(slot: Slot, call?: Call): unknown {
    const address = wordAt(slot);
    const life = this.type.lifeAt(address);
    if (this.type.traits.holdsPointers) call?.anchor(life, this.type, this.type.traits.view === true);
    return manage(this.type.atAddress(address, true) as CppObject, life);
  }
}
