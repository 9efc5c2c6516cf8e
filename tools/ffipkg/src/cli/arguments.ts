import { Command, CommanderError, Option } from 'commander';
import type { RecipeOptions, Tools } from '../support/api.js';
import { wrongUsage } from '../support/error.js';
import { isSource } from '../support/file-kinds.js';
import { refuseForeignFlags, refuseNonHeader, withLongOptions } from './mistakes.js';

type Action =
  | { readonly kind: 'generate' | 'umbrella'; readonly recipe: RecipeOptions; readonly out?: string }
  | { readonly kind: 'build'; readonly directory: string }
  | { readonly kind: 'verify'; readonly directory: string; readonly seed?: number }
  | { readonly kind: 'suggest'; readonly directory: string; readonly write?: boolean }
  | { readonly kind: 'licenses'; readonly for: string; readonly directories: readonly string[] }
  | { readonly kind: 'merge'; readonly directories: readonly string[]; readonly out: string }
  | { readonly kind: 'pack'; readonly directory: string; readonly out: string }
  | { readonly kind: 'doctor' }
  | { readonly kind: 'print'; readonly text: string };

export interface Invocation {
  readonly action: Action;
  readonly tools: Tools;
  readonly json: boolean;
  readonly verbose: boolean;
}

/** A flag's syntax and its help. One whose value ends in `...` may be repeated. */
type Flag = readonly [syntax: string, help: string];

const RECIPE_FLAGS: Readonly<Record<Exclude<keyof RecipeOptions, 'headers' | 'sources'>, Flag>> = {
  name: ['-p, --package-name <name>', "npm name (default: c- and the first header's base name)"],
  packageVersion: ['-w, --package-version <version>', "version (default: pkg-config's, else 0.0.0)"],
  project: ['--project <dir>', 'build this CMake, Meson or autotools project into the package'],
  projectOptions: ['--project-option <arg>...', "pass an argument to the project's configuration"],
  language: ['-x <language>', 'c or c++ (default: by extension; c++ if a header does not parse as C)'],
  includeDirs: ['-I <dir>...', 'search this folder for headers'],
  libraryDirs: ['-L <dir>...', 'search this folder for libraries'],
  libraries: ['-l <library>...', 'a library, by name or path (default: inferred)'],
  frameworks: ['--framework <name>...', 'a framework, for macOS (also -framework)'],
  frameworkDirs: ['-F <dir>...', 'search this folder for frameworks'],
  defines: ['-D <macro>...', 'define a macro: NAME or NAME=value'],
  undefines: ['-U <macro>...', 'undefine a macro'],
  objects: ['-a <file>...', 'link in an object or archive'],
  flags: ['-c, --cpp <flag>...', 'pass a flag to the parser and the compiler'],
  pkgConfig: ['--pkg-config <name>...', 'take flags, libraries and version from pkg-config'],
  targets: ['--target <triple>...', 'a platform to build for, or all (default: this machine)'],
  static: ['-s, --static', 'prefer static libraries, and link them into the package'],
  bundle: ['--bundle', 'ship every shared library that a bare system lacks'],
  bundleExcept: ['--bundle-except <glob>...', "leave these libraries to the user's system"],
  global: ['--global', "let the library's plugins see its symbols"],
  only: ['--only <glob>...', 'bind only these names, and the types that they need'],
  exclude: ['--exclude <glob>...', 'leave out these names'],
  all: ['--all', 'also bind the declarations of every included header'],
  use: ['--use <file>...', 'bind the templates that this C++ file instantiates'],
  stripPrefix: ['--strip-prefix <text>...', 'remove a prefix from exported names'],
  api: ['--api', 'add <name>/api, with rules suggested in ffipkg.api.json'],
  library: ['--no-library', "do not look for a library, as for a plugin's header"],
  gateway: ['--no-gateway', 'compile no wrappers; skip the declarations that need one'],
  init: ['--init <function>', "the library's start-up function"],
  shutdown: ['--shutdown <function>', "the library's shut-down function"],
  license: ['--license <SPDX>', "the library's licence: an SPDX expression, or proprietary"],
};

const OUTPUT_FLAGS = {
  out: ['-o, --out <dir>', 'folder (default: packages/<name> in a pnpm workspace, else ./<name>)'],
  umbrella: ['-i, --header', 'only write the one header that includes all of yours'],
} as const;

const TOOL_FLAGS: Readonly<Record<keyof Tools, Flag>> = {
  cc: ['--with-cc, --with-gcc <path>', 'the C compiler (or set CC)'],
  cxx: ['--with-cxx <path>', 'the C++ compiler (or set CXX)'],
  zig: ['--with-zig <path>', 'Zig, to compile for every target (or set ZIG)'],
  libclang: ['--with-libclang <path>', 'libclang, or its folder (or set LIBCLANG_PATH)'],
  pkgConfig: ['--with-pkg-config <path>', 'pkg-config (or set PKG_CONFIG)'],
};

const DISPLAY_FLAGS = {
  verbose: ['-v, --verbose', 'show each stage, and what it found and ran'],
  json: ['--json', 'print the result or the failure as JSON on standard output'],
} as const;

const SEE_HELP = 'Run ffipkg --help to see the commands and options.';

