import { INSPECT, OFFSET, REGION, TARGET } from '../abi/keys.js';
import { at, mismatch } from '../base/errors.js';
import { expose } from '../memory/keep-alive/contents.js';
import { placeAt, type Region } from '../memory/region.js';
import { type Field, FlexibleType } from './fields.js';
import { initializeInOrder, isInitializer } from './initializer.js';
import { givenFields, isPlainObject } from './locate.js';
import { AS_JSON, contentsTag, plainAddress, plainRecord } from './plain.js';
import { copyRecord, storeThroughCopy } from './pointer.js';
import { addressTag, DEEP_COPY, refuseDeepCopy, showAddress, type TypedPlace } from './ptr.js';
import { type CompiledRecord, compileRecord } from './record-compiler.js';
import { incompleteError, Type } from './type.js';

export interface RecordDefinition {
  readonly name: string;
  /** The C tag, else the first typedef name: what makes it the same record in another package. */
  readonly tag: string;
  readonly size?: number;
  readonly alignment?: number;
  /** Called on first use, so that records can refer to each other and cost little to import. */
  readonly fields?: () => readonly Field[];
  readonly transparent?: boolean | undefined;
}

type Instance = TypedPlace<RecordType> & Record<string, unknown>;

/** A struct or a union. Its values are live instances, which are also the pointers to it. */
export class RecordType extends Type {
  readonly kind = 'record';
  readonly name: string;
  readonly id: string;
  readonly size: number;
  readonly alignment: number;
  readonly transparent: boolean;
  /**
   * Of the instances. It gets its accessors when the first one is made. Private, since Jest copies all that it can
   * reach from an instance, and would read those accessors on the prototype itself.
   */
  readonly #prototype: object;
  readonly #define: RecordDefinition['fields'];
  #fields: ReadonlyMap<string, Field> | undefined;
  #slots: readonly number[] | undefined;
  #firstMembers: readonly Type[] | undefined;

  constructor(definition: RecordDefinition, prototype: object) {
    super();
    this.name = definition.name;
    this.id = `record ${definition.tag}`;
    this.size = definition.size ?? 0;
    this.alignment = definition.alignment ?? 1;
    this.transparent = definition.transparent ?? false;
    this.#prototype = prototype;
    this.#define = definition.fields;
  }

  override get complete(): boolean {
    return this.#define !== undefined;
  }

  get fields(): ReadonlyMap<string, Field> {
    this.#fields ??= new Map(this.#define?.().map((field) => [field.name, field]));
    return this.#fields;
  }

  override get pointerSlots(): readonly number[] {
    this.#slots ??= [
      ...new Set(
        [...this.fields.values()].flatMap(({ offset, type }) =>
          type.pointerSlots.map((slot) => offset + slot),
        ),
      ),
    ];
    return this.#slots;
  }

  override get firstMembers(): readonly Type[] {
    this.#firstMembers ??= [...this.fields.values()].flatMap(({ offset, alias, type }) =>
      offset === 0 && !alias && type.kind === 'record' ? [type, ...type.firstMembers] : [],
    );
    return this.#firstMembers;
  }

  override matches(other: Type): boolean {
    if (other.id === 'storable') return other.size === this.size;
    return other.id === this.id && (other.size === this.size || !other.complete || !this.complete);
  }

  field(name: string): Field {
    const field = this.fields.get(name);
    if (field) return field;
    if (!this.complete) throw incompleteError(this);
    throw new TypeError(
      `${this.name} has no field '${name}'; its fields are ${[...this.fields.keys()].join(', ')}`,
    );
  }

  // `at` and `fill` prepare the record on first use, and are then hidden by the prepared versions.
  override at(region: Region, offset: number): TypedPlace {
    this.prepare();
    return this.at(region, offset);
  }

  /** As `initialize`, for the common values alone. Returns whether it could. */
  fill(region: Region, offset: number, value: unknown): boolean {
    this.prepare();
    return this.fill(region, offset, value);
  }

  prepare(): void {
    if (Object.hasOwn(this, 'at')) return;
    const prototype = this.#prototype;
    const {
      at: create,
      fill,
      accessors,
    } = compileRecord(this, prototype) ?? interpretRecord(this, prototype);
    if (!isFlat(this)) Object.defineProperty(prototype, DEEP_COPY, { get: refuseDeepCopy });
    // Before the fields, so that a field of that name replaces it.
    Object.defineProperty(prototype, 'toJSON', { value: instanceToJSON, writable: true, configurable: true });
    for (const [name, accessor] of accessors) {
      Object.defineProperty(prototype, name, { ...accessor, enumerable: true, configurable: true });
    }
    Object.defineProperties(prototype, {
      [TARGET]: { value: this },
      [INSPECT]: { value: inspectInstance },
      [Symbol.toStringTag]: { get: instanceTag },
    });
    Object.assign(this, { at: exposingTail(this, create), fill });
  }

  load(region: Region, offset: number): unknown {
    if (!this.complete) throw incompleteError(this);
    return this.at(region, offset);
  }

  store(region: Region, offset: number, value: unknown): void {
    if (this.isInstance(value)) copyRecord(this, value, region, offset);
    else storeThroughCopy(this, region, offset, (copy) => this.initialize(copy, copy.start, value));
  }

  override initialize(region: Region, offset: number, value: unknown): void {
    if (this.fill(region, offset, value)) return;
    if (!this.complete) throw incompleteError(this);
    if (this.isInstance(value)) copyRecord(this, value, region, offset);
    else if (isInitializer(value)) initializeInOrder(this, region, offset, value);
    else if (isPlainObject(value)) {
      for (const [name, given] of givenFields(value, this.fields.keys())) {
        const field = this.field(name);
        if (given !== undefined) this.storeField(field, region, offset, given);
      }
    } else {
      const isSpread = typeof value === 'object' && value !== null && REGION in value && !(TARGET in value);
      const cure = isSpread
        ? `spreading an instance copies no field, so use ${this.name}.alloc(instance)`
        : undefined;
      throw mismatch(`a ${this.name} or a plain object with its fields`, value, cure);
    }
  }

  isInstance(value: unknown): value is TypedPlace {
    const type = (value as Partial<TypedPlace<Type>> | null | undefined)?.[TARGET];
    return type === this || (type?.complete === true && this.matches(type));
  }

  storeField(field: Field, region: Region, offset: number, value: unknown): void {
    try {
      field.type.store(region, offset + field.offset, value);
    } catch (error) {
      throw at(`${this.name}.${field.name}`, error);
    }
  }
}

