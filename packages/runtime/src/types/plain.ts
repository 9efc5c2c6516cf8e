// An instance's fields are accessors over memory, which JSON, spreading and deep comparisons do not see. These give
// its contents as plain data. A pointer may dangle, or be one reading of a union, so it is never followed.
import { OFFSET, REGION, TARGET } from '../abi/keys.js';
import { unsignedAddress } from '../memory/address.js';
import { addressAt, type Place } from '../memory/region.js';
import type { TypedPlace } from './ptr.js';
import type { Type } from './type.js';

/** Where the forms differ: what becomes of an address, and of a bigint. */
export interface PlainForm {
  address(address: bigint): unknown;
  bigint(value: bigint): unknown;
  /** Of a C++ `map` or `set`. */
  collection(value: Map<unknown, unknown> | Set<unknown>): unknown;
}

export const AS_DATA: PlainForm = {
  address: (address) => address,
  bigint: (value) => value,
  collection: (value) => value,
};

export const AS_JSON: PlainForm = {
  address: (address) => `0x${address.toString(16)}`,
  bigint: String,
  collection: (value) => [...value],
};

interface PlainField {
  readonly name: string;
  readonly type: Type;
  readonly alias: boolean;
}

interface Rows {
  readonly element: Type;
  readonly dimensions: readonly number[];
}

export function plainAddress(pointer: unknown, form: PlainForm): unknown {
  if (pointer === null) return null;
  const { [REGION]: region, [OFFSET]: offset } = pointer as Place;
  // Jest prints a deep copy, whose region has a view but no methods that work.
  const address = region.view.origin + offset;
  return form.address(unsignedAddress(Number.isNaN(address) ? addressAt(pointer as Place) : address));
}

/** A string, unless that would lose something: bytes after the first NUL, or ones that are not valid text. */
function plainText(units: readonly number[], size: number): string | readonly number[] {
  const length = units.includes(0) ? units.indexOf(0) : units.length;
  if (units.some((unit, index) => index > length && unit !== 0)) return units;
  const used = units.slice(0, length);
  const text =
    size === 1
      ? Buffer.from(used).toString()
      : used.map((unit) => (unit >>> 0 <= 0x10ffff ? String.fromCodePoint(unit) : '\ufffd')).join('');
  return text.includes('\ufffd') ? units : text;
}

function plainRows(rows: unknown[], { element, dimensions }: Rows, form: PlainForm): unknown {
  const [, ...inner] = dimensions;
  if (inner.length > 0)
    return rows.map((row) => plainRows(row as unknown[], { element, dimensions: inner }, form));
  const { name, characterSize = 0 } = element;
  if (name === 'char' || characterSize > 1) return plainText(rows as number[], characterSize);
  return rows.map((value) => plainValue(element, value, form));
}

/** Nothing for what has no value to copy: a flexible array or a `va_list`. */
export function plainValue(type: Type, value: unknown, form: PlainForm): unknown {
  if (type.kind === 'pointer') return plainAddress(value, form);
  if (type.kind === 'record') return plainRecord(value as TypedPlace<Type>, form);
  if (type.kind === 'array')
    return plainRows((value as { toArray(): unknown[] }).toArray(), type as unknown as Rows, form);
  if (type.kind !== 'scalar') return undefined;
  return typeof value === 'bigint' ? form.bigint(value) : value;
}

/** Defined and not assigned, since a field may be called `__proto__`. */
export function addField(plain: object, name: string, value: unknown, enumerable = true): void {
  if (value !== undefined)
    Object.defineProperty(plain, name, { value, enumerable, writable: true, configurable: true });
}

export function plainRecord(instance: TypedPlace<Type>, form: PlainForm): object {
  const { fields } = instance[TARGET] as unknown as { fields: ReadonlyMap<string, PlainField> };
  const plain = {};
  for (const { name, type, alias } of fields.values())
    addField(plain, name, plainValue(type, Reflect.get(instance, name), form), !alias);
  return plain;
}

const exactNumbers = (_: string, value: unknown): unknown =>
  typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;

/**
 * For `Symbol.toStringTag`. Every deep comparison takes objects with different tags for unequal, and the loose ones
 * look at nothing else that an instance has, so without this they would take any two for equal.
 */
export function contentsTag(instance: TypedPlace<Type>): string {
  return JSON.stringify(plainRecord(instance, AS_JSON), exactNumbers);
}