/** Adds flags to the program. The result gives the values of those that were used, by their keys. */
function addFlags<Values>(
  program: Command,
  heading: string,
  flags: Record<keyof Values, Flag>,
): () => Values {
  const attributes = Object.entries<Flag>(flags).map(([key, [syntax, help]]) => {
    const option = new Option(syntax.replace(/\.\.\.$/, ''), help).helpGroup(heading);
    if (syntax.endsWith('...')) option.argParser((value, earlier: string[] = []) => [...earlier, value]);
    program.addOption(option);
    return [key, option.attributeName()] as const;
  });
  return () =>
    Object.fromEntries(
      attributes
        .filter(([, attribute]) => program.getOptionValueSource(attribute) === 'cli')
        .map(([key, attribute]) => [key, program.getOptionValue(attribute)]),
    ) as Values;
}

function addCommands(program: Command, choose: (action: Action) => void): void {
  program
    .command('build [dir]')
    .description("rebuild dist/ from the package's recipe")
    .action((directory = '.') => choose({ kind: 'build', directory }));
  program
    .command('verify [dir]')
    .description('test the bindings against the C compiler')
    .option('--seed <number>', "repeat an earlier run's random values", (text) =>
      /^\d+$/.test(text) ? Number(text) : Number.NaN,
    )
    .action((directory = '.', { seed }: { seed?: number }) => choose({ kind: 'verify', directory, seed }));
  program
    .command('suggest [dir]')
    .description('print the rules for /api that the headers suggest, and that the package lacks')
    .option('--write', 'add them to ffipkg.api.json')
    .action((directory = '.', { write }: { write?: boolean }) =>
      choose({ kind: 'suggest', directory, write }),
    );
  // The program takes -o wherever it stands, so these two declare it only for their help.
  const out = (): string => program.getOptionValue('out') ?? '';
  program
    .command('merge <dir...>')
    .description("make one package, in -o <dir>, of one recipe's builds on several machines")
    .option('-o, --out <dir>', 'the folder of the merged package')
    .action((directories: string[]) => choose({ kind: 'merge', directories, out: out() }));
  program
    .command('pack [dir]')
    .description('write to -o <dir> a tarball for each platform, and a small one that chooses')
    .option('-o, --out <dir>', 'the folder for the tarballs')
    .action((directory = '.') => choose({ kind: 'pack', directory, out: out() }));
  program
    .command('licenses [dir...]')
    .description('show which packages a work may use, given --for <its licence>')
    .requiredOption('--for <SPDX>', "the work's licence: an SPDX expression, proprietary, or private")
    .action((directories: string[], options: { for: string }) =>
      choose({ kind: 'licenses', for: options.for, directories }),
    );
  program
    .command('doctor')
    .description('show what was found, what is missing, and how to install it')
    .action(() => choose({ kind: 'doctor' }));
}

export function parseArguments(args: readonly string[], version: string): Invocation {
  let printed = '';
  let action: Action | undefined;
  const program = new Command('ffipkg')
    .description('Turns a C or C++ library into a typed npm package, built and ready to import.')
    .usage('[options] <header or source file>...\n       ffipkg <command> [options]')
    .argument('[files...]')
    .exitOverride()
    .configureHelp({ showGlobalOptions: false })
    .configureOutput({
      writeOut: (text) => {
        printed += text;
      },
      outputError: () => {},
    })
    .addHelpText('after', '\nExample:\n  ffipkg -p sqlite3 sqlite3.h');

  const recipe = addFlags<Omit<RecipeOptions, 'headers' | 'sources'>>(
    program,
    "Saved in the package's recipe, ffipkg.json:",
    RECIPE_FLAGS,
  );
  const output = addFlags<{ out?: string; umbrella?: boolean }>(program, 'Output:', OUTPUT_FLAGS);
  const tools = addFlags<Tools>(program, 'Tools, for every command:', TOOL_FLAGS);
  const display = addFlags<{ verbose?: boolean; json?: boolean }>(program, 'Options:', DISPLAY_FLAGS);
  program
    .version(version, '-V, --version', "show ffipkg's version")
    .helpOption('-h, --help', 'show this help (also -?)')
    .addOption(new Option('-?').hideHelp())
    .on('option:?', () => program.help());

  program.action((files: string[]) => {
    const sources = files.filter(isSource);
    const headers = files.filter((file) => !isSource(file));
    headers.forEach(refuseNonHeader);
    const { out, umbrella } = output();
    action = {
      kind: umbrella ? 'umbrella' : 'generate',
      recipe: { ...recipe(), ...(headers.length > 0 && { headers }), ...(sources.length > 0 && { sources }) },
      out,
    };
  });
  addCommands(program, (chosen) => {
    action = chosen;
  });
  program.hook('preSubcommand', (_, command) => {
    const syntaxes: Record<string, Flag> = { ...RECIPE_FLAGS, ...OUTPUT_FLAGS };
    const takes = (key: string): boolean => command.options.some((it) => it.attributeName() === key);
    const key = Object.keys({ ...recipe(), ...output() }).find((it) => !takes(it));
    if (key === undefined) return;
    throw wrongUsage(
      `ffipkg ${command.name()} does not take ${syntaxes[key]?.[0].replace(/ <.*/, '')}.`,
      "To change a package's recipe, run ffipkg -o <its folder> with that option.",
    );
  });

  const spelt = withLongOptions(args, program.options);
  refuseForeignFlags(spelt, program.options);
  try {
    program.parse(spelt, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0) throw wrongUsage(error.message.replace(/^error: /, ''), SEE_HELP);
  }
  const { json = false, verbose = false } = display();
  return { action: action ?? { kind: 'print', text: printed }, tools: tools(), json, verbose };
}
