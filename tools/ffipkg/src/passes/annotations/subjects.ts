// The functions of C and of C++ in the one form that annotations apply to.
import type { Callee, Operand } from '../../model/contract.js';
import { lastName, scopeOf } from '../../model/cpp/names.js';
import type { Signature, Type } from '../../model/types.js';
import { nearest } from '../../support/nearest.js';
import type { Callable } from '../cpp/plan.js';
import type { FunctionItem } from '../plan.js';
import { Unsuited } from './unsuited.js';

export interface Subject extends Signature<Operand> {
  readonly target: FunctionItem | Callable;
  /** Qualified, in C++. */
  readonly name: string;
  /** Another name that the recipe may use. */
  readonly alias: string | undefined;
  /** An accessor is the unit behind a field, a variable or an iteration. */
  readonly kind: 'c' | 'macro' | 'cpp' | 'accessor';
  /** The namespace or class in which the annotation's names are looked up first. */
  readonly scope: string;
  /** Of a method: `this`. */
  readonly self?: Operand | undefined;
  /** Of a free operator as a method: the name of its first parameter, which has become `this`. */
  readonly selfName?: string | undefined;
  /** How many arguments a call needs. */
  readonly required: number;
  /** How a rule calls it, where one can. */
  readonly callee: Callee | undefined;
}

export function positionIn({ parameters, selfName }: Subject, nameOrNumber: string): number {
  const first = selfName === undefined ? 1 : 2;
  const names = parameters.map(({ name }, index) => name || String(index + 1));
  const position = /^\d+$/.test(nameOrNumber) ? Number(nameOrNumber) - first : names.indexOf(nameOrNumber);
  if (parameters[position]) return position;
  const near = nearest(nameOrNumber, names);
  throw new Unsuited(
    `it has no parameter '${nameOrNumber}'${near ? `; did you mean ${near}?` : '.'} It has: ${names.join(', ') || 'none'}`,
  );
}

export function subjectOfC(target: FunctionItem): Subject {
  const { name, type } = target;
  return {
    target,
    name,
    alias: target.aliasOf,
    kind: target.isMacro ? 'macro' : 'c',
    scope: '',
    result: { kind: 'c', type: type.result },
    parameters: type.parameters.map((each) => ({ name: each.name, type: { kind: 'c', type: each.type } })),
    required: type.parameters.length,
    callee: { kind: 'c', name },
  };
}

const OTHER: Operand = { kind: 'other' };

/** `isExported` is false for a function that is bound only because a rule may call it. */
export function subjectOfCpp(target: Callable, isExported = true): Subject {
  const { declared, action, owner = '', unit } = target;
  const { name } = declared;
  const { kind } = action;
  const isConstructor = kind === 'construct' || kind === 'constructDerived';
  const isCallee = !target.isFallback && (kind === 'function' || kind === 'static' || kind === 'method');
  const isConst = target.isConst === true;
  return {
    target,
    name,
    alias: isConstructor ? `${name}::${lastName(name)}` : undefined,
    kind: target.source ? 'cpp' : 'accessor',
    scope: isConstructor ? name : scopeOf(name),
    self:
      kind === 'method' || kind === 'operator'
        ? { kind: 'object', class: owner, isConst, by: 'pointer' }
        : undefined,
    selfName: action.kind === 'operator' ? action.operand : undefined,
    result: target.result.operand ?? OTHER,
    parameters: target.parameters.map((each) => ({ ...each, type: each.type.operand ?? OTHER })),
    required: target.required,
    callee: isCallee ? { kind: isExported ? kind : 'overload', name, unit } : undefined,
  };
}

/** A stand-in for a function that returns such a value, by which a rule for its type is tried. */
export function subjectGiving({ name, type }: { readonly name: string; readonly type: Type }): Subject {
  return subjectOfC({
    kind: 'function',
    name,
    place: { file: '', line: 0 },
    type: { kind: 'function', result: type, parameters: [], variadic: false },
    source: { kind: 'symbol', symbol: name },
  });
}
