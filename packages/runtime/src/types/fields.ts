import type { Storable } from '@ffipkg/storable';
import { bitsAt } from '@ffipkg/storable/internal';
import type { Region } from '../memory/region.js';
import { unsign32 } from './primitives.js';
import { ScalarType } from './scalar.js';
import { Type } from './type.js';

export interface Field {
  readonly name: string;
  readonly offset: number;
  readonly type: Type;
  /** A member macro: another name for something inside another field. */
  readonly alias: boolean;
  /** Whether a brace initialiser reaches it by its position. */
  readonly positional: boolean;
}

/** A bitfield of the given type, `shift` bits into the byte at its offset. */
export function bitfieldOf(base: Type, shift: number, width: number): Type {
  const name = `${base.name}:${width}`;
  const signed = (base.lane ?? base.id).startsWith('int');
  const bits = bitsAt(shift, width, signed);
  if (base.id !== 'bool') {
    const type = new ScalarType(name, bits, {
      id: name,
      ...(width === 32 && !signed && { adjust: unsign32 }),
    });
    return (base as ScalarType).adjust?.(true) === 1 ? type.asBoolean : type;
  }
  const flag: Storable<boolean, unknown> = {
    size: bits.size,
    alignment: 1,
    peek: (view, offset) => bits.peek(view, offset) !== 0,
    poke: (view, offset, value) => bits.poke(view, offset, (base as ScalarType).checked(value) ? 1 : 0),
  };
  return new ScalarType(name, flag, { id: name });
}

export const isBitfield = ({ kind, id }: Type): boolean => kind === 'scalar' && id.includes(':');

/** A flexible array member. Its value is a pointer to its first element. */
export class FlexibleType extends Type {
  readonly kind = 'custom';
  readonly size: number = 0;
  readonly alignment: number;
  readonly element: Type;

  constructor(element: Type) {
    super();
    this.alignment = element.alignment;
    this.element = element;
  }

  get name(): string {
    return `${this.element.name}[]`;
  }

  get id(): string {
    return `${this.element.id}[]`;
  }

  load(region: Region, offset: number): unknown {
    const fits = this.element.kind !== 'record' || offset + this.element.size <= region.end;
    return this.element.at(fits ? region : region.beyondEnd(), offset);
  }

  store(): never {
    throw new TypeError(
      'a flexible array has no length, so it cannot be assigned; set its elements one by one',
    );
  }
}
