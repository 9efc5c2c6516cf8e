import { type Contracts, type Scope, type Source, tryEntry } from './changes.js';
import { annotateFunctions } from './function-entries.js';
import { Operands } from './operands.js';
import { annotateType, spread, type TypeEntry } from './type-entries.js';
import { TypeRules } from './types.js';

/** What the sources say of each function that they name. A later source overrides an earlier one. */
export function annotate(
  scope: Scope,
  sources: readonly Source[],
): { contracts: Contracts; types: TypeRules } {
  const types = new TypeRules(scope.catalog);
  const context = { operands: new Operands(scope.catalog), types, view: scope.view };
  // First all the types, since `owned` in one source takes the last word on `free` in any.
  const entries = sources.map((source) =>
    Object.entries(source.types).map(
      ([pattern, annotation]): TypeEntry => ({
        pattern,
        annotation,
        types:
          tryEntry(source, pattern, () => annotateType(scope, context, source, pattern, annotation)) ?? [],
      }),
    ),
  );
  const contracts: Contracts = new Map();
  for (const [index, source] of sources.entries()) {
    for (const entry of entries[index] ?? [])
      tryEntry(source, entry.pattern, () => spread(scope, context, source, entry, contracts));
    annotateFunctions(scope, context, source, contracts);
  }
  return { contracts, types };
}
