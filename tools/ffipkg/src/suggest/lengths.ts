// Guesses which integer says how long a pointer's data is.
import type { Guesses } from './guesses.js';
import type { Input, Library, Routine } from './library.js';

const LENGTH = /^(len|length|nbytes?|numbytes|bytes)$/;
const COUNT = /^(n|count|cnt|num|nb|nelem|nitems)$/;
const SIZE = /^(size|sz)$/;
/** Text by these names is data. After `path` or `name`, a `size` may be that of anything. */
const DATA = /buf|data|str|text|input|src|source|content|bytes|msg|message|value|key|^s$/i;
const SAID_KEPT =
  /(must|should|has to) (remain|stay|be( kept)?) (valid|alive) (while|until|for|as long)|must outlive|\b(is|are) not copied/i;

const squashed = (name: string): string => name.replaceAll('_', '').toLowerCase();

/** Whether `count`'s name is made of `pointer`'s: `n_items`, `keylen`, `parent_count`, `argc`. */
function isNamedAfter(count: Input, pointer: Input): boolean {
  const [name, own] = [squashed(pointer.name), squashed(count.name)];
  if (name === '' || (name === 'argv' && own === 'argc')) return name !== '';
  const rest = [name, name.replace(/e?s$/, ''), name.replace(/s$/, '')]
    .filter(Boolean)
    .flatMap((stem) =>
      own.startsWith(stem) ? own.slice(stem.length) : own.endsWith(stem) ? own.slice(0, -stem.length) : [],
    );
  return rest.some((word) => [LENGTH, COUNT, SIZE].some((pattern) => pattern.test(word.replace(/_?p$/, ''))));
}

/** Whether an input may say how many elements `pointer` has. */
export function isCount(count: Input, pointer: Input): boolean {
  const isNext = count.position === pointer.position + 1;
  const name = squashed(count.name);
  return (
    count !== pointer &&
    (isNamedAfter(count, pointer) || (isNext && [LENGTH, COUNT, SIZE].some((it) => it.test(name))))
  );
}

function lengthOf({ inputs }: Routine, pointer: Input, { catalog }: Library): Input | undefined {
  const { pointee, position } = pointer;
  if (!pointee || pointee.kind === 'function' || pointer.kind?.form === 'opaque') return undefined;
  const isBytes = pointee.kind === 'void' || catalog.sizeOf(pointee) === 1;
  const isText = pointee.kind === 'scalar' && pointee.name === 'char';
  const counts = ({ isInteger, pointee: inner }: Input): boolean =>
    isInteger || (inner?.kind === 'scalar' && !inner.const && (catalog.sizeOf(inner) ?? 0) >= 4);
  // A size is in bytes, which for wider elements is not their number.
  const fits = ({ name }: Input): boolean => isBytes || !/size|sz|bytes/i.test(name);
  const named = inputs.find(
    (each) => each !== pointer && counts(each) && isNamedAfter(each, pointer) && fits(each),
  );
  if (named) return named;
  const [next, after] = [inputs[position + 1], inputs[position + 2]];
  if (!next || !counts(next) || !fits(next) || pointee.kind === 'record' || pointee.kind === 'pointer')
    return undefined;
  // The size of one element, and then their number.
  if (
    after?.isInteger &&
    /size|count|^n(memb|items|elem)?$/i.test(squashed(after.name)) &&
    !LENGTH.test(squashed(next.name))
  )
    return undefined;
  const name = squashed(next.name);
  if (name === '')
    return pointee.kind === 'void' && catalog.isNamed(next.type, /^size_t$/) ? next : undefined;
  // After a path, it is the file's.
  if (LENGTH.test(name)) return isText && /path|file/i.test(pointer.name) ? undefined : next;
  if (SIZE.test(name)) return !isText || DATA.test(pointer.name) ? next : undefined;
  const mayBeMany = pointee.const || /s$|buf|arr|data|vec|out|^(.|dst|dest|ptr)$/i.test(pointer.name);
  return COUNT.test(name) && !isText && pointee.kind !== 'void' && mayBeMany ? next : undefined;
}

/** A function for C to call when it is done with the data shows that it holds on to it. */
const hasReleaser = ({ inputs }: Routine, { position }: Input): boolean =>
  inputs
    .slice(position + 1)
    .some(({ pointee }) => pointee?.kind === 'function' && pointee.parameters.length === 1);

export function guessLengths(library: Library, guesses: Guesses): void {
  for (const routine of library.routines) {
    const { inputs, result, prose, words, item } = routine;
    // To an allocator, the size is that of another block.
    if (words.some((word) => /^(re)?allocp?$|^free$/.test(word))) continue;
    const taken = new Set<Input>();
    for (const input of inputs) {
      const length = lengthOf(routine, input, library);
      const comesOut =
        !item.isMacro &&
        input.pointee?.kind === 'pointer' &&
        !input.pointee.const &&
        length?.pointee !== undefined;
      if (!length || (input.pointee?.kind === 'pointer' && length.pointee && !comesOut)) continue;
      taken.add(length);
      if (hasReleaser(routine, input) && input.pointee?.kind !== 'pointer') continue;
      guesses.add(
        routine,
        input,
        { length: length.key, out: comesOut || undefined },
        'the integer is named as its length',
      );
      if (SAID_KEPT.test(prose.all) && !comesOut)
        guesses.add(routine, input, { kept: true }, 'the comment says that it must stay valid');
      else if (words.includes('set') && words.includes('output') && !input.pointee?.const)
        guesses.add(
          routine,
          input,
          { kept: true },
          'the function is named for storing where later output goes',
        );
    }
    const isData = result.pointee?.kind === 'void' || result.pointee?.kind === 'scalar';
    const written = inputs.filter(
      (each) =>
        each.pointee?.kind === 'scalar' &&
        !each.pointee.const &&
        !each.isCharacters &&
        !taken.has(each) &&
        /^(out)?(len|length|size|count)(out|p)?$/.test(squashed(each.name)),
    );
    const [length, other] = written;
    const isInElements =
      result.isCharacters || result.pointee?.kind === 'void' || !/size/i.test(length?.name ?? '');
    if (isData && !result.kind && length && !other && isInElements) {
      guesses.add(routine, undefined, { length: length.key }, 'it writes a length, and takes no data');
      guesses.add(routine, length, { out: true }, "it is the result's length");
    }
  }
}
