// What the passes decide, and the emitters write down.
import type { Catalog } from '../model/catalog.js';
import type { Callee, Contract, Handle } from '../model/contract.js';
import type {
  Declared,
  EnumDeclaration,
  Formula,
  RecordDeclaration,
  Rewriting,
  SourceLocation,
  Supplied,
  Value,
} from '../model/declarations.js';
import type { FunctionType, TagId, Type } from '../model/types.js';
import type { Callable, CppDraft, CppPlan } from './cpp/plan.js';

/** C code in the gateway that stands between the package and something with no symbol to look up. */
export type Wrapper = { readonly symbol: string; readonly target: string } & (
  | { readonly kind: 'inline'; readonly type: FunctionType; readonly isStatic: boolean }
  | {
      readonly kind: 'macro';
      readonly type: FunctionType;
      readonly byReference: readonly number[];
      readonly isInitializer?: true;
      readonly rewriting?: Rewriting | undefined;
    }
  /** Evaluates a rule's C expression, which is the `target`. The argument in `code` is `ffipkg_0`. */
  | { readonly kind: 'rule'; readonly type: FunctionType; readonly code: string }
  /** Returns `&target`. */
  | { readonly kind: 'addressOf' }
  /** Returns `target`, which is a pointer. */
  | { readonly kind: 'pointer' }
  /** Returns the address of a copy of `target`. */
  | { readonly kind: 'copy'; readonly type: Type; readonly rewriting?: Rewriting | undefined }
);

/** The library's symbols that a wrapper reaches: these, and those of the lists that it shares with others. */
export interface Needs {
  readonly symbols: readonly { readonly name: string; readonly symbol: string }[];
  readonly shared: readonly Needs[];
}

/** Where the address of a function or a variable comes from. */
export type Source =
  | { readonly kind: 'symbol'; readonly symbol: string }
  | { readonly kind: 'wrapper'; readonly wrapper: Wrapper; readonly needs: Needs };

interface Bound extends Declared {
  /** A macro hides whatever else has its name. */
  readonly isMacro?: boolean;
  /** A macro whose body does not state its types. It gives way to whatever else has its name. */
  readonly isImplied?: boolean | undefined;
}

export interface FunctionItem extends Bound {
  readonly kind: 'function';
  readonly type: FunctionType;
  readonly source: Source;
  /** Of an alias: the name that it stands for. */
  readonly aliasOf?: string;
  /** Of one of `Facts.fields`: the field of its first argument that has its address. */
  readonly field?: string;
  readonly supplied?: readonly Supplied[] | undefined;
}

/** A macro that the runtime computes. */
export interface FormulaItem extends Bound {
  readonly kind: 'formula';
  readonly parameters: readonly string[];
  readonly formula: Formula;
  /** With constant arguments, the macro is a constant expression. */
  readonly isConstant: boolean;
}

export interface VariableItem extends Bound {
  readonly kind: 'variable';
  /** For an array, that of its elements. */
  readonly type: Type;
  /** Of an array; 0 where it is unknown. */
  readonly length?: number;
  readonly isConst: boolean;
  readonly source: Source;
  /** Whether each use must ask for the address again. */
  readonly moves?: boolean;
}

export interface ConstantItem extends Bound {
  readonly kind: 'constant';
  readonly value: Value;
}

export interface TypedefItem extends Bound {
  readonly kind: 'typedef';
  readonly type: Type;
  readonly alignment?: number;
}

export interface FieldItem {
  readonly name: string;
  readonly type: Type;
  /** From the start of the outermost record. */
  readonly bitOffset: number;
  readonly bitWidth?: number | undefined;
  readonly comment?: string | undefined;
  /** A member macro. */
  readonly isAlias?: boolean;
}

export interface RecordItem {
  readonly kind: 'record';
  readonly declaration: RecordDeclaration;
  /** What makes it the same record in another package. */
  readonly tag: string;
  readonly fields: readonly FieldItem[];
  /** How many of the first fields a brace initialiser reaches. */
  readonly positional: number;
}

