import type { Storable } from '@ffipkg/storable';
import type { ScalarTypeAbi } from '../abi/members.js';
import type { Native } from '../backend/functions.js';
import type { Region } from '../memory/region.js';
import { type CharacterSize, encodedLength, lengthUpToNul, readText, writeText } from '../memory/text.js';
import type { TypedPlace } from './ptr.js';
import { compilePtr } from './ptr-compiler.js';
import { type FastAccess, Type } from './type.js';

export interface ScalarTraits {
  readonly id: string;
  readonly native?: Native;
  readonly shortcuts?: FastAccess;
  readonly characterSize?: CharacterSize;
  /** Applied to a value on its way into C, before it is checked. */
  readonly adjust?: (value: unknown) => unknown;
}

const staging = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(16));

/** A type that holds no pointer, and whose values are copies. Its Storable does the work and the checks. */
export class ScalarType extends Type implements ScalarTypeAbi {
  readonly kind: 'scalar' | 'custom' = 'scalar';
  readonly name: string;
  readonly id: string;
  readonly size: number;
  readonly alignment: number;
  override readonly lane: Type['lane'];
  override readonly native: Native | undefined;
  override readonly shortcuts: FastAccess | undefined;
  override readonly characterSize: CharacterSize | undefined;
  readonly storable: Storable<unknown>;
  readonly adjust: ((value: unknown) => unknown) | undefined;
  #asBoolean: ScalarType | undefined;

  constructor(name: string, storable: Storable<unknown, never>, traits: ScalarTraits) {
    super();
    this.name = name;
    this.id = traits.id;
    this.size = storable.size;
    this.alignment = storable.alignment;
    this.lane = storable.lane;
    this.native = traits.native;
    this.shortcuts = traits.shortcuts;
    this.characterSize = traits.characterSize;
    this.storable = storable as Storable<unknown>;
    this.adjust = traits.adjust;
  }

  /** On first use, this is hidden by what makes the type's own class of pointer. */
  override at(region: Region, offset: number): TypedPlace {
    Object.assign(this, compilePtr(this) ?? { at: super.at });
    return this.at(region, offset);
  }

  load(region: Region, offset: number): unknown {
    return this.storable.peek(region.view, offset);
  }

  store(region: Region, offset: number, value: unknown): void {
    this.poke(region.view, offset, value);
  }

  override peek(view: DataView, offset = 0): unknown {
    return this.storable.peek(view, offset);
  }

  override poke(view: DataView, offset: number, value: unknown): void {
    this.storable.poke(view, offset, this.adjust ? this.adjust(value) : value);
  }

  /** The same integer, for which `true` and `false` pass too. */
  get asBoolean(): ScalarType {
    const { name, storable, id, native, shortcuts, characterSize, adjust = (value: unknown) => value } = this;
    this.#asBoolean ??= new (this.constructor as typeof ScalarType)(name, storable, {
      ...{ id, native, shortcuts, characterSize },
      adjust: (value) => (typeof value === 'boolean' ? Number(value) : adjust(value)),
    });
    return this.#asBoolean;
  }

  /** The value as C would hold it. Throws where it does not fit, which koffi would let pass. */
  checked(value: unknown): unknown {
    this.poke(staging, 0, value);
    return this.peek(staging, 0);
  }
}

/** A type that strings are made of. The array packages call these two methods. */
export class CharacterType extends ScalarType {
  declare readonly characterSize: CharacterSize;

  decodeText(view: DataView, offset: number, length: number): string {
    return readText(
      view,
      offset,
      lengthUpToNul(view, offset, length, this.characterSize),
      this.characterSize,
    );
  }

  encodeText(view: DataView, offset: number, length: number, text: string): void {
    const needed = encodedLength(text, this.characterSize) + 1;
    if (needed > length) {
      throw new RangeError(
        `this string needs ${needed} characters with its NUL, and ${this.name}[${length}] is too short`,
      );
    }
    for (let i = needed - 1; i < length; i++) this.poke(view, offset + i * this.size, 0);
    writeText(view, offset, text, this.characterSize);
  }
}

/** A Storable of the user's own, as the target of a pointer. */
export class CustomType extends ScalarType {
  override readonly kind = 'custom';

  constructor(storable: Storable<unknown, never>) {
    const { lane, size } = storable;
    const isOneLane = lane !== undefined && size === Number(/\d+/.exec(lane)?.[0]) / 8;
    super(storable.name ?? 'storable', storable, { id: isOneLane ? idOfLane(lane) : 'storable' });
  }

  override matches(other: Type): boolean {
    return other.id === this.id && other.size === this.size;
  }

  override load(region: Region, offset: number): unknown {
    return this.storable.peek(region.show(), offset);
  }

  override store(region: Region, offset: number, value: unknown): void {
    this.storable.poke(region.show(), offset, value);
  }
}

/** C programs mix their three kinds of character freely, so pointers to them pass for each other. */
export function idOfLane(lane: string): string {
  return lane === 'int8' || lane === 'uint8' ? 'byte' : lane;
}
