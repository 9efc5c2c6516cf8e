// How a generated package declares its types. These run at import, so each does as little as it can.

import type { FieldSpec, RecordLayout, Rules, SignatureSpec } from '../abi/descriptors.js';
import { TYPE } from '../abi/keys.js';
import { FunctionType } from '../calls/function-type.js';
import { Annotated } from '../calls/signature.js';
import { arrayOf, pointerTo } from '../types/derived.js';
import { bitfieldOf, type Field, FlexibleType } from '../types/fields.js';
import { char, complexOf, wchar_t } from '../types/primitives.js';
import { createRecordClass } from '../types/record-class.js';
import type { ScalarType } from '../types/scalar.js';
import { type Type, VoidType } from '../types/type.js';
import { typeOf } from '../types/type-of.js';

export function record(
  name: string,
  layout: RecordLayout,
  fields: () => Readonly<Record<string, FieldSpec>>,
): object {
  const { size, alignment, tag = name, transparent, positional = Number.POSITIVE_INFINITY } = layout;
  const define = (): Field[] =>
    Object.entries(fields()).map(([field, [offset, spec, traits = {}]], index) => {
      const { bit = 0, width, alias = false } = traits;
      const declared = typeOf(spec, field);
      const type = width === undefined ? declared : bitfieldOf(declared, bit, width);
      return { name: field, offset, type, alias, positional: !alias && index < positional };
    });
  return createRecordClass({ name, tag, size, alignment, transparent, fields: define });
}

export function opaque(name: string, tag: string = name): object {
  return createRecordClass({ name, tag });
}

/** An integer type that is also an object of its members. */
export function enumeration(integer: Type, members: object): object {
  const { size, alignment, lane } = integer;
  const storable = {
    size,
    alignment,
    lane,
    peek: integer.peek.bind(integer),
    poke: integer.poke.bind(integer),
  };
  for (const [key, value] of Object.entries(storable)) {
    if (!Object.hasOwn(members, key)) Object.defineProperty(members, key, { value });
  }
  return Object.freeze(Object.defineProperty(members, TYPE, { value: integer }));
}

export function pointer(target: unknown): Type {
  return pointerTo(target, true);
}

export function constPointer(target: unknown): Type {
  return pointerTo(target, false);
}

export function array(element: unknown, ...dimensions: number[]): Type {
  return arrayOf(element, dimensions);
}

export function vector(element: unknown, length: number, alignment: number): Type {
  return arrayOf(element, [length], alignment);
}

export function flexible(element: unknown): Type {
  return new FlexibleType(typeOf(element, 'a flexible array'));
}

/** A typedef of an integer that the library uses for truth values. */
export function boolean(integer: ScalarType): Type {
  return integer.asBoolean;
}

export function complex(part: Type): Type {
  return complexOf(part);
}

/** A type that only pointers can refer to, since JavaScript has no value for it. */
export function unknown(spelling: string): Type {
  return new VoidType(spelling);
}

/** A typedef with an alignment of its own. */
export function aligned(target: object, alignment: number): object {
  return createAligned(target, typeOf(target, 'a typedef'), alignment);
}

function createAligned(target: object, type: Type, alignment: number): object {
  // A proxy, since an object that merely inherits from a type cannot reach its private fields.
  const realigned: Type = new Proxy(type, {
    get(original, key) {
      if (key === 'alignment') return alignment;
      if (key === TYPE) return realigned;
      const value = Reflect.get(original, key);
      return typeof value === 'function' ? value.bind(original) : value;
    },
  });
  if (typeof target !== 'function') return realigned;
  return Object.assign(class extends (target as ObjectConstructor) {}, { [TYPE]: realigned });
}

export function signature(label: string, define: () => SignatureSpec): Type {
  return new FunctionType(label, define);
}

export function ruled(type: unknown, rules: Rules): Annotated {
  return new Annotated(type, rules);
}

export function nonnull(type: unknown): Annotated {
  return new Annotated(type, { nonnull: true });
}

/** The results `const char *` and `const wchar_t *`. */
export const string: Annotated = /* @__PURE__ */ ruled(/* @__PURE__ */ constPointer(char), { string: true });
export const wideString: Annotated = /* @__PURE__ */ ruled(/* @__PURE__ */ constPointer(wchar_t), {
  string: true,
});
