// Turns one C++ function into a unit of the gateway, or into the reason why there is none.
import { basename } from 'node:path';
import { partsOf } from '../../marshal/index.js';
import { type Context, type Direction, type Marshaller, UnsupportedType } from '../../marshal/marshaller.js';
import { VOID } from '../../marshal/scalar.js';
import { referenceTo } from '../../marshal/spelling.js';
import { extras } from '../../marshal/variadic.js';
import type { CppFunction, CppType } from '../../model/cpp/declarations.js';
import { lastName, scopeOf } from '../../model/cpp/names.js';
import type { Declared } from '../../model/declarations.js';
import type { Parameter, Type } from '../../model/types.js';
import { append } from '../../support/lists.js';
import type { Linkage } from '../../toolchain/linkage.js';
import { parameterNames } from '../identifiers.js';
import { skip } from '../items.js';
import type { Skip, SkipReason } from '../plan.js';
import type { Action, Callable } from './plan.js';

const KEEPS_DEFAULT = 'it is bound with the parameters before that one, and the rest keep their defaults';

/** What a method has in common with those that override it. */
export const virtualKey = ({ name, parameters, isConst }: CppFunction): string =>
  `${name}(${parameters.map(({ type }) => type.spelling).join(', ')})${isConst ? ' const' : ''}`;

/** Reads from the problem outward, and ends with the cure. */
export function skipOf(
  declared: Declared,
  kind: Skip['kind'],
  reason: SkipReason,
  problem: string,
  cure: string,
): Skip {
  const { name, place } = declared;
  const scope = scopeOf(name);
  const within =
    scope &&
    `, in ${['method', 'override', 'field', 'protected member'].includes(kind) ? 'class ' : ''}${scope}`;
  const message = `${problem}, in ${kind} ${lastName(name)}${within}, at ${basename(place.file)}:${place.line}; ${cure}`;
  return skip(declared, kind, reason, message);
}

export class Binder {
  readonly marshalling: Context;
  readonly skipped: Skip[] = [];
  /** The classes and the C types that what is bound leads to. */
  readonly reachedClasses = new Set<string>();
  readonly reachedTypes: (readonly [Type, Declared])[] = [];
  /** By class: the codec of a smart pointer for which its objects count their references. */
  readonly intrusiveCodecs = new Map<string, string>();
  /** The function templates of which a trial is bound. */
  readonly tried = new Set<string>();
  /** Whether what cannot be bound is reported. It is not for a class that is only reached. */
  isReporting = true;
  /** Takes the place of the kind in what is reported. */
  kindReported: Skip['kind'] | undefined;
  readonly #linkage: Linkage;
  #units = 0;

  constructor(marshalling: Context, linkage: Linkage) {
    this.marshalling = marshalling;
    this.#linkage = linkage;
  }

  nextUnit(): number {
    return ++this.#units;
  }

  report(
    declared: Declared,
    kind: Skip['kind'],
    reason: SkipReason,
    problem: string,
    cure: string,
  ): undefined {
    if (this.isReporting)
      this.skipped.push(skipOf(declared, this.kindReported ?? kind, reason, problem, cure));
  }

