// C's types as TypeScript sees them. They are structural, and their marks are keys that no C name can
// be, so the types of two packages agree even where each has its own copy of this file.
import type { FixedStorableArray } from '@ffipkg/static-array';
import type { Contiguous, Storable, StorableArray } from '@ffipkg/storable';
import type { LaneOf, TypedArrayOf } from './lanes.js';

/** A C type: it reads as `Value` and is written from `In`. Pointers with the same `Id` pass for each other. */
export interface CType<Value = unknown, In = never, Id extends string = string> extends Storable<Value, In> {
  /** Exists only for the type checker. */
  readonly '@type': Id;
}

/** Whatever has an address: a `Ptr`, an instance of a record, or a function from C. */
export interface Pointer<Id extends string = string> {
  /** Exists only for the type checker. */
  readonly '@pointer': Id;
}

/** The brackets tell a record from a pointer to one, `record(tag)*`, and from an array of them. */
export type RecordId<Tag extends string = string> = `record(${Tag})`;

/** What a pointer can point to. */
// biome-ignore lint/suspicious/noConfusingVoidType: `Ptr<void>` is how C's `void *` is written.
export type Pointee = Storable<unknown, never> | Pointer | void;

export type IdOf<T> = T extends { readonly '@type': infer Id extends string }
  ? Id
  : T extends Pointer<infer Id>
    ? Id
    : T extends { readonly lane: infer Lane extends string }
      ? Lane extends 'int8' | 'uint8'
        ? 'byte'
        : Lane
      : T extends Storable<unknown, never>
        ? 'storable'
        : 'void';
export type ValueOf<T> = T extends Storable<infer Value, never> ? Value : T extends Pointer ? T : never;
export type InOf<T> = T extends { poke(view: DataView, offset: number, value: infer In): void }
  ? In
  : T extends Pointer
    ? T
    : never;

/** A `const` variable of C's. */
export interface ConstPtr<T extends Pointee> extends Pointer<IdOf<T>> {
  readonly value: ValueOf<T>;
  get(index: number): ValueOf<T>;
  /** For a pointer to characters, the text up to its NUL. */
  toString(): string;
}

/** A pointer to a `T`, which is a C type: `Ptr<c.int>`, `Ptr<typeof uLong>`, `Ptr<void>`. */
export interface Ptr<T extends Pointee> extends Pointer<IdOf<T>> {
  /** `*p` */
  get value(): ValueOf<T>;
  set value(value: InOf<T>);
  /** `p[index]` */
  get(index: number): ValueOf<T>;
  set(index: number, value: InOf<T>): void;
  /** For a pointer to characters, the text up to its NUL. */
  toString(): string;
}

/** An out-parameter: `const db: Out<sqlite3> = [null]`, `const count: Out<number> = [0]`. */
export type Out<T> = [T] extends [CType]
  ? [ValueOf<T>]
  : [T] extends [number | bigint | boolean]
    ? [T]
    : [T | null];

/** The value of a `T *`: an instance for a record, a callable for a function, and else a `Ptr`. */
export type PointerTo<T extends Pointee> = T extends Pointer
  ? T
  : T extends CType<infer Value, never, RecordId | 'function' | 'va_list'>
    ? Value
    : Ptr<T>;

export type Integer = number | bigint;

export interface Complex {
  re: number;
  im: number;
}

/** What passes for `void *`. */
export type AnyMemory = Pointer | ArrayBufferView | ArrayBufferLike | Contiguous<unknown>;

/** An array of the core packages. One of C records, or of a known scalar, passes only for that type. */
type ArrayOf<Id extends string> = Contiguous<
  Id extends RecordId
    ? object & Partial<Pointer<Id>>
    : Id extends `${string}*`
      ? Pointer | null
      : Integer | boolean | (object & { readonly '@pointer'?: never }),
  LaneOf<Id>
>;

/** `Access` is what an array of the core packages must have besides. */
type MemoryOf<Id extends string, Access = unknown> = Id extends 'void'
  ? AnyMemory
  : Pointer<Id> | Pointer<`${Id}[${number}]`> | TypedArrayOf<Id> | (ArrayOf<Id> & Access);

interface Mutable {
  readonly set: CFunction;
}

/** On the class of a record: those with these tags begin with one, so a pointer to them passes for a pointer to it. */
export interface FirstMemberOf<Tag extends string> {
  /** Exists only for the type checker. */
  readonly '@outer': Tag;
}

type Outer<T> = T extends FirstMemberOf<infer Tag> ? Pointer<RecordId<Tag>> : never;

/** What passes for a `T *` parameter. */
export type Ref<T extends Pointee> =
  MemoryOf<IdOf<T>, Mutable> | Outer<T> | (IdOf<T> extends 'void' ? never : InOf<T>[]);

/** What passes for a `const T *` parameter. */
export type ConstRef<T extends Pointee> =
  | MemoryOf<IdOf<T>>
  | Outer<T>
  | (IdOf<T> extends 'void' ? never : readonly InOf<T>[])
  | (IdOf<T> extends RecordId ? InOf<T> : TextOf<T>);

type TextOf<T> = T extends { readonly '@text': true }
  ? string
  : IdOf<T> extends 'void' | 'byte'
    ? string
    : never;

/** What a `T *` field or element takes. */
export type FieldRef<T extends Pointee> = Ref<T> | TextOf<T>;

/** The C type `T *`. */
export interface PointerType<T extends Pointee, In = FieldRef<T>>
  extends CType<PointerTo<T> | null, In | null, `${IdOf<T>}*`> {
  readonly target: T;
}

/** Stands for a function with a C address. The types cannot tell a package's functions from others. */
export type CFunction = (...args: never) => unknown;

