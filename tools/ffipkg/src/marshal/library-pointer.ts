// An object in a template that the recipe's `classes` calls a smart pointer.
import type { SmartPointer } from '../recipe/recipe.js';
import type { Kind } from './marshaller.js';
import { objectOf } from './object.js';
import { codecOf, written } from './spelling.js';
import { uniqueOf } from './unique-pointer.js';

export const libraryPointer: Kind = (type, direction, context) => {
  if (type.kind !== 'standard' || !type.isSmartPointer) return undefined;
  const { as } = context.smartPointers.get(type.template) as SmartPointer;
  const [target] = type.args;
  if (target?.kind !== 'class') return undefined;
  if (as === 'unique_ptr') return uniqueOf({ type, direction, context }, target);
  const access = `ffipkg_pointer_${[...context.smartPointers.keys()].indexOf(type.template)}`;
  const isIntrusive = as === 'intrusive_ptr';
  const codec = codecOf(isIntrusive ? 'intrusive' : 'library_shared', type.spelling, written(target), access);
  return {
    ...objectOf(context, target, 'smart pointer', isIntrusive ? 'intrusive' : 'shared', codec),
    header: 'library-pointer.hpp',
    isIntrusive,
  };
};

/** Defines how the codecs get at the object, and make a pointer to one. */
export function pointerAccess({ toJs, fromJs }: SmartPointer, number: number): string {
  return `struct ffipkg_pointer_${number} {
  template <class Pointer> static auto address(const Pointer &value) { return ${toJs ?? 'value.get()'}; }
  template <class Pointer, class Object> static Pointer make(Object *value) { return ${fromJs ?? 'Pointer(value)'}; }
};`;
}
