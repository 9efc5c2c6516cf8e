// How a generated package writes the types in a C++ signature.
import type { ObjectRules, Rules } from '../../abi/descriptors.js';
import { vaList as vaListType } from '../../calls/va-list.js';
import type { CharacterSize } from '../../memory/text.js';
import { CopyCodec, PointerCodec, ScalarCodec, VaListCodec, VoidCodec } from '../codecs/c.js';
import type { Codec } from '../codecs/codec.js';
import { ElementsCodec } from '../codecs/elements.js';
import { ExtrasCodec } from '../codecs/extras.js';
import { FunctionCodec } from '../codecs/function.js';
import { PointersCodec } from '../codecs/object-pointers.js';
import { ReferenceCodec, TemporaryCodec, ValueCodec } from '../codecs/objects.js';
import { ArrayParameterCodec, OutCodec } from '../codecs/out.js';
import { type Collection, PackedCodec, SequenceCodec } from '../codecs/sequences.js';
import { SharedCodec, UniqueCodec } from '../codecs/smart-pointers.js';
import { TextCodec } from '../codecs/text.js';
import { MaybeCodec, NullCodec, TupleCodec } from '../codecs/values.js';

export const nothing: Codec = /* @__PURE__ */ new VoidCodec();
export const nullPointer: Codec = /* @__PURE__ */ new NullCodec();
export const vaList: Codec = /* @__PURE__ */ new VaListCodec(vaListType);
export const extras: Codec = /* @__PURE__ */ new ExtrasCodec();

export const scalar = (type: unknown, enumName?: string, rules?: Rules): Codec =>
  new ScalarCodec(type, enumName, rules);
export const address = (pointer: unknown, rules: Rules = {}): Codec => new PointerCodec(pointer, rules);
export const copy = (type: unknown): Codec => new CopyCodec(type);

export const pointer = (type: unknown, rules: ObjectRules = {}): Codec =>
  new (rules.nonnull && !rules.elements ? ReferenceCodec : ElementsCodec)(type, rules);
export const temporary = (type: unknown, rules: ObjectRules = {}): Codec =>
  new TemporaryCodec(type, { ...rules, nonnull: true });
export const value = (type: unknown, rules: ObjectRules = {}): Codec =>
  new ValueCodec(type, { ...rules, nonnull: true });
export const unique = (type: unknown, rules: ObjectRules = {}): Codec => new UniqueCodec(type, rules, true);
export const owned = (type: unknown, rules: ObjectRules = {}): Codec => new UniqueCodec(type, rules, false);
export const shared = (type: unknown, rules: ObjectRules = {}): Codec => new SharedCodec(type, rules);
export const pointers = (element: Codec, isNullable: boolean, isWritten: boolean): Codec =>
  new PointersCodec(element as ReferenceCodec, isNullable, isWritten);

export const text = (name: string, size: CharacterSize = 1): Codec => new TextCodec(name, size, false);
export const bytes = (name: string): Codec => new TextCodec(name, 1, true);
export const sequence = (name: string, element: Codec, collection: Collection, length?: number): Codec =>
  new SequenceCodec(name, element, collection, length);
export const packed = (name: string, element: Codec): Codec => new PackedCodec(name, element as ScalarCodec);
export const tuple = (name: string, ...parts: Codec[]): Codec => new TupleCodec(name, parts);
export const optional = (name: string, inner: Codec): Codec => new MaybeCodec(name, inner, undefined);
export const nullable = (name: string, inner: Codec, rules?: Rules): Codec =>
  new MaybeCodec(name, inner, null, rules);
export const out = (name: string, inner: Codec, isNullable: boolean): Codec =>
  new OutCodec(name, inner, isNullable);
export const arrayParameter = (...args: ConstructorParameters<typeof ArrayParameterCodec>): Codec =>
  new ArrayParameterCodec(...args);
export const callback = (name: string, result: Codec, ...parameters: Codec[]): Codec =>
  new FunctionCodec(name, result, parameters);
