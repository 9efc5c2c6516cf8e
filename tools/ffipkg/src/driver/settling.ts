import { acceptsFlags } from '../parse/index.js';
import { inItsLanguage } from '../recipe/language.js';
import type { Recipe } from '../recipe/recipe.js';
import {
  adaptedToParser,
  inItsStandard,
  resolveInputs,
  type Toolchain,
  withItsCompiler,
} from '../toolchain/index.js';
import type { Job, TargetOptions } from './reading.js';

/** Runs `work` with the language, the compiler and the standard that the headers need. It may run more than once. */
export function settled<T>(
  given: Recipe,
  first: Toolchain,
  options: TargetOptions,
  work: (job: Job, warnings: () => string[]) => Promise<T>,
): Promise<T> {
  return inItsLanguage(given, (inLanguage, ofLanguage) =>
    withItsCompiler(inLanguage, first, (toolchain, ofCompiler) =>
      inItsStandard(inLanguage, toolchain, async (recipe, ofStandard) => {
        const resolved = resolveInputs(recipe, toolchain);
        const adapted = adaptedToParser(resolved.parserFlags, toolchain, recipe.gateway, (flags) =>
          acceptsFlags(toolchain.libclang, flags, recipe.language === 'c++'),
        );
        const inputs = { ...resolved, parserFlags: adapted.flags };
        return work({ ...options, recipe, toolchain, inputs }, () => [
          ...ofLanguage,
          ...ofCompiler,
          ...toolchain.warnings(),
          ...ofStandard,
          ...adapted.warnings,
        ]);
      }),
    ),
  );
}
