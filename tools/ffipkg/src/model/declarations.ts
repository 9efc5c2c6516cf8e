import type { CppModel } from './cpp/declarations.js';
import type { Declared } from './declared.js';
import type { FunctionType, Layout, ScalarName, TagId, Type } from './types.js';

export type { Declared, SourceLocation } from './declared.js';

/** An integer of any width is a bigint here. A string is the text of a string literal of any width. */
export type Value =
  | { readonly kind: 'integer'; readonly value: bigint }
  | { readonly kind: 'boolean'; readonly value: boolean }
  | { readonly kind: 'float'; readonly value: number }
  | { readonly kind: 'string'; readonly value: string }
  /** A narrow string literal that is not UTF-8, without its final NUL. */
  | { readonly kind: 'bytes'; readonly value: readonly number[] }
  /** A number cast to a pointer; the address is unsigned. */
  | { readonly kind: 'address'; readonly value: bigint; readonly type: Type }
  /** A brace initialiser whose type the header does not say. */
  | { readonly kind: 'list'; readonly items: readonly Value[] }
  /** A brace initialiser with designators, or a compound literal, which has a type. */
  | { readonly kind: 'fields'; readonly fields: readonly (readonly [string, Value])[]; readonly type?: Type };

export interface FunctionDeclaration extends Declared {
  readonly kind: 'function';
  readonly type: FunctionType;
  /** The name that the linker knows, which an asm label changes. */
  readonly symbol: string;
  /**
   * `static`: the header's body is the only one. `inline`: a library may export it as well. `extern`: the
   * header defines the symbol itself, as a single-header library does.
   */
  readonly body?: 'static' | 'inline' | 'extern';
  /** Where there is a body: the functions and the variables of file scope that it names. */
  readonly uses?: readonly string[];
  /** It has the `malloc` attribute. */
  readonly isAllocator?: boolean;
}

export interface VariableDeclaration extends Declared {
  readonly kind: 'variable';
  readonly type: Type;
  readonly symbol: string;
  readonly storage: 'extern' | 'static' | 'threadLocal';
  /** The header defines the symbol itself. */
  readonly defined?: true;
  /** Where there is a definition, even a tentative one: the functions and variables that it names. */
  readonly uses?: readonly string[];
  /** The value of a `static const` scalar or string. */
  readonly value?: Value;
}

export interface Field {
  /** Empty for an anonymous member. Unnamed bitfields are left out. */
  readonly name: string;
  readonly type: Type;
  readonly bitOffset: number;
  readonly bitWidth?: number;
  readonly comment?: string;
}

/** Its name is its tag, and is empty where it has none. */
export interface RecordDeclaration extends Declared {
  readonly kind: 'record';
  readonly id: TagId;
  readonly keyword: 'struct' | 'union';
  /** Absent for an opaque record. */
  readonly layout?: Layout;
  readonly fields: readonly Field[];
  readonly transparent?: true;
}

export interface Enumerator extends Declared {
  readonly value: bigint;
}

/** Its name is its tag, and is empty where it has none. */
export interface EnumDeclaration extends Declared {
  readonly kind: 'enum';
  readonly id: TagId;
  readonly integer: ScalarName;
  readonly members: readonly Enumerator[];
  /** In C++: its members are no names of the global scope. */
  readonly isScoped?: true;
  /** An `enum class`, which C++ does not convert to a number. */
  readonly isClass?: true;
}

export interface TypedefDeclaration extends Declared {
  readonly kind: 'typedef';
  readonly type: Type;
  /** Present where an attribute gives the typedef an alignment that its type does not have. */
  readonly alignment?: number;
}

/**
 * C arithmetic, in the form that the runtime evaluates: a parameter's name, a number, or an operator or a type's
 * name with its operands.
 */
export type Formula = string | number | bigint | readonly [string, ...Formula[]];

/** Code that a wrapper runs in the place of the macro itself. */
export interface Rewriting {
  /** The arguments are `ffipkg_0` and so on. */
  readonly code: string;
  /** The macros that must not apply to it, as it is expanded already. */
  readonly hidden: readonly string[];
  /** Of the memory that holds its compound literals and local variables, and whose address is one more argument. */
  readonly storage?: Layout;
}

/** An argument that the package passes, and its callers do not. */
export type Supplied = { readonly position: number } & (
  | { readonly value: Value }
  | { readonly storage: Layout }
);

