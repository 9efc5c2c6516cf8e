// biome-ignore-all lint/complexity/noThisInStatic: the statics are inherited, and `this` is the record at hand.
import { type Storable, StorableArray } from '@ffipkg/storable';
import { TARGET, TYPE } from '../abi/keys.js';
import { requireCount } from '../base/errors.js';
import { allocateFor } from '../memory/heap.js';
import type { TypedPlace } from './ptr.js';
import { type RecordDefinition, RecordType } from './record.js';
import { incompleteError, type Type } from './type.js';

/** The statics that every record's class inherits. */
// biome-ignore lint/complexity/noStaticOnlyClass: subclasses are the record classes that users see.
class RecordClass {
  declare static [TYPE]: RecordType;
  /** What `new` does, in a C++ package. */
  declare static construct?: (init: unknown) => object;

  static get size(): number {
    return completeType(this).size;
  }

  static get alignment(): number {
    return completeType(this).alignment;
  }

  static [Symbol.hasInstance](value: unknown): boolean {
    const type = (value as Partial<TypedPlace<Type>> | null | undefined)?.[TARGET];
    return type?.kind === 'record' && this[TYPE].matches(type);
  }

  static offsetOf(field: string): number {
    return this[TYPE].field(field).offset;
  }

  static alloc(init?: unknown): unknown {
    const type = completeType(this);
    const region = allocateFor(type);
    if (init !== undefined) type.initialize(region, region.start, init);
    return type.at(region, region.start);
  }

  static array(length: number): unknown {
    const type = completeType(this);
    requireCount(length, `${type.name}.array()`);
    const region = allocateFor(type, length);
    return StorableArray.over(this as Storable<unknown>, region.show(), region.start, length);
  }

  static peek(view: DataView, offset?: number): unknown {
    return this[TYPE].peek(view, offset);
  }

  static poke(view: DataView, offset: number, value: unknown): void {
    this[TYPE].poke(view, offset, value);
  }
}

function completeType(Class: typeof RecordClass): RecordType {
  const type = Class[TYPE];
  if (!type.complete) throw incompleteError(type);
  return type;
}

export function createRecordClass(definition: RecordDefinition): object {
  const Class = class extends RecordClass {
    constructor(init?: unknown) {
      super();
      // biome-ignore lint/correctness/noConstructorReturn: in C++, `new` makes a plain struct too.
      if (Class.construct) return Class.construct(init) as never;
      throw new TypeError(`use ${definition.name}.alloc() to make a ${definition.name}`);
    }
  };
  Object.defineProperty(Class, 'name', { value: definition.name });
  Class[TYPE] = new RecordType(definition, Class.prototype);
  return Class;
}
