// How a generated package writes the types in a C++ signature.
import type { ObjectRules, Rules } from '../../abi/descriptors.js';
import { vaList as vaListType } from '../../calls/va-list.js';
import type { CharacterSize } from '../../memory/text.js';
import { BitsetCodec } from '../codecs/bitset.js';
import { CopyCodec, PointerCodec, ScalarCodec, VaListCodec, VoidCodec } from '../codecs/c.js';
import { DateCodec, DurationCodec } from '../codecs/chrono.js';
import type { Codec } from '../codecs/codec.js';
import { ComplexCodec } from '../codecs/complex.js';
import { ElementsCodec } from '../codecs/elements.js';
import { ErrorCodeCodec } from '../codecs/error-code.js';
import { ExpectedCodec } from '../codecs/expected.js';
import { ExtrasCodec } from '../codecs/extras.js';
import { FunctionCodec } from '../codecs/function.js';
import { FutureCodec } from '../codecs/future.js';
import { PointersCodec } from '../codecs/object-pointers.js';
import { ReferenceCodec, TemporaryCodec, ValueCodec } from '../codecs/objects.js';
import { OrderingCodec } from '../codecs/ordering.js';
import { ArrayParameterCodec, OutCodec } from '../codecs/out.js';
import { RangeCodec } from '../codecs/range.js';
import { type Collection, PackedCodec, SequenceCodec } from '../codecs/sequences.js';
import { IntrusiveCodec, SharedCodec, UniqueCodec, WeakCodec } from '../codecs/smart-pointers.js';
import { CopiedSpanCodec, SpanCodec } from '../codecs/span.js';
import { InputStreamCodec, OutputStreamCodec } from '../codecs/streams.js';
import { OtherTextCodec, TextCodec } from '../codecs/text.js';
import { UnicodePointerCodec } from '../codecs/unicode-pointer.js';
import { MaybeCodec, NullCodec, TupleCodec } from '../codecs/values.js';
import { MonostateCodec, VariantCodec } from '../codecs/variant.js';

export const nothing: Codec = /* @__PURE__ */ new VoidCodec();
export const nullPointer: Codec = /* @__PURE__ */ new NullCodec();
export const monostate: Codec = /* @__PURE__ */ new MonostateCodec();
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
export const weak = (type: unknown, rules: ObjectRules = {}): Codec => new WeakCodec(type, rules);
export const intrusive = (type: unknown, rules: ObjectRules = {}): Codec => new IntrusiveCodec(type, rules);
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

export const span = (...args: ConstructorParameters<typeof SpanCodec>): Codec => new SpanCodec(...args);
export const copiedSpan = (...args: ConstructorParameters<typeof CopiedSpanCodec>): Codec =>
  new CopiedSpanCodec(...args);
export const variant = (name: string, ...alternatives: Codec[]): Codec =>
  new VariantCodec(name, alternatives);
export const expected = (...args: ConstructorParameters<typeof ExpectedCodec>): Codec =>
  new ExpectedCodec(...args);
export const duration = (...args: ConstructorParameters<typeof DurationCodec>): Codec =>
  new DurationCodec(...args);
export const date = (...args: ConstructorParameters<typeof DateCodec>): Codec => new DateCodec(...args);
export const otherText = (name: string, size: CharacterSize): Codec => new OtherTextCodec(name, size, false);
export const unicodePointer = (pointer: unknown, rules: Rules = {}): Codec =>
  new UnicodePointerCodec(pointer, rules);
export const complex = (name: string, part: Codec): Codec => new ComplexCodec(name, part);
export const bitset = (name: string, width: number): Codec => new BitsetCodec(name, width);
export const errorCode = (name: string): Codec => new ErrorCodeCodec(name);
export const ordering = (name: string, isPartial: boolean): Codec => new OrderingCodec(name, isPartial);
export const future = (name: string, value: Codec): Codec => new FutureCodec(name, value);
export const istream = (name: string, isNullable: boolean): Codec => new InputStreamCodec(name, isNullable);
export const ostream = (name: string, isNullable: boolean): Codec => new OutputStreamCodec(name, isNullable);
export const range = (name: string, element: Codec): Codec => new RangeCodec(name, element);
