// Guesses which characters are a string, and who frees it.
import type { Destructors } from './destructors.js';
import type { Guesses } from './guesses.js';
import type { Input, Library, Routine, Value } from './library.js';
import { isErrorName } from './outputs.js';
import { saidOwned } from './ownership.js';
import { COPIES, hasAny, POINTS_INTO, WRITES_TEXT } from './vocabulary.js';

/** `strrstr`, `stpcpy` and their kin give a place within an argument. */
const STRING_SEARCH = /str(r?chr|r?str|casestr|i?str|nstr|pbrk|tok|sep)|stp?n?cpy/;
const ENOUGH_TO_TELL = 8;
const MAKES_TEXT = 'the function is named for making text';

/** A typedef such as `xmlChar`, of characters that are not plain `char`. */
function characterTypedef({ type, pointee, isCharacters }: Value): string | undefined {
  const target = type.kind === 'pointer' ? type.target : undefined;
  const isOwn =
    target?.kind === 'typedef' && /char/i.test(target.name) && !/u_?char|unsigned/i.test(target.name);
  return isCharacters && isOwn && pointee?.kind === 'scalar' && pointee.name !== 'char'
    ? target.name
    : undefined;
}

const isText = (value: Value): boolean =>
  (value.pointee?.kind === 'scalar' && value.pointee.name === 'char') ||
  characterTypedef(value) !== undefined;

const fillsBuffer = ({ inputs }: Routine): boolean =>
  inputs.some((each) => each.isCharacters && !each.pointee?.const);

/** A library that marks what it lends as `const` means something by leaving that out. */
function isConstCorrect({ routines }: Library): boolean {
  const texts = routines.filter(({ result }) => isText(result));
  const lent = texts.filter(({ result }) => result.pointee?.const).length;
  return lent >= ENOUGH_TO_TELL && lent * 5 >= texts.length;
}

/** Why it is owned, false if it is not, or nothing in doubt. */
function verdictOf(
  routine: Routine,
  input: Input | undefined,
  marksLent: boolean,
): string | false | undefined {
  const { inputs, words, prose, name } = routine;
  const said = saidOwned(input ? input.said : prose.result, prose.all);
  if (routine.isAllocator && !input) return 'it has the malloc attribute';
  if (said === false) return false;
  if (!input && fillsBuffer(routine)) return false;
  if (said) return 'the comment says that the caller frees it';
  if (STRING_SEARCH.test(name)) return false;
  if (
    hasAny(words, WRITES_TEXT, COPIES) &&
    !words.some((word) => /^s?n?printf$/.test(word) && word !== 'printf')
  )
    return MAKES_TEXT;
  // The name of a number is most often in a table.
  const isHeld = words.at(-1) === 'value' || (words.at(-1) === 'name' && inputs[0]?.isInteger);
  if (hasAny(words, POINTS_INTO) || (inputs.length === 1 && isHeld)) return undefined;
  return marksLent ? 'the library marks the text that it lends as const' : undefined;
}

export function guessText(library: Library, destructors: Destructors, guesses: Guesses): void {
  const marksLent = isConstCorrect(library) && destructors.ofMemory !== undefined;
  const guess = (routine: Routine, input: Input | undefined): void => {
    const verdict = verdictOf(routine, input, marksLent);
    const isSure = /\bfree ?\(/.test(routine.prose.all) || verdict === MAKES_TEXT || routine.isAllocator;
    const free = destructors.ofMemory ?? (isSure ? 'free' : undefined);
    if (verdict && free && !destructors.hasOwnForText(routine))
      guesses.add(routine, input, { free, string: true }, verdict);
    else if (verdict !== false) guesses.undecided.add(routine);
    if (!fillsBuffer(routine) && !routine.words.some((word) => /alloc|buffer/.test(word)))
      guesses.add(routine, input, { string: true }, 'it points to characters');
  };
  for (const routine of library.routines) {
    const { result, inputs, words } = routine;
    for (const name of [result, ...inputs].flatMap((value) => characterTypedef(value) ?? []))
      guesses.type(name, { string: true, because: 'it is named as characters' });
    if (isText(result) && !result.pointee?.const) guess(routine, undefined);
    else if (
      result.isCharacters &&
      !isText(result) &&
      result.pointee?.const &&
      /^(text|name|string|str)$/.test(words.at(-1) ?? '')
    )
      guesses.add(routine, undefined, { string: true }, 'the function is named for text');
    for (const input of inputs) {
      const inner =
        input.pointee?.kind === 'pointer' && !input.pointee.const ? library.value(input.pointee) : undefined;
      if (!inner || !isText(inner)) continue;
      const isOptional = !routine.item.type.parameters[input.position]?.nonnull;
      if (isErrorName(input) && isOptional && inputs[0]?.kind && !guesses.get(routine, input, 'out'))
        guesses.add(routine, input, { value: null }, 'the exception has the message');
      else if (guesses.get(routine, input, 'out') && !inner.pointee?.const) guess(routine, input);
    }
  }
}
