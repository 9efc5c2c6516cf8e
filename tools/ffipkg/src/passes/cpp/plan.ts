// What the passes decide for C++, and the emitters write down.

import type { Marshaller } from '../../marshal/marshaller.js';
import type { CppClass, CppFunction, CppSynonym } from '../../model/cpp/declarations.js';
import type { Declared } from '../../model/declarations.js';
import type { Signature, Type } from '../../model/types.js';
import type { ClassConversion, SmartPointer } from '../../recipe/recipe.js';

/** What a unit of the gateway does with its arguments. */
export type Action =
  | { readonly kind: 'function' | 'method' | 'construct' | 'constructDerived' }
  /** A free operator, as a method of its first parameter, which has that name. */
  | { readonly kind: 'operator'; readonly operand: string }
  | { readonly kind: 'static'; readonly class: string }
  /** `target` is a field where there is an owner, and else a variable. */
  | { readonly kind: 'get' | 'set'; readonly target: string }
  /** `copied` is the class of the elements, where they come by reference and can be copied if need be. */
  | { readonly kind: 'step'; readonly copied: string | undefined };

/** One unit of the gateway that JavaScript calls. */
export interface Callable extends Signature<Marshaller> {
  readonly unit: number;
  /** Its name is qualified. */
  readonly declared: Declared & Pick<CppFunction, 'isImplicit'>;
  /** Absent where the unit reads a field, or the like. */
  readonly source?: CppFunction;
  readonly action: Action;
  /** The class of a constructor, or of `this`. */
  readonly owner?: string | undefined;
  readonly required: number;
  readonly isConst?: boolean | undefined;
  readonly virtualKey?: string | undefined;
  readonly converts?: boolean | undefined;
  readonly isProtected?: boolean;
  /** A trial under its template's own name, which takes only the arguments that no other overload does. */
  readonly isFallback?: boolean | undefined;
  /** A constructor of a class that has pointers, so the object may go on using its arguments. */
  readonly mayKeepArguments?: boolean | undefined;
  /** A second form of a constructor, which passes UTF-8 for the encoding of its text. */
  readonly saysUtf8?: boolean;
  /** In `/api`, it has no unit of its own, and is made of another function in this way. */
  readonly derivation?: Derivation;
}

export type Derivation =
  /** The function of its own name, whose last parameters become results. Each is given what `empty` says. */
  | {
      readonly kind: 'results';
      readonly hasResult: boolean;
      readonly outs: readonly { readonly name: string; readonly empty: null | 0 | false }[];
    }
  | { readonly kind: 'getter' | 'setter'; readonly operator: string }
  /** `operator` is the qualified name of an `operator<<`. */
  | { readonly kind: 'printer'; readonly operator: string };

/** A converting constructor whose object may be a proxy, through which another call writes to an out-parameter. */
export const repliesLater = ({ action, converts, mayKeepArguments, parameters }: Callable): boolean =>
  action.kind === 'construct' && !!converts && !!mayKeepArguments && !!parameters[0]?.type.replies;

/** The overloads of each name. */
export type Functions = ReadonlyMap<string, readonly Callable[]>;

export interface BoundField extends Declared {
  readonly bitOffset: number;
  readonly bitWidth?: number | undefined;
  readonly isOfABase?: boolean;
  readonly isConst: boolean;
  /** It points to what is assigned to it, which must then live as long. */
  readonly points?: boolean | undefined;
  /** Of a field that is read where it lies. */
  readonly inPlace?: { readonly type: Type } | { readonly class: string; readonly length?: number };
  readonly get?: Callable | undefined;
  readonly set?: Callable | undefined;
}

export interface Overridable {
  readonly method: CppFunction;
  /** The class whose version runs where JavaScript has none. */
  readonly declarer: string;
  readonly key: string;
  readonly result: Marshaller;
  readonly parameters: readonly Marshaller[];
}

/** The gateway's subclass, through which JavaScript overrides virtual methods. Its unit deletes one. */
export interface Subclass {
  readonly unit: number;
  readonly constructors: readonly Callable[];
  readonly virtuals: readonly Overridable[];
}

export interface Ancestor {
  readonly name: string;
  readonly unit: number;
  readonly distance: number;
  readonly isVirtual: boolean;
}

