// The package was made from what the headers showed to clang, and they may show another compiler something
// else. To tell that from a change, the preprocessor reads them twice: as itself, and emulating clang.
import type { ProbeCompiler } from './compiler.js';
import { namesIn } from './probe.js';

const FEATURE_TESTS = ['feature', 'extension', 'attribute', 'builtin', 'warning'];

/** Also moves what no two compilations agree on. */
const AS_CLANG = Object.entries({
  __clang__: '1',
  __llvm__: '1',
  __clang_major__: '99',
  __clang_minor__: '0',
  __clang_patchlevel__: '0',
  __clang_version__: '"clang"',
  __GNUC__: '4',
  __GNUC_MINOR__: '2',
  __GNUC_PATCHLEVEL__: '1',
  ...Object.fromEntries(FEATURE_TESTS.map((test) => [`__has_${test}(x)`, '1'])),
  ...Object.fromEntries(
    ['VERSION', 'DATE', 'TIME', 'TIMESTAMP', 'FILE', 'BASE_FILE', 'FILE_NAME'].map((name) => [
      `__${name}__`,
      '"elsewhere"',
    ]),
  ),
}).flatMap(([name, value]) => [`-U${name.replace('(x)', '')}`, `-D${name}=${value}`]);

/** No flag can set this one, since C must not have it. */
const GNUG_FOLLOWS = '#ifdef __GNUG__\n#undef __GNUG__\n#define __GNUG__ __GNUC__\n#endif\n';

/** What the headers say about a name: a macro's expansion, or else the first statement that has it. */
interface Sighting {
  readonly text: string;
  readonly isMacro: boolean;
}

const STRING_LITERAL = /"(?:[^"\\]|\\.)*"/g;

/** Attributes differ between compilers all the time, and change no value. */
const UNADORNED = ['-D__attribute__(x)=', '-D__extension__='];

const MARK = 'ffipkg_macro ';

function look(
  compiler: ProbeCompiler,
  names: readonly string[],
  flags: readonly string[],
): Map<string, Sighting> {
  const uses = names.map((name, index) => `#ifdef ${name}\n${MARK}${index} ${name};\n#endif\n`);
  // Errors do not matter: the preprocessor goes on after an #error.
  const { stdout } = compiler.preprocess(GNUG_FOLLOWS + compiler.umbrella + uses.join(''), [
    '-P',
    ...UNADORNED,
    ...flags,
  ]);
  const [headers = '', ...expansions] = stdout.toString().replace(/\s+/g, ' ').split(MARK);
  const sightings = new Map<string, Sighting>();
  for (const expansion of expansions)
    sightings.set(names[Number.parseInt(expansion, 10)] as string, { text: expansion.trim(), isMacro: true });
  const wanted = new Set(names);
  for (const statement of headers.split(';')) {
    // An enumerator's value depends on those before it, and not on those after.
    const clauses = statement.split(',');
    for (const [index, clause] of clauses.entries()) {
      // An asm label spells another function's name without declaring it.
      for (const name of namesIn(clause.replace(STRING_LITERAL, ' '))) {
        if (!wanted.has(name) || sightings.has(name)) continue;
        const text = clauses.slice(0, index + 1).join();
        sightings.set(name, { text: text.replace(/[ }]/g, ''), isMacro: false });
      }
    }
  }
  return sightings;
}

/** Of these names, those that the headers show to clang alone, and those that they show it differently. */
export function compareViews(
  compiler: ProbeCompiler,
  names: readonly string[],
): Map<string, 'hidden' | 'different'> {
  const [own, emulated] = [look(compiler, names, []), look(compiler, names, AS_CLANG)];
  const differing = [...emulated].filter(([name, { text }]) => own.get(name)?.text !== text);
  return new Map(
    differing.map(([name, { isMacro }]) => {
      const seen = own.get(name);
      return [name, !seen || (isMacro && !seen.isMacro) ? 'hidden' : 'different'];
    }),
  );
}
