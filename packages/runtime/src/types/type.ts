import type { Storable } from '@ffipkg/storable';
import { INSPECT, OFFSET, REGION, TYPE } from '../abi/keys.js';
import type { TypeAbi } from '../abi/members.js';
import type { Native } from '../backend/functions.js';
import { type Address, normalizeAddress } from '../memory/address.js';
import { placeInView } from '../memory/buffers.js';
import type { Region } from '../memory/region.js';
import type { CharacterSize } from '../memory/text.js';
import { offsetIn, reach, regionAt } from '../memory/windows.js';
import { createPtr, type TypedPlace } from './ptr.js';

export type Lane = NonNullable<Storable<unknown>['lane']>;

/** Source text for the fast path. Each does for the common values what the methods of `Type` do in full. */
export interface FastAccess {
  /** An expression that is true where `value` needs no conversion and no further check. */
  accepts(value: string): string;
  read?(view: string, offset: string): string;
  write?(view: string, offset: string, value: string): string;
}

/** What `cast`, `constCast` and `own` mean for the objects of a C++ class. */
export interface ObjectBehaviour {
  /** To this class. Undefined for a pointer that is no C++ object. */
  cast(pointer: TypedPlace<Type>): TypedPlace | null | undefined;
  constCast(pointer: TypedPlace<Type>): TypedPlace;
  own(pointer: TypedPlace<Type>, destroy: ((pointer: never) => unknown) | undefined, parent?: Region): void;
  /** The address of a field. The first release lacks it. */
  pointerTo?(pointer: TypedPlace<Type>, field: string): TypedPlace;
  /** Its public fields as plain data, in one of the forms of plain.ts. The first release lacks it. */
  plain?(pointer: TypedPlace<Type>, form: object): object;
}

const NO_SLOTS: readonly number[] = [];
const NO_TYPES: readonly Type[] = [];

/** A C type at run time. */
export abstract class Type implements TypeAbi {
  abstract readonly kind:
    | 'void'
    | 'scalar'
    | 'pointer'
    | 'array'
    | 'record'
    | 'function'
    | 'vaList'
    | 'custom';
  /** As C spells it. */
  abstract readonly name: string;
  /** Pointers to types with the same id pass for each other. */
  abstract readonly id: string;
  abstract readonly size: number;
  abstract readonly alignment: number;
  declare readonly lane?: Lane | undefined;
  /** Present for a type that strings are made of. */
  declare readonly characterSize?: CharacterSize | undefined;
  /** Present for a type that koffi passes as C would. The others go through the gateway. */
  declare readonly native?: Native | undefined;
  declare readonly shortcuts?: FastAccess | undefined;
  declare readonly behaviour?: ObjectBehaviour | undefined;
  /** The fast path of `cast` to this type. Undefined for a value that is no live pointer. */
  declare readonly '@recast'?: (value: unknown) => TypedPlace | undefined;
  /** Addresses that stand for one particular object, such as `MAP_FAILED`. */
  markers: Map<Address, TypedPlace> | undefined = undefined;

  get [TYPE](): Type {
    return this;
  }

  /** Whether there can be a value of it in memory. */
  get complete(): boolean {
    return true;
  }

  get pointerName(): string {
    return this.name.endsWith('*') ? `${this.name}*` : `${this.name} *`;
  }

  /** The offsets at which a value of it has pointers. */
  get pointerSlots(): readonly number[] {
    return NO_SLOTS;
  }

  /** The value at a position. For a record or an array it is live. */
  abstract load(region: Region, offset: number): unknown;

  /** Writes a value, or throws and writes nothing. */
  abstract store(region: Region, offset: number, value: unknown): void;

  /** As `store`, into zeroed memory that nobody sees yet. */
  initialize(region: Region, offset: number, value: unknown): void {
    this.store(region, offset, value);
  }

  /** The value of a pointer to this type. */
  at(region: Region, offset: number): TypedPlace {
    return createPtr(region, offset, this);
  }

  /** The value of a pointer to this type, for an address that C gave. */
  atAddress(address: Address, writable: boolean): TypedPlace | null {
    if (address === 0) return null;
    const sentinel = this.markers?.get(address);
    if (sentinel !== undefined) return sentinel;
    const region = regionAt(address, this.size, writable);
    return this.at(region, offsetIn(region, address));
  }

  /** Gives an address an object of its own, which every result with that address then is. */
  sentinel(address: Address, create?: () => TypedPlace): TypedPlace | null {
    const normal = normalizeAddress(address);
    const pointer = create ? create() : this.atAddress(normal, true);
    if (pointer) this.markers = (this.markers ?? new Map()).set(normal, pointer);
    return pointer;
  }

  /** The records that lie at the start of one, at any depth. A pointer to it passes for a pointer to those. */
  get firstMembers(): readonly Type[] {
    return NO_TYPES;
  }

  /** Whether a pointer to `other` passes for a pointer to this. */
  matches(other: Type): boolean {
    return other.id === this.id;
  }

  peek(view: DataView, offset = 0): unknown {
    const first = placeInView(view, offset);
    const place = reach(first[REGION], first[OFFSET], this.size);
    return this.load(place[REGION], place[OFFSET]);
  }

  poke(view: DataView, offset: number, value: unknown): void {
    const first = placeInView(view, offset);
    const place = reach(first[REGION], first[OFFSET], this.size);
    this.store(place[REGION], place[OFFSET], value);
  }

  [INSPECT](): string {
    return `[C type ${this.name}]`;
  }
}

/** `void`, a function, or a type that we cannot represent: only pointers to it exist. */
export abstract class IncompleteType extends Type {
  readonly size: number = 0;
  readonly alignment: number = 1;

  override get complete(): boolean {
    return false;
  }

  load(): never {
    throw incompleteError(this);
  }

  store(): never {
    throw incompleteError(this);
  }
}

export function incompleteError(type: Type): TypeError {
  return new TypeError(
    `the contents of a ${type.pointerName} are unknown; cast(pointer, T) gives a pointer to a type that is known`,
  );
}

export class VoidType extends IncompleteType {
  readonly kind = 'void';
  readonly name: string;
  readonly id = 'void';
  override readonly native = 'void';

  constructor(name = 'void') {
    super();
    this.name = name;
  }

  override matches(): boolean {
    return true;
  }
}
