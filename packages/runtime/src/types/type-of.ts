import type { Storable } from '@ffipkg/storable';
import { TYPE } from '../abi/keys.js';
import { at, mismatch } from '../base/errors.js';
import { CustomType } from './scalar.js';
import { Type } from './type.js';

const customTypes = new WeakMap<object, Type>();

/** The `Type` behind what a user or a generated package passes as a C type. */
export function typeOf(value: unknown, place: string): Type {
  if (value instanceof Type) return value;
  return (value as { [TYPE]?: Type } | null | undefined)?.[TYPE] ?? customTypeOf(value, place);
}

function customTypeOf(value: unknown, place: string): Type {
  const storable = value as Storable<unknown, never> | null | undefined;
  if (typeof storable?.peek !== 'function' || typeof storable.size !== 'number') {
    throw at(place, mismatch('a C type, such as c.int, a record class or a typedef', value));
  }
  let type = customTypes.get(storable);
  if (!type) {
    type = new CustomType(storable);
    customTypes.set(storable, type);
  }
  return type;
}
