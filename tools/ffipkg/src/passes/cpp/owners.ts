// Finds the classes whose objects need a smart pointer from the moment that `new` makes them.
import type { Binder } from './binder.js';
import type { BoundClass } from './plan.js';

/** This comes after all signatures are bound, since any of them may show that a class counts its references. */
export function withOwners(
  binder: Binder,
  classes: ReadonlyMap<string, BoundClass>,
): Map<string, BoundClass> {
  const withOwner = (bound: BoundClass): BoundClass => {
    const lineage = [bound.declaration.name, ...bound.ancestors.map(({ name }) => name)];
    const codec = lineage.map((name) => binder.intrusiveCodecs.get(name)).find(Boolean);
    if (codec) return { ...bound, adopt: { unit: binder.nextUnit(), codec } };
    const sharesItself = lineage.some((name) => classes.get(name)?.declaration.sharesItself);
    return sharesItself ? { ...bound, share: binder.nextUnit() } : bound;
  };
  return new Map([...classes].map(([name, bound]) => [name, withOwner(bound)]));
}
