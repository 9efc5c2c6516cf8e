// From a recipe to the rules that its headers suggest.
import { type Acquired, acquire } from '../acquire/index.js';
import type { Recipe } from '../recipe/recipe.js';
import { withRules } from '../recipe/rule-files.js';
import { targetsOf } from '../recipe/targets.js';
import { NO_SUGGESTION, type Suggestion, suggestRules, type Trial } from '../suggest/index.js';
import { findToolchain } from '../toolchain/index.js';
import { type Options, readHeaders } from './reading.js';
import { settled } from './settling.js';

/** Rules hold for every platform, so the first target's headers speak for all. */
export async function suggest(given: Recipe, options: Options): Promise<Suggestion> {
  const [target] = targetsOf(given.targets);
  const toolchain = findToolchain(options.tools, target, given.targets);
  const [acquired] = (await acquire(withRules(given), [toolchain], options)) as [Acquired];
  // An entry that matches nothing is for the build to refuse.
  const lenient = { ...options, target, onUnmatched: () => {} };
  return settled(acquired.recipe, acquired.toolchain, lenient, async (job) => {
    const { recipe } = job;
    // C++'s own types say what rules would.
    if (recipe.language === 'c++') return NO_SUGGESTION;
    const { draft, redraft } = readHeaders(job);
    options.onStage?.('Suggesting rules');
    const trial: Trial = (rules) => {
      const refused = new Set<string>();
      const file = { ...rules, path: 'The suggestion', onRefused: (key: string) => void refused.add(key) };
      redraft({ ...recipe, rules: [...(recipe.rules ?? []), file] });
      return refused;
    };
    return suggestRules(draft, recipe, trial);
  });
}