export interface BoundClass {
  readonly declaration: CppClass;
  readonly isSelected: boolean;
  readonly ancestors: readonly Ancestor[];
  readonly destroy: number | undefined;
  readonly typeInfo: number | undefined;
  /** The unit that gives one an owner which `shared_from_this` finds. */
  readonly share?: number | undefined;
  /** The unit that puts a new one in the smart pointer for which it counts its references, and that pointer's codec. */
  readonly adopt?: { readonly unit: number; readonly codec: string } | undefined;
  readonly constructors: readonly Callable[];
  readonly methods: Functions;
  readonly statics: Functions;
  readonly fields: readonly BoundField[];
  /** What only the objects of JavaScript's subclasses have. */
  readonly protected: Pick<BoundClass, 'methods' | 'fields'>;
  readonly steps: readonly Callable[];
  readonly subclass: Subclass | undefined;
  /** The names of all its virtual methods, those that JavaScript cannot override too. */
  readonly virtualNames: readonly string[];
  /** The names of its bases' methods that are not to be found on it. */
  readonly hides: readonly string[];
}

export interface BoundVariable extends Declared {
  readonly get: Callable;
  readonly set: Callable | undefined;
}

export interface CppDraft {
  /** By name, and each after its bases. */
  readonly classes: ReadonlyMap<string, BoundClass>;
  readonly functions: Functions;
  readonly variables: readonly BoundVariable[];
  /** Functions that are not selected, and that the recipe's annotations may call. */
  readonly borrowed: readonly Callable[];
  /** For each plain struct that is a range, by its id. */
  readonly recordSteps: Functions;
  /** From another name for a class to the class's own. */
  readonly aliases: ReadonlyMap<string, string>;
  readonly synonyms: readonly CppSynonym[];
  /** By the spelling of their types, in the order of their numbers. */
  readonly conversions: ReadonlyMap<string, ClassConversion>;
  /** By template, in the order of their numbers. */
  readonly smartPointers: ReadonlyMap<string, SmartPointer>;
  readonly hasTypeInfo: boolean;
}

/** Something that a namespace or a class exports. */
export interface Member {
  readonly kind: 'namespace' | 'class' | 'function' | 'variable' | 'c type' | 'c value';
  /** The identifier in generated code. */
  readonly local: string;
  readonly members: Map<string, Member>;
}

export interface CppPlan extends CppDraft {
  /** It is the second plan of a package with `/api`, as `passes/api/cpp` makes it. */
  readonly isApi?: boolean;
  /** The identifiers of the classes, functions and variables, by kind and qualified name. */
  readonly locals: ReadonlyMap<`${'class' | 'function' | 'variable'} ${string}`, string>;
  /** What the package exports, apart from C's names of the global scope. */
  readonly exports: ReadonlyMap<string, Member>;
  /** The members of each class. */
  readonly nested: ReadonlyMap<string, ReadonlyMap<string, Member>>;
}

export const isOfC = ({ kind }: Member): boolean => kind === 'c type' || kind === 'c value';

/** A free operator is counted and reported as a function, and not again as a method. */
export const isAlias = ({ action }: Callable): boolean => action.kind === 'operator';

const accessorsOf = ({ get, set }: Pick<BoundField, 'get' | 'set'>): Callable[] =>
  [get, set].filter((each) => each !== undefined);

export const functionsOfClass = ({ constructors, methods, statics }: BoundClass): Callable[] =>
  [constructors, ...methods.values(), ...statics.values()].flat();

/** Without the constructors of its subclass. */
export const callablesOfClass = (bound: BoundClass): Callable[] => [
  ...functionsOfClass(bound),
  ...[...bound.protected.methods.values()].flat(),
  ...[...bound.fields, ...bound.protected.fields].flatMap(accessorsOf),
  ...bound.steps,
];

export const freeCallables = ({ functions, variables }: CppDraft): Callable[] => [
  ...[...functions.values()].flat(),
  ...variables.flatMap(accessorsOf),
];

/** All that the package exports. */
export const callablesOf = (draft: CppDraft): Callable[] => [
  ...freeCallables(draft),
  ...[...draft.classes.values()].flatMap((bound) => [
    ...callablesOfClass(bound),
    ...(bound.subclass?.constructors ?? []),
  ]),
];

export const unitSymbol = (unit: number): string => `ffipkg_cpp_${unit}`;
