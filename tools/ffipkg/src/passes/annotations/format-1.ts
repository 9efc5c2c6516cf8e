// When format 1 was released, C++ took only `owned`, `parent`, `nonnull`, `kept` and `pure`, and did less with them.
// A stored recipe keeps its meaning, so there a glob still gives a C++ function just that.
import type { Catalog } from '../../model/catalog.js';
import { isManaged, type Operand, type Rules } from '../../model/contract.js';
import type { ParameterAnnotation } from '../../recipe/annotations.js';
import type { Subject } from './subjects.js';

const KEYS: readonly string[] = ['owned', 'parent', 'nonnull', 'kept'];

/** `before` is what earlier entries of the recipe have given the same parameter or result. */
export function suitsInFormat1(
  catalog: Catalog,
  { self, parameters }: Subject,
  type: Operand,
  annotation: ParameterAnnotation,
  before: Rules,
): boolean {
  const { owned, parent } = annotation;
  if (!Object.keys(annotation).every((key) => KEYS.includes(key) || key === 'because')) return false;
  if (type.kind === 'c') return catalog.pointee(type.type) !== undefined && !owned && parent === undefined;
  if (type.kind !== 'object' && type.kind !== 'objects') return false;
  if (owned && (before.free || before.nonnull || before.nonnullUnchecked || before.nonnullElements))
    return false;
  if (parent === undefined || (parent === 'this' && self)) return true;
  return parameters.some((each) => each.name === parent && each.type.kind === 'object');
}

export function rulesInFormat1(given: Rules, type: Operand, isResult: boolean, before: Rules): Rules {
  const { nonnull, kept, parent, ...rest } = given;
  const key = type.kind === 'objects' ? 'nonnullElements' : isResult ? 'nonnullUnchecked' : 'nonnull';
  // Of a pointer to one of C's types, `false` said nothing.
  const says = (value: boolean | undefined): boolean =>
    value === true || (value === false && type.kind !== 'c');
  return {
    ...rest,
    ...(says(nonnull) && { [key]: nonnull }),
    ...(says(kept) && { keptUntyped: kept }),
    ...(parent !== undefined && isManaged(type, { ...before, ...given }) && { parent }),
  };
}