export interface EnumItem {
  readonly kind: 'enum';
  readonly declaration: EnumDeclaration;
}

/** Whatever has a name in C's ordinary namespace, or is a macro. */
export type OrdinaryItem = FunctionItem | FormulaItem | VariableItem | ConstantItem | TypedefItem;
export type Item = OrdinaryItem | RecordItem | EnumItem;

/** The gateway's code for one function signature that koffi cannot call. */
export interface Bridge {
  readonly number: number;
  readonly type: FunctionType;
  /** Whether JavaScript may have to implement such a function. */
  readonly hasThunks: boolean;
}

export type SkipReason =
  | 'needs-gateway'
  | 'does-not-compile'
  | 'compilers-differ'
  | 'crashes-parser'
  | 'unsupported-type'
  | 'not-in-library'
  | 'needs-types'
  | 'not-a-value'
  | 'name-taken'
  | 'hidden-by-macro';

export interface Skip {
  readonly name: string;
  readonly kind:
    | 'function'
    | 'variable'
    | 'macro'
    | 'typedef'
    | 'alias'
    | 'constant'
    | 'record'
    | 'field'
    | 'function pointer'
    | 'constructor'
    | 'method'
    | 'override'
    | 'protected member'
    | 'subclass'
    | 'template';
  readonly place: SourceLocation;
  readonly reason: SkipReason;
  readonly message: string;
  /** What to add to the recipe's `macros` to bind it. */
  readonly signature?: string;
}

export interface LeftOutHeader {
  readonly path: string;
  readonly why: string;
}

/** What the rule files and the recipe together say, which `/api` presents. */
export interface Facts {
  /** Pass an entry to `cContractOf`, which adds the header's word. A function that no rule names has none. */
  readonly contracts: ReadonlyMap<FunctionItem | Callable, Contract>;
  readonly handles: readonly Handle[];
  /** The function pointers in records that rules name. They are not among the `items`. */
  readonly fields: readonly FunctionItem[];
  /** What the library's names start with, where a rule file says. */
  readonly prefixes?: readonly string[] | undefined;
  /** The handle that a value of this type is, whatever typedefs and `const` it is written with. */
  handleOf(type: Type): Handle | undefined;
}

/** What is bound, before the gateway has been compiled and names have been given. */
export interface Draft {
  readonly catalog: Catalog;
  readonly items: readonly OrdinaryItem[];
  readonly tags: ReadonlyMap<TagId, RecordItem | EnumItem>;
  /** By the key of their signature. */
  readonly bridges: ReadonlyMap<string, Bridge>;
  /** What the recipe adds to the header's word. */
  readonly contracts: ReadonlyMap<FunctionItem | Callable, Contract>;
  /** Present where the package has `/api`. */
  readonly facts?: Facts | undefined;
  /** Declared because something needs them, and not exported. */
  readonly unexported: ReadonlySet<Item>;
  /** These get their names after all others. */
  readonly secondary?: ReadonlySet<Item>;
  readonly skipped: readonly Skip[];
  readonly leftOut: readonly LeftOutHeader[];
  /** Macros that stand for no value, such as include guards. */
  readonly valueless: readonly Declared[];
  readonly warnings: readonly string[];
  /** Present where the headers are C++. */
  readonly cpp?: CppDraft | undefined;
}

export interface Naming {
  /** The identifier in generated code. */
  readonly local: string;
  /** The name in messages. */
  readonly display: string;
  readonly exports: readonly string[];
}

export interface LifecycleCall {
  readonly target: Callee;
  readonly args: readonly (ConstantItem | bigint | null)[];
}

export interface Plan extends Draft {
  readonly cpp?: CppPlan | undefined;
  /** A typedef that is only another name for a record or an enum has none of its own. */
  readonly names: ReadonlyMap<Item, Naming>;
  readonly init?: LifecycleCall | undefined;
  readonly shutdown?: LifecycleCall | undefined;
  /** Of the recipe. */
  readonly formatVersion?: number;
}
