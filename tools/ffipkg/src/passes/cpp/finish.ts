import type { Recipe } from '../../recipe/recipe.js';
import type { Refusals } from '../../toolchain/linkage.js';
import { lifecycleCall } from '../lifecycle.js';
import { giveNames, secondaryNames } from '../names.js';
import type { Draft, FunctionItem, LifecycleCall, Plan } from '../plan.js';
import { dropUncompiledCpp } from './failures.js';
import { nameCpp } from './names.js';
import type { CppDraft } from './plan.js';

/** Finishes the plan of a C++ package. Prefixes are stripped once, from C's names and C++'s together. */
export function finishCpp(draft: Draft, cppDraft: CppDraft, refusals: Refusals, recipe: Recipe): Plan {
  const named = giveNames(draft, []);
  const skipped = [...named.skipped];
  const warnings = [...named.warnings];
  const { cpp, names } = nameCpp(
    dropUncompiledCpp(cppDraft, refusals, skipped),
    named.names,
    recipe.stripPrefix,
    secondaryNames(named, new Map()),
    { skipped, warnings },
  );

  /** A C++ function that needs no argument is called as one of C's is. */
  const lifecycle = (key: 'init' | 'shutdown'): LifecycleCall | undefined => {
    const name = recipe[key]?.replace(/\(\)$/, '') ?? '';
    const callable = cpp.functions.get(name)?.find(({ required }) => required === 0);
    if (!callable) return lifecycleCall(recipe[key], key, named.items);
    const target: FunctionItem = {
      ...callable.declared,
      kind: 'function',
      type: { kind: 'function', result: { kind: 'void' }, parameters: [], variadic: false },
      source: { kind: 'symbol', symbol: name },
    };
    names.set(target, { local: cpp.locals.get(`function ${name}`) as string, display: name, exports: [] });
    return { target, args: [] };
  };
  return {
    ...named,
    cpp,
    names,
    skipped,
    warnings,
    init: lifecycle('init'),
    shutdown: lifecycle('shutdown'),
  };
}
