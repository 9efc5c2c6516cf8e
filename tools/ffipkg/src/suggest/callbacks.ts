// Guesses which `void *` goes with a callback, and for how long C holds on to the two.
import type { Guesses } from './guesses.js';
import type { Input, Library, Routine } from './library.js';
import { hasAny, REGISTERS, VISITS } from './vocabulary.js';

const USER_DATA =
  /user|payload|closure|cookie|opaque|context|ctx|priv|client|baton|arg|param|^_*data$|cb_?data|^p$|^$/i;
const RELEASER = /destroy|notify|free|release|destruct|cleanup|finaliz/i;

function isReleaser({ pointee, name, type, position }: Input, { catalog }: Library): boolean {
  const hasResult = pointee?.kind === 'function' && catalog.resolve(pointee.result).kind !== 'void';
  const [only, other] = pointee?.kind === 'function' ? pointee.parameters : [];
  const isNamed =
    (name === '' && position > 1 && !hasResult) ||
    RELEASER.test(name) ||
    (type.kind === 'typedef' && RELEASER.test(type.name));
  return only !== undefined && !other && catalog.pointee(only.type)?.kind === 'void' && isNamed;
}

function guessPair(routine: Routine, library: Library, guesses: Guesses): void {
  const { inputs, words, prose, result } = routine;
  const releaser = inputs.find((input) => isReleaser(input, library));
  const callbacks = inputs.filter((input) => input.pointee?.kind === 'function' && input !== releaser);
  const isKept =
    !releaser &&
    (hasAny(words, REGISTERS) ||
      (result.kind !== undefined && !result.isInteger) ||
      /\bregister/i.test(prose.all)) &&
    !hasAny(words, VISITS);
  const free = inputs.filter(
    (input) =>
      input.pointee?.kind === 'void' &&
      !input.pointee.const &&
      !input.kind &&
      USER_DATA.test(input.name) &&
      guesses.get(routine, input, 'length') === undefined,
  );
  const paired = new Set<Input>();
  for (const callback of callbacks) {
    const { pointee, position } = callback;
    const getsData =
      pointee?.kind === 'function' &&
      pointee.parameters.some(({ type }) => library.catalog.pointee(type)?.kind === 'void');
    // Before the callback, `data` is as likely what the function works on.
    const data =
      free.find((each) => each.position > position) ??
      free.findLast(({ name }) => !/^_*(data|p)$/i.test(name));
    if (getsData && data && !paired.has(data)) {
      paired.add(data);
      guesses.add(routine, data, { userData: callback.key }, 'the callback takes a void * too');
      if (releaser)
        guesses.add(routine, data, { releasedBy: releaser.key }, 'that function is named for releasing it');
    }
    if (isKept)
      guesses.add(routine, callback, { kept: true }, 'the function stores it, by its name or its comment');
  }
}

export function guessCallbacks(library: Library, guesses: Guesses): void {
  for (const routine of library.routines) guessPair(routine, library, guesses);
}
