// A C++ object's public fields as plain data, in the way that types/plain.ts has it for records.
import { REGION, TARGET } from '../../abi/keys.js';
import { addressAt } from '../../memory/region.js';
import { asPointer } from '../../types/locate.js';
import { addField, type PlainForm, plainAddress, plainRecord, plainValue } from '../../types/plain.js';
import type { TypedPlace } from '../../types/ptr.js';
import type { Type } from '../../types/type.js';
import { typeOf } from '../../types/type-of.js';
import { asManaged } from './regions.js';

/** What the plain form needs of a field's description. */
export type FieldKinds = ReadonlyMap<string, () => { readonly type?: unknown; readonly points?: boolean }>;

/** Whether an object is a copy that was made for us, and not one that the field merely leads to. */
function isCopy({ [REGION]: region }: TypedPlace): boolean {
  const managed = asManaged(region);
  return managed ? !managed.peer && !managed.life.isShared : region.kind === 'collected';
}

/** `isPart` where an object is known to belong to the field. `path` has the objects that this lies in. */
function plainOf(value: unknown, isPart: boolean, form: PlainForm, path: readonly string[]): unknown {
  const inner = (element: unknown): unknown => plainOf(element, false, form, path);
  if (typeof value === 'bigint') return form.bigint(value);
  if (typeof value === 'function') return TARGET in value ? plainAddress(value, form) : undefined;
  if (Array.isArray(value))
    return value.map((element) => plainOf(element, isPart && Object.isFrozen(value), form, path));
  if (value instanceof Set) return form.collection(new Set([...value].map(inner)));
  if (value instanceof Map)
    return form.collection(new Map([...value].map(([key, element]) => [inner(key), inner(element)])));
  const pointer = asPointer(value);
  if (!pointer) return value;
  const isShared = asManaged(pointer[REGION])?.life.isShared;
  if ((!isPart && !isCopy(pointer)) || isShared || path.includes(keyOf(pointer)))
    return plainAddress(pointer, form);
  const type = pointer[TARGET];
  if (type.kind === 'record') return plainRecord(pointer, form);
  return 'fieldKinds' in type ? plainObject(pointer, form, path) : plainAddress(pointer, form);
}

const keyOf = (object: TypedPlace<Type>): string => `${addressAt(object)} ${object[TARGET].id}`;

export function plainObject(
  object: TypedPlace<Type>,
  form: PlainForm,
  outer: readonly string[] = [],
): object {
  const { fieldKinds } = object[TARGET] as Type & { fieldKinds: FieldKinds };
  const path = [...outer, keyOf(object)];
  const plain = {};
  for (const [name, describe] of fieldKinds) {
    const { type: declared, points } = describe();
    const type = declared === undefined ? undefined : typeOf(declared, name);
    const value = Reflect.get(object, name);
    const isC = type !== undefined && !type.behaviour;
    const isAddress = !type && points && asPointer(value) !== undefined;
    if (isAddress) addField(plain, name, plainAddress(value, form));
    else addField(plain, name, isC ? plainValue(type, value, form) : plainOf(value, true, form, path));
  }
  return plain;
}
