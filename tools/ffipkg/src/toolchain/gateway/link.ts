import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Target } from '../../recipe/targets.js';
import { FfipkgError } from '../../support/error.js';
import { groupBy } from '../../support/lists.js';
import { objectCode, type SharedLibrary, type StaticCode, withExported } from '../binary/binary.js';
import { fingerprint, withTemporaryFolder } from '../files.js';
import { conventionsOf, isRuntime } from '../libraries/conventions.js';
import type { Compiler } from '../tools/compiler.js';
import { run } from '../tools/run.js';
import { cached } from './cache.js';
import { excerpt } from './compile.js';
import { NOT_POSITION_INDEPENDENT } from './embeddable.js';
import { linkFlags, missingSymbols, nameFlags } from './link-flags.js';
import { hasRepeats, withoutRepeats } from './repeats.js';
import { exportList, runtimeFlags, withMangledNames } from './zig-link.js';

/** The gateway's name in `dist/`. */
export function gatewayLibrary(target: Target): string {
  return `gateway${conventionsOf(target).extension}`;
}

/** What the gateway is linked with. */
export interface LinkInputs {
  readonly target: Target;
  /** Linked in entirely. */
  readonly whole: readonly StaticCode[];
  /** Archives that give only the members which something else needs. */
  readonly onDemand: readonly StaticCode[];
  readonly libraries: readonly SharedLibrary[];
  readonly dependencies: readonly SharedLibrary[];
  /** Symbols to export even if they were compiled as hidden. */
  readonly exported: ReadonlySet<string>;
  readonly definedInHeaders: ReadonlySet<string>;
  readonly shipsLibraries: boolean;
  /** Further flags: those of pkg-config, then the recipe's. */
  readonly flags: readonly string[];
}

export type Linked =
  | { readonly ok: true; readonly library: Buffer }
  | { readonly ok: false; readonly missing: ReadonlySet<string>; readonly error: FfipkgError };

/** Everything about the inputs that decides the linker's output. */
export function linkKey(inputs: LinkInputs): (string | Uint8Array)[] {
  const code = [...inputs.whole, ...inputs.onDemand];
  const embedded = code.length > 0 || inputs.definedInHeaders.size > 0;
  return [
    ...code.flatMap(({ members }) => members),
    ...[...inputs.libraries, ...inputs.dependencies].map(({ absent, path, symbols, versions = [] }) =>
      absent === 'trusted' ? JSON.stringify([path, ...symbols, ...versions]) : fingerprint(path),
    ),
    JSON.stringify([
      inputs.whole.length,
      inputs.shipsLibraries,
      inputs.flags,
      embedded && [...inputs.exported],
    ]),
  ];
}

/** Links the gateway's object with the rest, in the temporary folder `work`. */
export function link(linker: Compiler, object: Buffer | undefined, inputs: LinkInputs, work: string): Linked {
  const { target } = inputs;
  const origins = new Map<string, string>();
  const stage = (code: StaticCode): string => {
    const bytes = withExported(code, inputs.exported, target);
    if (!bytes) return code.path;
    const file = join(work, `${origins.size}.${code.kind === 'object' ? 'o' : 'a'}`);
    origins.set(file, code.path);
    writeFileSync(file, bytes);
    return file;
  };
  const isZig = linker.zig !== undefined;
  const given = [...inputs.whole, ...(object ? [objectCode('the gateway', object, target)] : [])];
  const repeats = hasRepeats(inputs.whole, inputs.definedInHeaders, target);
  const allowsRepeats = !isZig && target.os !== 'darwin';
  const code = repeats && !allowsRepeats ? withoutRepeats(given, target) : given;
  const allCode = [...code, ...inputs.onDemand];
  const exports = join(work, 'exports.def');
  const listsExports = isZig && target.os === 'win32';
  if (listsExports) writeFileSync(exports, exportList(code, inputs.exported));
  // This machine's own C library would raise the version that the gateway needs.
  const libraries = inputs.libraries.filter(({ path }) => !isZig || !isRuntime(path));
  const output = join(work, gatewayLibrary(target));
  const request = {
    output,
    isZig,
    whole: code.slice(0, inputs.whole.length).map(stage),
    objects: [...code.slice(inputs.whole.length).map(stage), ...(listsExports ? [exports] : [])],
    onDemand: inputs.onDemand.map(stage),
    libraries: libraries.map((it) => (it.absent === 'trusted' ? stubLibrary(it, linker, target, work) : it)),
    dependencies: inputs.dependencies,
    repeats: repeats && allowsRepeats,
    shipsLibraries: inputs.shipsLibraries,
    flags: [...inputs.flags, ...(isZig ? runtimeFlags(allCode, target) : [])],
  };
  const { ok, stderr } = run(linker.command, linkFlags(target, request));
  if (ok) return { ok, library: readFileSync(output) };

  let messages = stderr;
  for (const [file, origin] of origins) messages = messages.replaceAll(file, () => origin);
  const reported = missingSymbols(target, messages);
  const shared = [...libraries, ...inputs.dependencies];
  const missing = isZig ? withMangledNames(reported, allCode, shared, linker, target) : reported;
  return { ok, missing, error: linkError(messages, missing) };
}

/** The symbols for want of which the static code does not link by itself. */
export function missingFromCode(linker: Compiler, inputs: LinkInputs): ReadonlySet<string> {
  return cached([linker.identity, 'missing', ...linkKey(inputs)], () => {
    const linked = withTemporaryFolder((work) => link(linker, undefined, inputs, work));
    return { value: linked.ok ? new Set<string>() : linked.missing, read: [] };
  });
}

/** A library with the name and symbols of one that is taken on trust. If it fails to build, so does the link. */
function stubLibrary(library: SharedLibrary, linker: Compiler, target: Target, work: string): SharedLibrary {
  const path = join(work, basename(library.path));
  const names = [...library.symbols].filter((name) => /^(?!_init$|_fini$)[A-Za-z_]\w*$/.test(name));
  writeFileSync(`${path}.c`, names.map((name) => `void ${name}(void) {}\n`).join(''));
  const options = ['-shared', '-fPIC', '-fno-builtin', '-w', ...nameFlags(target, library.path)];
  const versioned = groupBy(names, (name) => library.versions?.get(name)?.name);
  const script = [...versioned].flatMap(([version, list]) =>
    version ? `${version} { ${list.join('; ')}; };\n` : [],
  );
  if (script.length > 0) {
    writeFileSync(`${path}.map`, script.join(''));
    options.push('-Xlinker', `--version-script=${path}.map`);
  }
  run(linker.command, [...options, '-o', path, '-x', 'c', `${path}.c`]);
  return { ...library, path };
}

function linkError(messages: string, missing: ReadonlySet<string>): FfipkgError {
  if (NOT_POSITION_INDEPENDENT.test(messages)) {
    return new FfipkgError(
      'not-position-independent',
      `An object or archive is not position-independent, so it cannot go into a shared library:\n${excerpt(messages)}`,
      'Compile it again with -fPIC, or name its shared library with -l instead.',
    );
  }
  return new FfipkgError(
    'link-failed',
    `The gateway does not link:\n${excerpt(messages)}`,
    missing.size > 0
      ? `Add the library (-l), source or object (-a) that defines ${[...missing].slice(0, 5).join(', ')}.`
      : 'Check the sources, objects and flags that the message names.',
  );
}
