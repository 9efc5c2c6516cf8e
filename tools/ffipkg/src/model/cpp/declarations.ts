// What only C++ has. Enums, plain structs, typedefs and variables of C's types stand among the C declarations,
// under their qualified names.
import type { Declared, ExternalSymbol } from '../declared.js';
import type { Layout, Signature, Type } from '../types.js';

export type CppType = {
  /** Canonical, and without a `const` of its own: what the gateway writes. */
  readonly spelling: string;
  readonly const?: boolean;
} & (
  | { readonly kind: 'c'; readonly type: Type }
  /** The spelling is the name of one of the model's classes. */
  | { readonly kind: 'class' }
  /** A pointer to one of C's types is a C type. */
  | { readonly kind: 'pointer' | 'reference' | 'rvalue'; readonly target: CppType }
  /** An array of C's types is a C type. */
  | { readonly kind: 'array'; readonly element: CppType; readonly length: number }
  /** Of the standard library. `template` is its name without namespaces, such as `basic_string`. */
  | {
      readonly kind: 'standard';
      /** Empty for a type that the recipe converts, and qualified for one of its smart pointers. */
      readonly template: string;
      readonly args: readonly TemplateArgument[];
      readonly isSmartPointer?: boolean;
      /** Of a view or another range that a function returns: the type of `*begin()`. */
      readonly element?: CppType;
    }
  /** The argument of a `std::function`. */
  | { readonly kind: 'function'; readonly result: CppType; readonly parameters: readonly CppType[] }
  | { readonly kind: 'nullptr' | 'vaList' }
  /** An instantiation that is not bound has a `cure`, which says why and what would bind it. */
  | { readonly kind: 'unsupported'; readonly cure?: string | undefined }
);

export type IndirectType = Extract<CppType, { target: CppType }>;
export type StandardType = Extract<CppType, { kind: 'standard' }>;

/** A value has an `integer` unless it is none, or is left to its default. */
export type TemplateArgument = CppType | { readonly kind: 'value'; readonly integer: bigint | undefined };

export type Access = 'public' | 'protected' | 'private';

/** A free function, whose name is qualified, or a method or a constructor, whose name is not. */
export interface CppFunction extends Declared, Signature<CppType> {
  /** The name that selects it, where that is another: with a template's arguments, or behind a `using`. */
  readonly callee?: string;
  /** Only the types of its arguments lead to it, since it is declared nowhere but as a friend. */
  readonly isFriend?: boolean;
  /** `operator T`. */
  readonly isConversion?: boolean;
  /** Of a virtual conversion: the other spellings of its name, under which it may be overridden too. */
  readonly otherNames?: readonly string[];
  /** As the header writes it. */
  readonly prototype: string;
  readonly variadic: boolean;
  /** Of an instantiation: the same number wherever it appears, under any name and in any class. */
  readonly instance?: number;
  /** Absent where the headers have its body. */
  readonly symbol?: string;
  readonly access: Access;
  readonly isStatic?: boolean;
  readonly isConst?: boolean;
  readonly qualifier?: '&' | '&&';
  readonly virtual?: 'plain' | 'pure' | 'final';
  readonly isNoexcept?: boolean;
  /** A constructor that is not explicit, and neither copies nor moves. */
  readonly converts?: boolean;
  /** The compiler declares it, if it can. */
  readonly isImplicit?: boolean;
}

/** An instantiation of a function template that nobody asked for. Its `name` is the template's, and its `callee` its own. */
export interface CppTrial extends CppFunction {
  /** The class of a method or a constructor. */
  readonly owner: string | undefined;
  readonly isConstructor: boolean;
  /** The template's argument, as in `std::string`. */
  readonly argument: string;
  /** Whether the arguments of a call tell that. */
  readonly isDeduced: boolean;
}

export interface CppField extends Declared {
  readonly type: CppType;
  readonly bitOffset: number;
  readonly bitWidth?: number;
  /** Of a base that is no class in JavaScript. Only the compiler knows where it lies, so its offset says nothing. */
  readonly isOfABase?: boolean;
}

/** What follows from a class's members, its private ones too. */
export interface ClassTraits {
  readonly isCopyable: boolean;
  readonly holdsPointers: boolean;
  /** It refers to other objects for good, as an expression template does to its operands. */
  readonly holdsReferences?: boolean;
  readonly hasDestructor: boolean;
  /** A copy of its bytes is a copy of it. */
  readonly isTrivial: boolean;
}

export interface CppClass extends Declared, ClassTraits {
  readonly layout: Layout;
  /** The public ones. */
  readonly bases: readonly { readonly name: string; readonly isVirtual: boolean }[];
  /** The public ones that are no class of the model's, nor the standard library's. */
  readonly lostBases: readonly string[];
  /** The public and the protected ones. */
  readonly constructors: readonly CppFunction[];
  /** The public ones, and all virtual ones. */
  readonly methods: readonly CppFunction[];
  /** The public ones. */
  readonly fields: readonly CppField[];
  /** The classes in their types need not be among the model's. */
  readonly protected: Pick<CppClass, 'methods' | 'fields'>;
  /** The names of the members that are not public. They hide those of its bases. */
  readonly hidden: readonly string[];
  /** The methods of its bases that its public using-declarations bring. */
  readonly used: readonly CppFunction[];
  readonly inheritsConstructors: boolean;
  readonly destructor: Access | 'deleted';
  /** `enable_shared_from_this` is a public base of its own. */
  readonly sharesItself: boolean;
  readonly isPolymorphic: boolean;
  readonly isAbstract: boolean;
  readonly isFinal: boolean;
  /** An instantiation of a template. */
  readonly isInstance: boolean;
  readonly elements: Elements;
}

/** The type of `*begin()`, for an object that is not const and for one that is. */
export interface Elements {
  readonly mutable?: CppType | undefined;
  readonly const?: CppType | undefined;
}

/** A plain struct for which there are a `begin` and an `end`. */
export interface RecordRange extends Declared {
  readonly type: Extract<CppType, { kind: 'c' }>;
  readonly elements: Elements;
}

/** A variable, or another name for a type. */
export interface CppTyped extends Declared {
  readonly type: CppType;
}

/** Another name for a namespace, or for what is declared elsewhere. */
export interface CppSynonym extends Declared {
  readonly target: string;
}

export interface CppTemplate extends Declared {
  /** A line for the recipe's `instantiate` that compiles, where one is known. */
  readonly example: string | undefined;
  /** Whether each template of this name has an instantiation among the trials. */
  readonly isTried?: boolean | undefined;
  /** Of an instantiation that is not bound, or only in part: what is the matter, and the cure. */
  readonly lack?: readonly [problem: string, cure: string];
}

export interface CppModel {
  /** By their qualified names. */
  readonly classes: ReadonlyMap<string, CppClass>;
  readonly functions: readonly CppFunction[];
  readonly variables: readonly CppTyped[];
  readonly aliases: readonly CppTyped[];
  readonly synonyms: readonly CppSynonym[];
  /** The public templates that nothing instantiates. */
  readonly templates: readonly CppTemplate[];
  readonly trials: readonly CppTrial[];
  readonly symbols: readonly ExternalSymbol[];
  readonly recordRanges: readonly RecordRange[];
  /** From each key of the recipe's `classes` that names something to the spelling of that. */
  readonly recipeTypes: ReadonlyMap<string, string>;
  readonly warnings: readonly string[];
}

/** The file of whatever the recipe itself declares or asks for. */
export const RECIPE_LOCATION = 'ffipkg.json';
