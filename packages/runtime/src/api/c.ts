import { at, mismatch, requireCount } from '../base/errors.js';
import { FunctionType } from '../calls/function-type.js';
import { vaList } from '../calls/va-list.js';
import { arrayOf, pointerTo } from '../types/derived.js';
import type { LaneOf } from '../types/lanes.js';
import * as primitives from '../types/primitives.js';
import type {
  ArrayType,
  Complex,
  CType,
  FunctionOf,
  Integer,
  Pointee,
  PointerType,
  VaList,
} from '../types/public.js';
import { typeOf } from '../types/type-of.js';

type Scalar<Value, In, Id extends string> = CType<Value, In, Id> & { readonly lane?: LaneOf<Id> };
type Int<Id extends string> = Scalar<number, Integer, Id>;
type WideInt<Id extends string> = Scalar<Integer, Integer, Id>;
type Real<Id extends string> = Scalar<number, number, Id>;

declare global {
  /** Each generated package adds a key for each platform that it was built for. */
  interface FfipkgPlatforms {}
}

type Platform = keyof FfipkgPlatforms extends never ? 'linux-x64' : keyof FfipkgPlatforms;

/** With packages for several platforms, each of these is a union. */
type PointerBits<P = Platform> = P extends `${string}-${'ia32' | 'arm'}` ? 32 : 64;
type LongBits<P = Platform> = P extends `win32-${string}` ? 32 : PointerBits<P>;
type WideCharacter<P = Platform> = P extends `win32-${string}`
  ? 'uint16'
  : P extends `linux-arm${string}`
    ? 'uint32'
    : 'int32';

/** C's own types, for `Ptr<c.int>` and the like. */
export declare namespace c {
  type bool = CType<boolean, boolean, 'bool'>;
  type char = Int<'byte'>;
  type schar = Int<'byte'>;
  type uchar = Int<'byte'>;
  type short = Int<'int16'>;
  type ushort = Int<'uint16'>;
  type int = Int<'int32'>;
  type uint = Int<'uint32'>;
  type long = Int<`int${LongBits}`>;
  type ulong = Int<`uint${LongBits}`>;
  type longlong = WideInt<'int64'>;
  type ulonglong = WideInt<'uint64'>;
  type int128 = WideInt<'int128'>;
  type uint128 = WideInt<'uint128'>;
  type int8_t = schar;
  type uint8_t = uchar;
  type int16_t = short;
  type uint16_t = ushort;
  type int32_t = int;
  type uint32_t = uint;
  type int64_t = longlong;
  type uint64_t = ulonglong;
  type size_t = Int<`uint${PointerBits}`>;
  type ssize_t = Int<`int${PointerBits}`>;
  type ptrdiff_t = ssize_t;
  type intptr_t = ssize_t;
  type uintptr_t = size_t;
  type wchar_t = Int<WideCharacter> & { readonly '@text': true };
  type float16 = Real<'float16'>;
  type float = Real<'float32'>;
  type double = Real<'float64'>;
  type longdouble = Real<'longdouble'>;
  type float128 = Real<'float128'>;
  type va_list = CType<VaList, never, 'va_list'>;
  type pointer<T extends Pointee> = PointerType<T>;
  type array<T extends Pointee, Dimensions extends readonly number[]> = ArrayType<T, Dimensions>;
  type complex<T extends CType<number>> = CType<Complex, Complex, `complex ${T['@type']}`>;
}

export interface CTypes {
  readonly void: CType<never, never, 'void'>;
  readonly bool: c.bool;
  readonly char: c.char;
  readonly schar: c.schar;
  readonly uchar: c.uchar;
  readonly short: c.short;
  readonly ushort: c.ushort;
  readonly int: c.int;
  readonly uint: c.uint;
  readonly long: c.long;
  readonly ulong: c.ulong;
  readonly longlong: c.longlong;
  readonly ulonglong: c.ulonglong;
  readonly int128: c.int128;
  readonly uint128: c.uint128;
  readonly int8_t: c.int8_t;
  readonly uint8_t: c.uint8_t;
  readonly int16_t: c.int16_t;
  readonly uint16_t: c.uint16_t;
  readonly int32_t: c.int32_t;
  readonly uint32_t: c.uint32_t;
  readonly int64_t: c.int64_t;
  readonly uint64_t: c.uint64_t;
  readonly size_t: c.size_t;
  readonly ssize_t: c.ssize_t;
  readonly ptrdiff_t: c.ptrdiff_t;
  readonly intptr_t: c.intptr_t;
  readonly uintptr_t: c.uintptr_t;
  readonly wchar_t: c.wchar_t;
  readonly float16: c.float16;
  readonly float: c.float;
  readonly double: c.double;
  readonly longdouble: c.longdouble;
  readonly float128: c.float128;
  readonly va_list: c.va_list;
  /** `T *` */
  pointer<T extends Pointee>(target: T): c.pointer<T>;
  /** `T[a][b]` */
  array<T extends Pointee, const Dimensions extends readonly number[]>(
    element: T,
    dimensions: Dimensions,
  ): c.array<T, Dimensions>;
  /** The type of a function on scalars and pointers, for `keep` and `cast`. */
  fn<Result extends Pointee, const Parameters extends readonly Pointee[]>(
    result: Result,
    parameters: Parameters,
  ): FunctionOf<Result, Parameters>;
  /** `T _Complex` */
  complex<T extends CType<number>>(part: T): c.complex<T>;
}

function functionOf(result: unknown, parameters: readonly unknown[]): FunctionType {
  if (!Array.isArray(parameters))
    throw at('c.fn()', mismatch("an array of the parameters' types", parameters));
  for (const [index, given] of [result, ...parameters].entries()) {
    const { native, kind, name, pointerName } = typeOf(given, 'c.fn()');
    if (native !== undefined && (kind !== 'void' || index === 0)) continue;
    throw new TypeError(
      kind === 'void'
        ? 'c.fn(): a function with no parameters has [] for them'
        : `c.fn(): only scalars up to double and pointers can pass, and ${name} is neither. For ${pointerName}, use c.pointer(T); for the value itself, use a typedef of a package`,
    );
  }
  const named = Object.fromEntries(parameters.map((type, index) => [`arg${index + 1}`, type]));
  return new FunctionType('c.fn', () => [result, named]);
}

function createTypes(): CTypes {
  const { void_, complexOf, unsign32: _, ...named } = primitives;
  const { schar, uchar, short, ushort, int, uint, longlong, ulonglong, size_t, ssize_t } = primitives;
  return Object.freeze({
    ...named,
    ...{ int8_t: schar, uint8_t: uchar, int16_t: short, uint16_t: ushort, int32_t: int, uint32_t: uint },
    ...{ int64_t: longlong, uint64_t: ulonglong, ptrdiff_t: ssize_t, intptr_t: ssize_t, uintptr_t: size_t },
    void: void_,
    va_list: vaList,
    pointer: (target: unknown) => pointerTo(target, true),
    array(element: unknown, dimensions: readonly number[]) {
      for (const length of dimensions) requireCount(length, 'c.array()');
      return arrayOf(element, dimensions);
    },
    complex: complexOf,
    fn: functionOf,
  }) as unknown as CTypes;
}

/** This platform's C types. Each is a Storable. */
export const c: CTypes = /* @__PURE__ */ createTypes();