/** The same behaviour as the compiled form, for where code cannot be generated. */
function interpretRecord(type: RecordType, prototype: object): CompiledRecord {
  const accessors = [...type.fields.values()].map((field): [string, PropertyDescriptor] => [
    field.name,
    {
      get(this: Instance) {
        return field.type.load(this[REGION], this[OFFSET] + field.offset);
      },
      set(this: Instance, value: unknown) {
        type.storeField(field, this[REGION], this[OFFSET], value);
      },
    },
  ]);
  return {
    accessors,
    at: (region, offset) => Object.assign(Object.create(prototype), placeAt(region, offset)),
    fill: () => false,
  };
}

/** The element of the flexible array that a record ends in, even within its last field, and where that array begins. */
function tailOf(type: Type, start = 0): [element: Type, start: number] | undefined {
  if (type instanceof FlexibleType) return [type.element, start];
  const last = type.kind === 'record' ? [...(type as RecordType).fields.values()].at(-1) : undefined;
  return last && tailOf(last.type, start + last.offset);
}

/** Pointers in a flexible array lie beyond their record, so they are not among its own pointer slots. */
function exposingTail(type: RecordType, create: CompiledRecord['at']): CompiledRecord['at'] {
  const [element, start = 0] = tailOf(type) ?? [];
  if (!element?.pointerSlots.length) return create;
  return (region, offset) => {
    expose(region, offset + start, element);
    return create(region, offset);
  };
}

function isFlat(type: Type): boolean {
  if (type.kind !== 'record') return type.kind === 'scalar';
  return [...(type as RecordType).fields.values()].every((field) => isFlat(field.type));
}

function instanceToJSON(this: Instance): unknown {
  return this[TARGET].complete ? plainRecord(this, AS_JSON) : plainAddress(this, AS_JSON);
}

function instanceTag(this: Instance): string | undefined {
  if (!(REGION in this)) return undefined;
  // A plain pointer into C's memory may dangle, and a comparison must not crash on it.
  const isReadable = this[REGION].kind !== 'open' || 'ownership' in this[REGION];
  try {
    return isReadable && this[TARGET].complete
      ? `${this[TARGET].name} ${contentsTag(this)}`
      : addressTag(this);
  } catch {
    return addressTag(this);
  }
}

type Inspect = (value: unknown, options: object) => string;

function inspectInstance(this: Instance, depth: number, options: object, inspect: Inspect): string {
  const type = this[TARGET];
  const brief = `${type.name}(${showAddress(this)})`;
  if (!type.complete || depth < 0) return brief;
  try {
    const shown = [...type.fields.values()].filter((field) => !field.alias);
    const entries = shown.map(({ name, type: { kind } }) => {
      const value = this[name];
      // A pointer may dangle, or be one reading of a union, so it is never followed.
      if (kind !== 'pointer' || value === null) return [name, value];
      const pointer = value as TypedPlace;
      return [name, { [INSPECT]: () => `Ptr(${pointer[TARGET].pointerName} ${showAddress(pointer)})` }];
    });
    return `${type.name} ${inspect(Object.fromEntries(entries), { ...options, depth })}`;
  } catch {
    return brief;
  }
}
