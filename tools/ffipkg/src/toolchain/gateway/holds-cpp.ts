import type { Recipe } from '../../recipe/recipe.js';
import { isCppSource } from '../../support/file-kinds.js';
import { referencesIn } from '../binary/binary.js';
import type { LinkInputs } from './link.js';

const OF_CPP_RUNTIME = /^(_Z|__gxx_personality|__cxa_(?!atexit|finalize))/;

/** Whether the gateway holds C++, and so is linked by the C++ compiler. A project may have C++ behind C headers. */
export function holdsCpp(recipe: Recipe, { whole, onDemand, target }: LinkInputs): boolean {
  if (recipe.language === 'c++' || recipe.sources.some(isCppSource)) return true;
  const members = recipe.project === undefined ? [] : [...whole, ...onDemand].flatMap((code) => code.members);
  return members.some((member) => referencesIn(member, target).some((name) => OF_CPP_RUNTIME.test(name)));
}
