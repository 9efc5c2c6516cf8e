// Plans the gateway's subclass of a class whose virtual methods JavaScript can override.

import { UnsupportedType } from '../../marshal/marshaller.js';
import type { CppClass } from '../../model/cpp/declarations.js';
import { parameterNames } from '../identifiers.js';
import type { Binder } from './binder.js';
import {
  type Classes,
  constructorsOf,
  type FinalOverrider,
  inheritsMethod,
  virtualsOf,
} from './hierarchy.js';
import type { Overridable, Subclass } from './plan.js';

function overridable(binder: Binder, key: string, { method, declarer }: FinalOverrider): Overridable {
  if (method.variadic) throw new UnsupportedType('C++ cannot hand on the extra arguments');
  const names = parameterNames(method.parameters);
  return {
    method,
    declarer: declarer.name,
    key,
    result: binder.marshal(method.result, { position: 'callback result' }, 'in the result'),
    parameters: method.parameters.map(({ type }, index) =>
      binder.marshal(type, { position: 'callback argument' }, `in parameter '${names[index]}'`),
    ),
  };
}

/** Whether only a subclass can make one, and would have protected members to use. */
export const isOnlyABase = ({ constructors, protected: { methods, fields } }: CppClass): boolean =>
  methods.length + fields.length > 0 &&
  constructors.some(({ access }) => access === 'protected') &&
  constructors.every(({ access, isImplicit }) => access === 'protected' || isImplicit);

export function planSubclass(binder: Binder, classes: Classes, declaration: CppClass): Subclass | undefined {
  const { name, isFinal, destructor } = declaration;
  const constructors = constructorsOf(classes, declaration);
  const all = [...virtualsOf(classes, declaration)];
  if (isFinal || destructor === 'private' || destructor === 'deleted' || constructors.length === 0)
    return undefined;
  const missing = all.find(([, { method }]) => binder.isMissing(method))?.[1].method;
  if (missing) {
    const problem = `a subclass would need the symbol ${missing.symbol}, which the library lacks`;
    return binder.reportMissing({ ...missing, name: `${name}::${missing.name}` }, 'override', problem);
  }

  const virtuals: Overridable[] = [];
  for (const [key, overrider] of all) {
    const { method } = overrider;
    const declared = { ...method, name: `${name}::${method.name}` };
    if (method.virtual === 'final') continue;
    // An override that JavaScript does not use must run the base's version, which a private one forbids.
    if (method.access === 'private' && method.virtual !== 'pure') {
      const cure = 'override it in the recipe\'s "code", in a subclass where it is protected';
      // A private override of a base's method is that class's own affair.
      if (overrider.declarer === declaration && !inheritsMethod(classes, declaration, method.name))
        binder.report(declared, 'override', 'unsupported-type', 'it is private and not pure', cure);
      continue;
    }
    const planned = binder.attempt(declared, 'override', () => overridable(binder, key, overrider));
    if (planned) virtuals.push(planned);
    else if (method.virtual === 'pure') return undefined;
  }
  if (virtuals.length === 0 && !declaration.isAbstract && !isOnlyABase(declaration)) return undefined;
  binder.reach(
    virtuals.flatMap(({ result, parameters }) => [result, ...parameters]),
    declaration,
  );

  const unit = binder.nextUnit();
  const { isReporting } = binder;
  const bound = constructors.flatMap((source) => {
    // One that is public has been reported as the class's own.
    binder.isReporting = isReporting && (source.access !== 'public' || declaration.isAbstract);
    return binder.function(source, name, { kind: 'constructDerived' }, name) ?? [];
  });
  binder.isReporting = isReporting;
  return bound.length > 0 ? { unit, constructors: bound, virtuals } : undefined;
}
