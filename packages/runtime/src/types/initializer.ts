import { shared } from '../abi/shared.js';
import type { Region } from '../memory/region.js';
import type { Field } from './fields.js';

/** The values of macros such as `{ 0, { 1, 2 } }`, each of which fits any record of its shape. */
const initializers = shared('initializers', () => new WeakSet<object>());

export function createInitializer(values: unknown[]): readonly unknown[] {
  initializers.add(values);
  return Object.freeze(values);
}

export const isInitializer = (value: unknown): value is readonly unknown[] =>
  initializers.has(value as object);

interface Initializable {
  readonly name: string;
  readonly fields: ReadonlyMap<string, Field>;
  storeField(field: Field, region: Region, offset: number, value: unknown): void;
}

function isZero(value: unknown): boolean {
  return value === 0 || value === null || (Array.isArray(value) && value.every(isZero));
}

/** Gives each value to the next field, as C does. The memory is zeroed, so zeros need no field. */
export function initializeInOrder(
  record: Initializable,
  region: Region,
  offset: number,
  values: readonly unknown[],
): void {
  const fields = [...record.fields.values()].filter((field) => field.positional);
  for (const [index, value] of values.entries()) {
    const field = fields[index];
    if (values.slice(index).every(isZero)) return;
    const isAggregate = field?.type.kind === 'record' || field?.type.kind === 'array';
    if (!field || (isAggregate && typeof value !== 'object' && typeof value !== 'string')) {
      throw new TypeError(
        `this initialiser does not have the shape of a ${record.name}; give the macro that type in the recipe`,
      );
    }
    if (!isZero(value))
      record.storeField(field, region, offset, field.type.id === 'bool' ? Boolean(value) : value);
  }
}
