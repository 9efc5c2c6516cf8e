/** C's arithmetic types, under the names that the runtime's `c` gives them. */
export type ScalarName =
  | 'bool'
  | 'char'
  | 'schar'
  | 'uchar'
  | 'short'
  | 'ushort'
  | 'int'
  | 'uint'
  | 'long'
  | 'ulong'
  | 'longlong'
  | 'ulonglong'
  | 'int128'
  | 'uint128'
  | 'float16'
  | 'float'
  | 'double'
  | 'longdouble'
  | 'float128';

const FLOATING: readonly ScalarName[] = ['float16', 'float', 'double', 'longdouble', 'float128'];

export const isFloating = (name: string): boolean => FLOATING.includes(name as ScalarName);

/** Names a record or an enum, also one without a tag. The same input gives the same ids. */
export type TagId = string;

export interface Parameter<T = Type> {
  /** Empty where the header gives none. */
  readonly name: string;
  /** As C adjusts it: an array or a function has become a pointer. */
  readonly type: T;
  /** The `N` of a parameter written `T p[N]`, directly or through a typedef. */
  readonly minLength?: number;
  /** It is written `T p[]`. */
  readonly isArray?: true;
  /** From the `nonnull` attribute or `_Nonnull`. */
  readonly nonnull?: true;
  /** Of a macro's `void *`: the body casts it to a function pointer. */
  readonly takesFunction?: true;
  /** In C++: it has a default argument. */
  readonly hasDefault?: boolean;
  /** That argument, where it is an integer constant. */
  readonly defaultValue?: bigint | undefined;
}

/** What every function has, be it C's or C++'s. `T` is how its types are described at this stage. */
export interface Signature<T = Type> {
  readonly result: T;
  readonly parameters: readonly Parameter<T>[];
  /** From the `returns_nonnull` attribute or `_Nonnull`. */
  readonly resultNonnull?: true;
}

/** What C gets when a callback throws. With `'unwind'` it is never resumed. */
export type OnThrow = number | boolean | null | 'unwind';

export interface FunctionType extends Signature {
  readonly kind: 'function';
  /** From the `noreturn` attribute. */
  readonly neverReturns?: true;
  /** From the recipe. */
  readonly onThrow?: OnThrow;
  readonly variadic: boolean;
  /** Declared as `f()` and never given a prototype. Such a function is not marked variadic. */
  readonly unprototyped?: true;
  /** Absent for the platform's default convention. */
  readonly convention?: 'stdcall' | 'fastcall' | 'thiscall' | 'other';
}

type UnqualifiedType =
  | { readonly kind: 'void' }
  | { readonly kind: 'scalar'; readonly name: ScalarName }
  | { readonly kind: 'complex'; readonly element: ScalarName }
  | { readonly kind: 'pointer'; readonly target: Type }
  /** A length of `null` is a flexible, incomplete or variable-length array. */
  | { readonly kind: 'array'; readonly element: Type; readonly length: number | null }
  | { readonly kind: 'vector'; readonly element: Type; readonly length: number; readonly layout: Layout }
  | { readonly kind: 'atomic'; readonly value: Type; readonly layout: Layout }
  | { readonly kind: 'record'; readonly id: TagId }
  | { readonly kind: 'enum'; readonly id: TagId }
  /** Every typedef named here is among the model's declarations. */
  | { readonly kind: 'typedef'; readonly name: string }
  /** `__builtin_va_list`. A parameter of this type, under any typedef, is not adjusted to a pointer. */
  | { readonly kind: 'vaList'; readonly layout: Layout }
  | FunctionType
  | { readonly kind: 'unsupported'; readonly spelling: string };

export type Type = UnqualifiedType & { readonly const?: true; readonly volatile?: true };

export const withoutConst = ({ const: _, ...type }: Type): Type => type;

/** In bytes, as the compiler gives them. */
export interface Layout {
  readonly size: number;
  readonly alignment: number;
}