  /** Gives nothing, and reports, where `work` meets a type that JavaScript has no value for. */
  attempt<T>(declared: Declared, kind: Skip['kind'], work: () => T, cure?: string): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof UnsupportedType)) throw error;
      return this.report(declared, kind, 'unsupported-type', error.message, cure ?? error.cure);
    }
  }

  /** `where` continues the sentence of a failure. */
  marshal(type: CppType, direction: Direction, where: string): Marshaller {
    try {
      return this.marshalling.of(type, direction);
    } catch (error) {
      throw error instanceof UnsupportedType
        ? new UnsupportedType(`${error.message}, ${where}`, error.cure)
        : error;
    }
  }

  isMissing({ symbol }: CppFunction): boolean {
    return (
      symbol !== undefined &&
      !this.#linkage.symbols.has(symbol) &&
      !this.#linkage.dependencySymbols.has(symbol)
    );
  }

  reportMissing(declared: Declared, kind: Skip['kind'], problem: string): undefined {
    this.report(declared, kind, 'not-in-library', problem, 'use a build of the library that exports it');
  }

  reach(marshallers: readonly Marshaller[], from: Declared): void {
    for (const { operand, isIntrusive, codec } of marshallers.flatMap(partsOf)) {
      if (operand?.kind === 'object' && isIntrusive) this.intrusiveCodecs.set(operand.class, codec);
      if (operand?.kind === 'object') this.reachedClasses.add(operand.class);
      else if (operand?.kind === 'c') this.reachedTypes.push([operand.type, from]);
    }
  }

  accept(callable: Omit<Callable, 'unit'>): Callable {
    this.reach([callable.result, ...callable.parameters.map(({ type }) => type)], callable.declared);
    return { ...callable, unit: this.nextUnit() };
  }

  /** `name` is qualified. */
  function(source: CppFunction, name: string, action: Action, owner?: string): Callable | undefined {
    const declared = { ...source, name };
    const isConstructor = action.kind === 'construct' || action.kind === 'constructDerived';
    const kind = isConstructor ? 'constructor' : action.kind === 'function' ? 'function' : 'method';
    // A virtual method is called through its table, and needs no symbol.
    if (!source.virtual && this.isMissing(source))
      return this.reportMissing(declared, kind, `the library lacks the symbol ${source.symbol}`);
    return this.attempt(declared, kind, () => {
      const result = isConstructor
        ? VOID
        : this.marshal(source.result, { position: 'result' }, 'in the result');
      const lasts = isConstructor || this.#mayPoint(result);
      const names = parameterNames(source.parameters);
      const parameters: Parameter<Marshaller>[] = [];
      for (const [index, parameter] of source.parameters.entries()) {
        const name = names[index] as string;
        const direction = { position: 'argument', lasts, length: parameter.minLength } as const;
        const marshal = () => this.marshal(parameter.type, direction, `in parameter '${name}'`);
        // The rest of the function is of use without a parameter that has a default.
        const type = parameter.hasDefault ? this.attempt(declared, kind, marshal, KEEPS_DEFAULT) : marshal();
        if (!type) break;
        parameters.push({ ...parameter, name, type });
      }
      const firstDefault = source.parameters.findIndex(({ hasDefault }) => hasDefault);
      const required = firstDefault < 0 ? parameters.length : firstDefault;
      if (source.variadic && parameters.length === source.parameters.length)
        parameters.push({ name: '...', type: extras(this.marshalling, source) });
      return this.accept({
        declared,
        source,
        action,
        owner,
        result,
        resultNonnull: source.resultNonnull,
        parameters,
        required,
        isConst: source.isConst,
        virtualKey: source.virtual && virtualKey(source),
        converts: source.converts && parameters.length > 0,
        mayKeepArguments: isConstructor && this.marshalling.classes.get(name)?.holdsPointers,
      });
    });
  }

  /** Whether a result may point into the arguments. */
  #mayPoint(result: Marshaller): boolean {
    const { operand } = result;
    if (partsOf(result).some(({ refersToArguments }) => refersToArguments)) return true;
    if (operand?.kind !== 'c') return operand?.kind === 'object';
    return this.marshalling.catalog.pointee(operand.type) !== undefined;
  }

  /** The units that read and write a field or a variable. */
  accessors(
    declared: Declared,
    type: CppType,
    target: string,
    owner?: string,
  ): [get: Callable, set: Callable | undefined] {
    const common = { declared: { ...declared, isImplicit: true }, owner };
    // Anything but a scalar is read where it lies, as a copy of it would not be the field.
    const kind = type.kind === 'c' ? this.marshalling.catalog.resolve(type.type).kind : type.kind;
    const isScalar = type.kind === 'c' ? kind !== 'record' && kind !== 'array' : kind === 'pointer';
    const result = this.marshal(isScalar ? type : referenceTo(type), { position: 'result' }, 'as its type');
    const get = this.accept({
      ...common,
      declared,
      action: { kind: 'get', target },
      result,
      parameters: [],
      required: 0,
      isConst: true,
    });
    try {
      if (type.const || type.kind === 'reference') return [get, undefined];
      const value = this.marshalling.of(type, { position: 'argument' });
      if (partsOf(value).some(({ isTransient }) => isTransient)) return [get, undefined];
      const parameters = [{ name: 'value', type: value }];
      return [
        get,
        this.accept({ ...common, action: { kind: 'set', target }, result: VOID, parameters, required: 1 }),
      ];
    } catch (error) {
      if (error instanceof UnsupportedType) return [get, undefined];
      throw error;
    }
  }
}

export function addOverload(
  functions: Map<string, Callable[]>,
  name: string,
  callable: Callable | undefined,
): void {
  if (callable) append(functions, name, callable);
}
