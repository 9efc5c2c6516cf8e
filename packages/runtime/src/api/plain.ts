import type { FixedStorableArray } from '@ffipkg/static-array';
import { TARGET } from '../abi/keys.js';
import { at, mismatch } from '../base/errors.js';
import { addressAt } from '../memory/region.js';
import { asPointer } from '../types/locate.js';
import { AS_DATA, plainRecord } from '../types/plain.js';
import type { CFunction, Pointer, RecordId } from '../types/public.js';
import { incompleteError } from '../types/type.js';

type Composite = Pointer<RecordId | 'object'>;

/** Whether a member is a field that has a value. Methods and flexible arrays are not. */
type IsField<Key, Value> = Key extends symbol | `@${string}`
  ? false
  : null extends Value
    ? true
    : [Value] extends [Composite | Pointer<'function'>]
      ? true
      : [Value] extends [CFunction | Pointer]
        ? false
        : true;

type Rows<Row, Dimensions> = Dimensions extends readonly [number, number, ...infer Inner]
  ? Rows<Row, [number, ...Inner]>[]
  : Row;

type PlainRow<Element, Lane> = Lane extends `float${string}` | `${'u' | ''}int64`
  ? PlainValue<Element>[]
  : [Element] extends [number]
    ? number[] | string
    : PlainValue<Element>[];

/** A pointer field has `null` in its type, and a nested record does not. */
type PlainValue<Value> = null extends Value
  ? NonNullable<Value> extends Pointer
    ? bigint | null
    : Value
  : Value extends Pointer<'function'>
    ? bigint | null
    : Value extends FixedStorableArray<infer Element, infer Dimensions, infer _, infer Lane>
      ? Rows<PlainRow<Element, Lane>, Dimensions>
      : Value extends Composite
        ? Plain<Value>
        : Value extends ReadonlyMap<infer Key, infer Element>
          ? Map<PlainValue<Key>, PlainValue<Element>>
          : Value extends ReadonlySet<infer Element>
            ? Set<PlainValue<Element>>
            : Value extends readonly unknown[]
              ? { -readonly [Index in keyof Value]: PlainValue<Value[Index]> }
              : Value;

/** What `toPlain` makes of a record or a C++ object. */
export type Plain<I> = {
  -readonly [Key in keyof I as IsField<Key, I[Key]> extends true ? Key : never]: PlainValue<I[Key]>;
};

/**
 * A deep copy of the fields of a record or a C++ object, as plain data to compare, store or send. A pointer
 * becomes its address, and is not followed.
 */
export function toPlain<I extends Composite>(instance: I): Plain<I>;
export function toPlain<I extends Composite>(instance: I | null): Plain<I> | null;
export function toPlain(instance: Composite | null): unknown {
  if (instance === null) return null;
  const pointer = asPointer(instance);
  const type = pointer?.[TARGET];
  try {
    if (pointer) addressAt(pointer);
    if (pointer && type?.behaviour?.plain) return type.behaviour.plain(pointer, AS_DATA);
    if (!pointer || type?.kind !== 'record') {
      const cure = type?.behaviour && 'its package is too old for this, so generate that again';
      throw mismatch('an instance of a record or of a C++ class', instance, cure);
    }
    if (!type.complete) throw incompleteError(type);
    return plainRecord(pointer, AS_DATA);
  } catch (error) {
    throw at('toPlain()', error);
  }
}
