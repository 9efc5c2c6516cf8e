// Which protected members the types can show. To TypeScript a protected member belongs to the class that declares
// it, so an interface cannot have one name from two classes, nor as both protected and public.
import type { BoundClass, CppPlan } from '../../passes/cpp/plan.js';
import { unique } from '../../support/lists.js';

const namesOf = ({ methods, fields }: BoundClass['protected']): string[] => [
  ...methods.keys(),
  ...fields.map(({ name }) => name),
];

/** A class's bases at any depth, each before those that derive from it, and then the class. */
export const lineOf = (classes: CppPlan['classes'], bound: BoundClass): BoundClass[] =>
  unique([
    ...bound.declaration.bases.flatMap(({ name }) => lineOf(classes, classes.get(name) as BoundClass)),
    bound,
  ]);

/** A virtual method is left out, since it is among the methods that a subclass may override. */
export function typedProtected(classes: CppPlan['classes']): Map<BoundClass, ReadonlySet<string>> {
  const typed = new Map([...classes.values()].map((bound) => [bound, new Set(namesOf(bound.protected))]));
  for (const bound of classes.values()) {
    const line = lineOf(classes, bound);
    if (line.every((each) => typed.get(each)?.size === 0)) continue;
    const hooks = bound.subclass?.virtuals.map(({ method }) => method.name) ?? [];
    const taken = new Set([...line.flatMap(namesOf), ...hooks]);
    for (const names of line.map((each) => typed.get(each) as Set<string>)) {
      for (const name of names) if (taken.has(name)) names.delete(name);
      for (const name of names) taken.add(name);
    }
  }
  return typed;
}
