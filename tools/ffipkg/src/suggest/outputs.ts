// Guesses which parameters are results.
import type { Destructors } from './destructors.js';
import type { Guesses } from './guesses.js';
import { isCount } from './lengths.js';
import type { Input, Library, Routine } from './library.js';
import { CLOSES, COPIES, CREATES, FINDS, FREES, hasAny, MAKES, UNREFS } from './vocabulary.js';

const SAID_OUT =
  /^\[out\]|^\W*\(out\b|^\W*(out(put)?:|(pointer|address|location|place) (to|where|in which|for) (store|receive|return))/i;
const SAID_IN = /^\[in\b|\(inout\b|\bin[-/, ]+out\b|\bon (input|entry)\b|^(\[out\])?\W*(an? |the )?array\b/i;
/** What a lone number behind a pointer is called. A plural, or a word for a position, may go in as well. */
const ONE_NUMBER =
  /^(width|height|depth|[xyzwh]|len|length|size|count|num|major|minor|patch|micro|rev|value|val|status|code|type|flags|version|id|min|max|ahead|behind|errcode|errnum|errno)$/;
const OPTIONAL_INPUT = /opt|dict|param|arg|env|attr/i;

export const isErrorName = ({ name }: Input): boolean => /err(or)?_?(msg|message|str)?s?p?$/i.test(name);

const isNamedOut = ({ name, words }: Input): boolean =>
  words.some((word) => /^(out|result|ret|retval)$/.test(word)) || /^pp[A-Z]/.test(name);

/** Why a pointer to a handle is a result, if it is. */
function handleReason(routine: Routine, input: Input, destructors: Destructors): string | undefined {
  const { words, inputs } = routine;
  if (hasAny(words.slice(-2), FREES, UNREFS, CLOSES)) return undefined;
  if (OPTIONAL_INPUT.test(input.name) && input.position > 0) return undefined;
  const counts = /s$/.test(input.name) ? inputs : inputs.slice(input.position + 1, input.position + 2);
  if (counts.some(({ name }) => /^(n|nb|num)_/.test(name))) return undefined;
  // A library whose destructor takes the variable passes it around in that way, also to change what it holds.
  const isPassedAround = destructors.of(input.inner)?.takesAddress;
  if (isPassedAround ? hasAny(words, CREATES) : hasAny(words, MAKES, COPIES))
    return 'the function is named for making something';
  const mayChange =
    words.some((word) => /(add|append)$/.test(word)) ||
    (inputs.length === 1 && routine.result.type.kind === 'void');
  if (isPassedAround || mayChange) return undefined;
  const isArray = /[^s]s$|list|array|vec/i.test(input.name) || inputs.some((each) => isCount(each, input));
  return isArray ? undefined : 'it points to one handle';
}

function reasonOf(
  routine: Routine,
  input: Input,
  { catalog }: Library,
  destructors: Destructors,
): string | undefined {
  const { pointee, said, words, minLength = 1 } = input;
  if (!pointee || pointee.const || catalog.sizeOf(pointee) === undefined) return undefined;
  // A macro that takes a variable's address is as likely to read it.
  const { isMacro, aliasOf, type } = routine.item;
  if ((isMacro && aliasOf === undefined) || type.parameters[input.position]?.isArray) return undefined;
  if (hasAny(routine.words, FREES) && input.position === 0) return undefined;
  const isInitialised =
    input.position === 0 &&
    input.kind?.form === 'record' &&
    /^init(ialize)?$/.test(routine.words.at(-1) ?? '') &&
    routine.words.slice(1, -1).every((word) => input.kind?.spellings.includes(word));
  if (isInitialised) return 'the function is named for initialising it';
  if (SAID_IN.test(said) || routine.inputs.some((each) => isCount(each, input) && each.isInteger))
    return undefined;
  const isBuffer =
    (input.isCharacters && minLength === 1) ||
    /buf|array|list|data|vec|samples|pixels/i.test(input.name) ||
    /\b(arrays?|coordinates)\b/i.test(said);
  if (pointee.kind === 'array' || (isBuffer && pointee.kind === 'scalar')) return undefined;
  const isMany =
    pointee.kind === 'scalar' && minLength === 1 && /[^su]s$/.test(input.name) && !/flags$/.test(input.name);
  if (isMany) return undefined;
  // A record that the library makes is filled in, and stays the caller's own.
  if (pointee.kind === 'record' && destructors.of(input.kind)) return undefined;
  if (SAID_OUT.test(said)) return 'its comment says that it is a result';
  // `out` alone is as often an array of numbers, or a stream.
  const isVague =
    pointee.kind === 'scalar'
      ? minLength === 1 && input.position > 0 && words.length === 1
      : /^_IO_|FILE/.test(input.kind?.name ?? '');
  if (isNamedOut(input) && !isVague) return 'it is named as a result';
  if (input.inner && input.inner.form !== 'integer') return handleReason(routine, input, destructors);
  const isNumber = pointee.kind === 'enum' || (pointee.kind === 'scalar' && !input.isCharacters);
  const isAsked =
    hasAny(routine.words, FINDS, MAKES) || /version|size|info|extents|count/.test(routine.words.at(-1) ?? '');
  const isOne = pointee.kind === 'enum' || ONE_NUMBER.test(words.at(-1) ?? '') || input.inner !== undefined;
  return isNumber && isAsked && isOne && minLength === 1
    ? 'it points to one number, which the function is asked for'
    : undefined;
}

/** It would point into the copy of a string, which ends with the call. */
function isRestOfText({ inputs }: Routine, { pointee, name }: Input, library: Library): boolean {
  const isText = pointee?.kind === 'pointer' && library.value(pointee).isCharacters;
  return (
    isText && /tail|end|rest/i.test(name) && inputs.some((each) => each.isCharacters && each.pointee?.const)
  );
}

export function guessOutputs(library: Library, destructors: Destructors, guesses: Guesses): void {
  for (const routine of library.routines)
    for (const input of routine.inputs) {
      // A length that C reads and writes back is a result already.
      const measured = routine.inputs.find((each) => guesses.get(routine, each, 'length') === input.key);
      if (measured && measured.pointee?.kind !== 'pointer') continue;
      if (isRestOfText(routine, input, library)) {
        if (!routine.item.type.parameters[input.position]?.nonnull)
          guesses.add(
            routine,
            input,
            { value: null },
            'it would point into a string that ends with the call',
          );
        continue;
      }
      const isError = isErrorName(input) && input.inner !== undefined && input.position > 0;
      const because = isError ? 'it is named as an error' : reasonOf(routine, input, library, destructors);
      if (because) guesses.add(routine, input, { out: true }, because);
    }
}
