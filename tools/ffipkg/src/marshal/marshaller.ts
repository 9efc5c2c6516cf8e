// What a kind of value tells the passes and the emitters, and what it may ask of them.
import type { Catalog } from '../model/catalog.js';
import type { Operand, Rules } from '../model/contract.js';
import type { CppClass, CppType } from '../model/cpp/declarations.js';
import type { Type } from '../model/types.js';
import type { ClassConversion, SmartPointer } from '../recipe/recipe.js';
import { readable } from './spelling.js';

/** Carries the values of one C++ type, in one place, between JavaScript and C++. */
export interface Marshaller {
  /** The C++ half: the type of its codec in the gateway. */
  readonly codec: string;
  /** The file in `native/gateway/codecs` that defines that codec. */
  readonly header: string;
  /** The JavaScript half: the expression that makes its codec in the runtime. */
  descriptor(js: JsWriter, rules: Rules): Code;
  /** The TypeScript type of what comes from C++. */
  value(ts: TsWriter, rules: Rules): string;
  /** The TypeScript type of what goes into C++. Default: the same. */
  input?(ts: TsWriter, rules: Rules): string;

  /** The marshallers that it is built from. */
  readonly parts?: readonly Marshaller[];
  /** What it is to an annotation, and the class or the C type that the package must declare for it. */
  readonly operand?: Operand | undefined;
  /** It is an array, a `Map` or a `Set` in JavaScript. */
  readonly isContainer?: boolean;
  /** It is a `std::ostream`. */
  readonly isSink?: boolean;
  /** C++ gets a view of the JavaScript value, and no copy. */
  readonly isView?: boolean;
  /** What C++ gets lasts only for the call, so it cannot be stored. */
  readonly isTransient?: boolean;
  /** As a result, it may refer to the arguments, so the temporaries that are made of them must outlast the call. */
  readonly refersToArguments?: boolean;
  /** A smart pointer to an object that counts its own references. Its codec has `adopt`. */
  readonly isIntrusive?: boolean;
  /** Text whose type says that it is Unicode, which a `char` leaves open. */
  readonly isUnicode?: boolean;
  /** Among overloads, the runtime tries it only for a value that no plainer type takes. */
  readonly ranksLast?: boolean;
  /** `undefined` is one of its values, so a last argument may be left out. */
  readonly isOptional?: boolean;
  /** It takes all the arguments that are left. */
  readonly isRest?: boolean;
  /** `arg` can state its type, to choose among overloads. */
  readonly canBeStated?: boolean;
  /** Its codec's type is a reference already. */
  readonly isReference?: boolean;
  /** Its codec hands a value back after the call. */
  readonly replies?: boolean;
  /** Its codec also has `show`, which replies with a copy. */
  readonly shows?: boolean;
  /** The C++ that takes the place of its codec's `get`, and of its `put`. */
  get?(slot: string): string;
  put?(slot: string, expression: string): string;
}

/** JavaScript source, as opposed to a string that is to be quoted. */
export interface Code {
  readonly code: string;
}

export interface JsWriter {
  /** Whether this is for `/api`, where the calls go to `@ffipkg/runtime/cpp-api`. */
  readonly isApi: boolean;
  /** Calls an export of `@ffipkg/runtime/cpp`. A marshaller stands for its descriptor. */
  call(name: string, ...args: (Code | Marshaller | string | number | boolean | undefined)[]): Code;
  /** An export that is a codec itself. */
  constant(name: string): Code;
  /** `label` names a function type in messages. */
  type(type: Type, label: string): Code;
  /** The type of a number, and its name if it is an enum. */
  scalar(type: Type): [type: Code, enumName: string | undefined];
  class(name: string): Code;
  /** Nothing where there are no rules and no flags. */
  rules(rules: Rules, flags?: Readonly<Record<string, boolean>>): Code | undefined;
}

export interface TsWriter {
  readonly isApi: boolean;
  value(marshaller: Marshaller, rules?: Rules): string;
  input(marshaller: Marshaller, rules?: Rules): string;
  /** The types of C's parameters and results. */
  readonly c: { argument(type: Type, rules: Rules): string; result(type: Type, rules: Rules): string };
  /** `Name$Const` is a const object, `Name$Fields` a plain object for one, and `Name$In` whatever converts. */
  object(name: string, suffix?: '' | '$Const' | '$Fields' | '$In'): string;
  literal(text: string): string;
  /** False within an implicit conversion, since C++ applies only one. */
  readonly converts: boolean;
  converting(converts: boolean): TsWriter;
}

export const orNull = (type: string, isNonnull = false): string => (isNonnull ? type : `${type} | null`);

/** Where a value stands. */
export interface Direction {
  readonly position: 'argument' | 'result' | 'callback argument' | 'callback result';
  /** C++ keeps the value, so a `unique_ptr` in it only lends its object. */
  readonly isLent?: boolean;
  /** A temporary must outlast the call, since the result may point into it. */
  readonly lasts?: boolean;
  readonly isNested?: boolean;
  /** The `N` of an argument `T p[N]`. */
  readonly length?: number | undefined;
}

export const entersCpp = ({ position }: Direction): boolean =>
  position === 'argument' || position === 'callback result';

export const isParameter = ({ position, isNested }: Direction): boolean =>
  !isNested && (position === 'argument' || position === 'callback argument');

export interface Context {
  readonly catalog: Catalog;
  readonly classes: ReadonlyMap<string, CppClass>;
  /** By the spelling of their types, in the order of their numbers. */
  readonly conversions: ReadonlyMap<string, ClassConversion>;
  /** By template, in the order of their numbers. */
  readonly smartPointers: ReadonlyMap<string, SmartPointer>;
  /** Throws `UnsupportedType` where no kind takes the type. */
  of(type: CppType, direction: Direction): Marshaller;
}

/** Whether its objects are objects in JavaScript too. */
export const isObject = ({ conversions }: Context, type: CppType): boolean =>
  type.kind === 'class' && !conversions.has(type.spelling);

/** A kind of value. It gives nothing for a type that is not of its kind. */
export type Kind = (type: CppType, direction: Direction, context: Context) => Marshaller | undefined;

/** Thrown with the innermost type at fault. Each caller adds where it stands. */
export class UnsupportedType extends Error {
  readonly cure: string;

  constructor(problem: string, cure = 'wrap it in the recipe\'s "code", with types that are bound') {
    super(problem);
    this.cure = cure;
  }
}

export function refuse(type: CppType, cure?: string): never {
  throw new UnsupportedType(`JavaScript has no value for ${readable(type)}`, cure);
}