/** A function pointer from C. */
export type Callable<F> = F & Pointer<'function'>;

/** A C function type. `F` is how JavaScript calls one, and `Callback` how JavaScript implements one. */
export interface FunctionType<F, Callback> extends CType<Callable<F>, Callback, 'function'> {}

export interface FunctionPointerType<F, Callback> extends PointerType<FunctionType<F, Callback>, Callback> {}

type Arguments<Types, Direction> = {
  -readonly [Index in keyof Types]: Direction extends 'in' ? InOf<Types[Index]> : ValueOf<Types[Index]>;
} & unknown[];
// biome-ignore lint/suspicious/noConfusingVoidType: it is the result of a function.
type OrVoid<T, Value> = IdOf<T> extends 'void' ? void : Value;

/** The C type of a function with this result and these parameters. */
export type FunctionOf<Result extends Pointee, Parameters extends readonly Pointee[]> = FunctionType<
  (...args: Arguments<Parameters, 'in'>) => OrVoid<Result, ValueOf<Result>>,
  (...args: Arguments<Parameters, 'out'>) => OrVoid<Result, InOf<Result>>
>;

/** A pointer to a field that reads as `Value`. The type of a number is not known, so it is checked only when it runs. */
export type FieldPointer<Value> = [Value] extends [Pointer]
  ? Value
  : [NonNullable<Value>] extends [Pointer<infer Id>]
    ? Ptr<CType<Value, Value, `${Id}*`>>
    : Ptr<CType<Value, Value, never>>;

/** What a `T[N]` field takes. */
export type ArrayIn<T extends Pointee, Dimensions extends readonly number[]> =
  Contiguous<ValueOf<T>> | Rows<T, Dimensions>;

type Rows<T extends Pointee, Dimensions> = Dimensions extends readonly [number]
  ? readonly InOf<T>[] | TypedArrayOf<IdOf<T>> | TextOf<T>
  : Dimensions extends readonly [number, ...infer Inner]
    ? readonly Rows<T, Inner>[]
    : never;

export type ArrayValue<T extends Pointee, Dimensions extends readonly number[]> = FixedStorableArray<
  ValueOf<T>,
  Dimensions,
  InOf<T>,
  LaneOf<IdOf<T>>
>;

/** The C type `T[a][b]`. */
export interface ArrayType<T extends Pointee, Dimensions extends readonly number[]>
  extends CType<ArrayValue<T, Dimensions>, ArrayIn<T, Dimensions>, `${IdOf<T>}[${Dimensions[0]}]`> {}

/** An instance of the record with this tag. */
export interface Instance<Tag extends string> extends Pointer<RecordId<Tag>> {}

/** A plain object that stands for a record. */
export interface Init {
  /** Keeps out an instance of another record. */
  readonly '@pointer'?: never;
}

/** What a plain object has under such a name as `constructor` when it leaves that field out. */
export type Inherited<Name extends string> = Name extends keyof typeof Object.prototype
  ? (typeof Object.prototype)[Name]
  : never;

/** A named enum: its integer type, and its members. A member hides a Storable's property of that name. */
export type EnumType<T extends CType, Members> = Omit<T, keyof Members> & Members;

/** The class of a struct or union whose fields the header does not show. */
export interface OpaqueType<I extends Pointer> extends CType<I, never, I['@pointer']> {
  [Symbol.hasInstance](value: unknown): value is I;
}

/**
 * What a record is written from. An instance is known by its mark alone: were its fields in this union,
 * a function in a plain object would not get the types of its parameters.
 */
type RecordIn<I extends Pointer, Fields> = Pointer<I['@pointer']> | Fields;

/** The class of a struct or union. */
export interface RecordType<I extends Pointer, Fields> extends CType<I, RecordIn<I, Fields>, I['@pointer']> {
  [Symbol.hasInstance](value: unknown): value is I;
  /** The position of a field, in bytes. */
  offsetOf(field: Exclude<keyof I, '@pointer'>): number;
  /** A new one: zeroed, garbage-collected, and at a fixed address. */
  alloc(init?: RecordIn<I, Fields>): I;
  /** `length` new ones side by side. The array passes for a pointer to the first. */
  array(length: number): StorableArray<I, RecordIn<I, Fields>>;
}

/** A value with its C type, from `arg`. */
export interface TypedArgument {
  readonly '@argument': true;
}

/** What passes for `...`. A number does not, since its C type is unknown: use `arg`. */
export type VarArg = string | bigint | null | TypedArgument | AnyMemory;

/** The arguments that C gave a callback as a `va_list`. It lasts until the callback returns. */
export interface VaList extends Pointer<'va_list'> {
  /** The text that `printf` would make of the arguments. */
  format(format: string | Pointer<'byte'> | null): string;
}

/** A value that `dispose` and `using` accept. */
export type Owned<T> = T & Disposable;

/** Holds an integer that stands for an object of C's, and passes for it. `valueOf` gives the integer. */
export interface IntegerHandle<T = number> extends Pointer<'handle'> {
  valueOf(): T;
}

/** A value from `keep`. */
export type Kept<T> = T & Disposable & { readonly '@kept': true };

/** What passes where C holds on to an argument: something kept, or a pointer. */
export type Lasting<T> = Kept<T> | (T & Pointer);

/** The value of a macro that is a brace initialiser. It passes for a record of its shape. */
export type Initializer = readonly unknown[] & { readonly '@pointer'?: never };

export type Async<F> = F extends (...args: infer Args) => infer Result
  ? (...args: Args) => Promise<Result>
  : never;

/** A record that is a `const` variable of C's. */
export type ConstInstance<I> = {
  readonly [Field in keyof I]: [I[Field]] extends [Instance<string>] ? ConstInstance<I[Field]> : I[Field];
};
