// Guesses which arguments a function takes over. If C destroys what JavaScript still owns, it is destroyed twice. A
// wrong guess here costs less: the object leaks, and its next use throws.
import type { Destructor, Destructors } from './destructors.js';
import type { Guesses } from './guesses.js';
import type { Input, Kind, Library, Routine } from './library.js';
import { COPIES, FREES, hasAny, MAKES, STEALS, STORES, UNREFS } from './vocabulary.js';

const SAID_TAKEN =
  /takes? (over )?(the )?(ownership|responsibility)|steals? (a|the) reference|ownership (of \w+ )?(is )?transfer/i;
const SAID_LEFT =
  /still (be )?(free|own)|\bcop(y|ied)\b|reference|refcount|caller (must|should|is responsible)/i;
/** After a destructor's own name: another way to destroy the same object. */
const VARIANT = /^(to|full|and|all|deep|with|v\d+|ex|[rw])$/;

const isSaidTaken = (text: string): boolean => SAID_TAKEN.test(text) && !/\bnot take|n't take/.test(text);

/** Why a function ends the object that it takes first, if it does. */
function endingReason(
  destructors: Destructors,
  routine: Routine,
  { kind, verb, stem }: Destructor,
): string | undefined {
  const { words, inputs } = routine;
  const isFreeing = (word: string): boolean => FREES.has(word) && word !== 'delete';
  const at = words.findIndex(
    (word) => word === verb || isFreeing(word) || (UNREFS.has(word) && destructors.isCounted(kind)),
  );
  const isOther = at >= 0 && destructors.all(kind).some((each) => each.routine === routine);
  const isVariant =
    at > 0 &&
    words.slice(0, at).join() === stem.join() &&
    (VARIANT.test(words[at + 1] ?? '') || words.slice(at).join() === verb);
  const last = words.at(-1) ?? '';
  if (isOther || isVariant || (inputs.length === 1 && isFreeing(last)))
    return 'it is another destructor of that type';
  if (words.slice(0, -1).join() !== stem.join()) return undefined;
  if (verb === 'abort' && last === 'commit') return 'it ends what "abort" ends';
  return last === 'join' && inputs.length === 1 ? 'what is joined is gone' : undefined;
}

function isMoved(
  destructors: Destructors,
  { words, prose, inputs, result }: Routine,
  input: Input,
  kind: Kind,
): boolean {
  if (destructors.isCounted(kind))
    return (
      hasAny(words, STEALS) &&
      (hasAny(words, STORES) || (result.isInteger && inputs[0]?.kind === kind)) &&
      inputs.findLast((each) => each.kind === kind) === input
    );
  return (
    hasAny(words, STORES) &&
    !SAID_LEFT.test(prose.all) &&
    !words.includes('reference') &&
    !hasAny(words, COPIES, MAKES)
  );
}

/** What can be removed again by naming it stays the caller's. */
function isLent({ routines }: Library, { words }: Routine, { kind }: Input): boolean {
  const removing = words.map((word) => (word === 'add' ? 'remove' : word)).join();
  return (
    words.includes('add') &&
    routines.some((each) => each.words.join() === removing && each.inputs[1]?.kind === kind)
  );
}

export function guessTransfer(
  library: Library,
  destructors: Destructors,
  guesses: Guesses,
  routine: Routine,
  input: Input,
): void {
  const { kind, pointee, position } = input;
  const destructor = destructors.of(kind) ?? destructors.ofContents(kind);
  if (!kind || !destructor || pointee?.const) return;
  const { prose, inputs, item } = routine;
  if (destructor.routine === routine || item.aliasOf === destructor.routine.name) return;
  const take = (because: string | undefined): void => {
    if (because) guesses.add(routine, input, { owned: true }, because);
  };
  const isOnly = inputs.slice(1).filter((each) => each.kind && each.kind.form !== 'integer').length === 1;
  if (position === 0) take(endingReason(destructors, routine, destructor));
  // What is taken of such a record is what it holds.
  else if (destructors.isRefilled(kind)) return;
  else if (isSaidTaken(input.said) || (isOnly && isSaidTaken(prose.all)))
    take('the comment says that the function takes it over');
  else if (!inputs[0]?.kind || kind.form === 'integer' || !(isOnly || inputs[0].kind === kind)) return;
  else if (!isMoved(destructors, routine, input, kind)) return;
  else if (isLent(library, routine, input))
    guesses.add(routine, input, { kept: true }, 'it is held until it is removed');
  else take('the function is named for storing it, and may destroy it');
}