/** What the compiler makes of a macro. */
export type MacroMeaning =
  | { readonly kind: 'constant'; readonly value: Value }
  /** Expands to the name of a declared function or variable, or of a function-like macro. */
  | { readonly kind: 'alias'; readonly target: string }
  /** Expands to a type: `#define Bool int`. */
  | { readonly kind: 'type'; readonly type: Type }
  /** Expands to a path of members: `#define st_mtime st_mtim.tv_sec`. A number is an array index. */
  | { readonly kind: 'member'; readonly path: readonly (string | number)[] }
  /** An lvalue that is only known at run time: `#define errno (*__errno_location())`. */
  | { readonly kind: 'variable'; readonly type: Type; readonly uses: readonly string[] }
  /** Any other expression that is only known at run time: `#define SIGRTMIN (__libc_current_sigrtmin())`. */
  | {
      readonly kind: 'expression';
      readonly type: Type;
      readonly uses: readonly string[];
      /** An address constant, such as `&table` or a function cast to another type. */
      readonly fixed?: true;
      readonly rewriting?: Rewriting;
    }
  | {
      readonly kind: 'function';
      readonly type: FunctionType;
      /** Positions of the parameters that are pointers here, and that the macro takes as `*p`. */
      readonly byReference?: readonly number[];
      /** It gives the braces that initialise its result, and no expression. */
      readonly isInitializer?: true;
      readonly rewriting?: Rewriting;
      /** Its body only implies its types, or holds an assertion. It then takes no declaration's name. */
      readonly isImplied?: true;
      readonly uses: readonly string[];
    }
  /** It only computes with its arguments, whatever numbers they are. */
  | { readonly kind: 'formula'; readonly formula: Formula; readonly isConstant: boolean }
  /** It calls a variadic function with its own arguments and some constants. */
  | { readonly kind: 'forward'; readonly target: string; readonly supplied: readonly Supplied[] }
  /** A function-like macro whose types do not follow from its body. `signature` is a guess for the recipe. */
  | {
      readonly kind: 'untyped';
      readonly signature: string;
      /** What the compiler has against the guess. */
      readonly misfit?: string | undefined;
      /** A parameter that is divided, so that `1` and `1.0` differ. */
      readonly ambiguous?: string | undefined;
    }
  /** A function-like macro whose types were not looked into, since no gateway will call it. */
  | { readonly kind: 'unexamined' }
  /** No value at all: an include guard, an attribute, a keyword, a piece of a declaration. */
  | { readonly kind: 'syntax' }
  | { readonly kind: 'failed'; readonly reason: string };

/** The definition in force at the end of the headers. */
export interface MacroDeclaration extends Declared {
  readonly kind: 'macro';
  /** Absent for an object-like macro. */
  readonly parameters?: readonly string[];
  readonly meaning: MacroMeaning;
}

export type Declaration =
  | FunctionDeclaration
  | VariableDeclaration
  | RecordDeclaration
  | EnumDeclaration
  | TypedefDeclaration
  | MacroDeclaration;

export interface Header {
  /** Absolute and normalised. */
  readonly path: string;
  /** The paths of the headers that it includes, also those that a guard made the compiler skip. */
  readonly includes: readonly string[];
  /** Whether the user named it. */
  readonly named: boolean;
}

/** What differs between platforms in C's own types. */
export interface Platform {
  readonly triple: string;
  readonly pointerSize: number;
  readonly charIsSigned: boolean;
  /** Whether a flag, and not the platform, gives `char` its sign. */
  readonly charIsOverridden: boolean;
  /** Whether gcc's `_Float32` and its kin were read as `float` and `double`, which to gcc are other types. */
  readonly mergesFloatNames: boolean;
  readonly sizes: Readonly<Record<ScalarName, number>>;
}

/** All that the headers say, as plain data. Each entity stands once, in the order of first declaration. */
export interface Model {
  readonly platform: Platform;
  readonly headers: readonly Header[];
  readonly declarations: readonly Declaration[];
  /** From a symbol to the version that the headers ask for. C++ is called through wrappers, which get that anyway. */
  readonly symbolVersions?: ReadonlyMap<string, string>;
  /** Present where the headers are C++. */
  readonly cpp?: CppModel;
}
