// Settles the types of a macro's parameters from their uses. A type that is too narrow only refuses some
// arguments; one that could change the result is never chosen.
import type { Platform } from '../../model/declarations.js';
import type { ScalarName, Type } from '../../model/types.js';
import { Arithmetic } from './arithmetic.js';
import type { HolderFinder } from './holders.js';
import type { Scope } from './scope.js';
import type { Body } from './syntax.js';
import { INT, isFloating, promoted, Usage, type Use } from './usage.js';

interface Inferred {
  /** The type that the argument has within the body, where it follows. */
  readonly type: Type | undefined;
  /** The body needs the caller's own variable, and not just its value. */
  readonly byReference: boolean;
  /** The best that can be said where the type does not follow. */
  readonly guess: Type | undefined;
}

interface Context {
  readonly scope: Scope;
  readonly platform: Platform;
  readonly holdersOf: HolderFinder;
  /** The macro's. */
  readonly name: string;
}

const BYTES: Type = { kind: 'pointer', target: { kind: 'scalar', name: 'uchar' } };

const unqualified = ({ const: _const, volatile: _volatile, ...type }: Type): Type => type;

/** The type that serves as both, if there is one. */
function unite(one: Type, other: Type, { scope, platform }: Context): Type | undefined {
  const [first, second] = [scope.scalar(one), scope.scalar(other)];
  if (first && second) {
    const size = (name: ScalarName) => platform.sizes[name];
    const wider = size(second) > size(first) ? second : first;
    // A float holds every value of an integer only if it is the wider.
    if (isFloating(first) !== isFloating(second) && (!isFloating(wider) || size(first) === size(second)))
      return undefined;
    return wider === first ? one : other;
  }
  const [left, right] = [one, other].map((type) => {
    const target = scope.target(type);
    return target && scope.resolve(target);
  });
  if (!left || !right) return first || second || left || right ? undefined : one;
  if ((left.kind === 'void') !== (right.kind === 'void')) return left.kind === 'void' ? other : one;
  // Whether the two point at the same type is left to the compiler.
  return left.const && !right.const ? other : one;
}

function settle(uses: readonly Use[], context: Context): Inferred {
  const { scope } = context;
  const has = (kind: Use['kind']) => uses.some((use) => use.kind === kind);
  const members = uses.filter((use) => use.kind === 'member');
  const byReference = has('lvalue') || members.some((use) => !use.arrow);

  // Of two types of one size the first counts, and a cast says less about what callers hold.
  const stated = ['typed', 'cast'].flatMap((kind) =>
    uses.flatMap((use) => (use.kind === kind && 'type' in use ? unqualified(use.type) : [])),
  );
  const { records, meantBy } = context.holdersOf(members.map((use) => use.path));
  const holding = (target: Type): Type => (members[0]?.arrow ? { kind: 'pointer', target } : target);
  // A name is weaker evidence than anything that the body states.
  const record = records.length > 1 && stated.length > 0 ? undefined : meantBy(context.name);
  if (record) stated.push(holding(record));
  if (stated.length === 0 && uses.length > 0 && uses.every((use) => use.kind === 'condition'))
    stated.push(INT);
  let type = stated[0];
  for (const next of stated.slice(1)) type &&= unite(type, next, context);
  // In `(c) = bytes[0], (c) = (c) << 6 | bytes[1]` the first value says too little about the variable.
  const isOnlyAssigned = uses.every((use) => use.kind !== 'typed' || use.isAssigned || use.isCompared);
  if (type && has('computed') && isOnlyAssigned) type = promoted(type, scope);

  const target = type && scope.target(type);
  const pointsAtVoid = target && scope.resolve(target).kind === 'void';
  const needsTarget = has('dereferenced') || members.length > 0;
  const unsafe =
    has('inspected') ||
    (pointsAtVoid && (needsTarget || has('operand'))) ||
    // `(uint32_t)(x)` beside `(x) >> 32`: the cast is there because `x` is something else.
    (!has('typed') && !record && (has('operand') || byReference));
  const byUse = records[0] ? holding(records[0]) : needsTarget ? BYTES : undefined;
  const guess = (pointsAtVoid ? byUse : undefined) ?? type ?? stated[0] ?? byUse;
  return { type: unsafe ? undefined : type, byReference, guess };
}

export interface Inference {
  readonly parameters: readonly Inferred[];
  /** The type of the body, where a declaration or a cast states it. */
  readonly result: Type | undefined;
  readonly usage: Usage;
}

export function infer({ root }: Body, count: number, context: Context, seesThrough = false): Inference {
  let known: readonly (Type | undefined)[] = Array(count).fill(undefined);
  // One parameter's type can give another's, as in `(list)->count = (n)`.
  for (;;) {
    const usage = new Usage(root, known, context.scope, seesThrough);
    const parameters = usage.uses.map((uses) => settle(uses, context));
    const found = parameters.filter(({ type }) => type).length;
    if (found === count || found <= known.filter(Boolean).length)
      return { parameters, result: usage.typeOf(root), usage };
    known = parameters.map(({ type }) => type);
  }
}

/** A second look, for a body that does not state every type. Undefined unless it implies all the others. */
export function imply(body: Body, count: number, context: Context): Inference | undefined {
  const { scope } = context;
  const inference = infer(body, count, context, true);
  const known = inference.parameters.map(({ type }) => type);
  const usage = new Usage(body.root, known, scope, true);
  const arithmetic = new Arithmetic(body.root, usage, scope);
  const parameters = inference.parameters.map((parameter, index): Inferred => {
    const uses = usage.uses[index] as Use[];
    const name = arithmetic.impliedType(index);
    if (parameter.type || parameter.byReference || !name) return parameter;
    // A cast to another type shows that an `int` would refuse values that callers have.
    const fits = uses.every((use) =>
      'type' in use
        ? scope.scalar(use.type) === name || (name === 'double' && scope.scalar(use.type))
        : use.kind !== 'inspected',
    );
    return fits ? { ...parameter, type: { kind: 'scalar', name } } : parameter;
  });
  return parameters.every(({ type }) => type) ? { ...inference, parameters } : undefined;
}
