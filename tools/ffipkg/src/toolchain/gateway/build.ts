import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Recipe } from '../../recipe/recipe.js';
import type { Target } from '../../recipe/targets.js';
import { FfipkgError } from '../../support/error.js';
import { dependentsOf, withHidden } from '../binary/binary.js';
import { withTemporaryFolderAsync } from '../files.js';
import type { Inputs } from '../headers/inputs.js';
import type { ResolvedLinkage } from '../libraries/arrange.js';
import type { Gateway, GatewaySource, GatewayUnit } from '../linkage.js';
import type { Toolchain } from '../tools/toolchain.js';
import { type Assembly, assemble, blame, firstReason, GATEWAY_SOURCE } from './blame.js';
import { type Built, lookUp, remember } from './cache.js';
import { type Compiled, codeFlags, excerpt } from './compile.js';
import { holdsCpp } from './holds-cpp.js';
import { type Isolated, isolate, type Sides } from './isolate.js';
import { gatewayLibrary, type Linked, link, linkKey } from './link.js';
import { compileGateway } from './parts.js';

/** Beyond this many wrappers, optimising them would be most of the command's time. */
const MOST_UNITS_TO_OPTIMISE = 400;
/** Even at `-Og` gcc inlines, which takes quadratic time on a chain of inline functions. */
const MOST_UNITS_TO_INLINE = 3000;

/** Below this many C++ wrappers, dividing the work costs more than it saves. */
const FEWEST_UNITS_TO_DIVIDE = 500;

const SECTIONS = ['-ffunction-sections', '-fdata-sections'];

interface Steps {
  readonly sourceName: string;
  /** Whether every object has a section for each function and variable. */
  readonly hasSections: boolean;
  readonly target: Target;
  readonly tracingFlag: string | undefined;
  compile(text: string, extraFlags?: readonly string[]): Promise<Compiled>;
  link(object: Buffer, extraFlags?: readonly string[]): Linked;
}

const isElf = ({ os }: Target): boolean => os !== 'win32' && os !== 'darwin';

function optimisationOfC({ units }: GatewaySource, linkage: ResolvedLinkage): string {
  if (units.length <= MOST_UNITS_TO_OPTIMISE || linkage.link.definedInHeaders.size > 0) return '-O2';
  return units.length > MOST_UNITS_TO_INLINE ? '-O0' : '-Og';
}

/** Builds the gateway from the units that compile and link. An unchanged one comes from the cache. */
export async function buildGateway(
  source: GatewaySource,
  recipe: Recipe,
  inputs: Inputs,
  linkage: ResolvedLinkage,
  toolchain: Toolchain,
): Promise<Gateway> {
  const { cpp } = source;
  const compiler = cpp ? toolchain.cxx() : toolchain.cc();
  const linker = holdsCpp(recipe, linkage.link) ? toolchain.cxx() : compiler;
  const flags = cpp
    ? [...codeFlags(compiler, inputs, '-O1'), ...SECTIONS, ...cpp.flags]
    : codeFlags(compiler, inputs, optimisationOfC(source, linkage));
  const body = [inputs.umbrella, source.prelude.trimEnd()];
  const head = (cpp ? [cpp.preamble, ...body] : body).join('\n');
  const sourceName = `${GATEWAY_SOURCE}${cpp ? 'pp' : ''}`;
  const isLarge = cpp !== undefined && source.units.length >= FEWEST_UNITS_TO_DIVIDE;
  const inParts = isLarge && compiler.family === 'gcc' && isElf(toolchain.target);
  const key = [
    compiler.identity,
    linker.identity,
    ...flags,
    assemble(head, source.units).text,
    ...linkKey(linkage.link),
  ];

  const found = lookUp<Gateway>(key);
  if (found) return found.value;
  return remember(
    key,
    await withTemporaryFolderAsync((work) =>
      buildEitherWay(
        head,
        source,
        (sides) => isolate(compiler, flags, work, { ...sides, umbrella: inputs.umbrella }),
        {
          sourceName,
          hasSections: cpp !== undefined,
          target: toolchain.target,
          tracingFlag: cpp?.tracingFlag,
          compile(text, extraFlags = []) {
            const file = join(work, sourceName);
            writeFileSync(file, text);
            return compileGateway(
              compiler,
              [...flags, ...extraFlags],
              file,
              work,
              inParts ? toolchain.target : undefined,
            );
          },
          link: (object, extraFlags = []) =>
            link(linker, object, { ...linkage.link, flags: [...linkage.link.flags, ...extraFlags] }, work),
        },
      ),
    ),
  );
}

/** Builds again with the library's headers kept apart from our own, where the two may have clashed. */
async function buildEitherWay(
  head: string,
  { cpp, prelude, units }: GatewaySource,
  apart: (sides: Omit<Sides, 'umbrella'>) => Isolated | undefined,
  steps: Steps,
): Promise<Built<Gateway>> {
  if (!cpp) return buildWhatWorks(head, units, steps);
  const isolated = () => apart({ preamble: cpp.preamble, later: units.map(({ code }) => code).join('\n') });
  const again = ({ head }: Isolated) => buildWhatWorks(`${head}\n${prelude.trimEnd()}`, units, steps);
  let built: Built<Gateway>;
  try {
    built = await buildWhatWorks(head, units, steps);
  } catch (error) {
    const other = error instanceof FfipkgError && error.code === 'compile-failed' ? isolated() : undefined;
    if (!other) throw error;
    return again(other);
  }
  const { failures, unlinked } = built.value;
  const other = cpp.mayBeHidden && failures.size > unlinked.size ? isolated() : undefined;
  return other?.renames ? again(other) : built;
}

async function buildWhatWorks(
  head: string,
  all: readonly GatewayUnit[],
  steps: Steps,
): Promise<Built<Gateway>> {
  const name = gatewayLibrary(steps.target);
  const failures = new Map<string, string>();
  const unlinked = new Set<string>();
  const working = () => all.filter(({ symbol }) => !failures.has(symbol));
  const refuse = (culprits: ReadonlyMap<string, string>): void => {
    for (const [symbol, reason] of culprits) failures.set(symbol, reason);
    for (const { symbol, needs } of working()) {
      const reason = needs && failures.get(needs);
      if (reason) failures.set(symbol, reason);
      if (needs && unlinked.has(needs)) unlinked.add(symbol);
    }
  };
  const built = (library: Buffer, read: readonly string[]): Built<Gateway> => {
    const files = new Map<string, string | Uint8Array>([
      [name, library],
      [steps.sourceName, assemble(head, working()).text],
    ]);
    return { value: { files, library: `./${name}`, failures, unlinked }, read };
  };
  for (;;) {
    const units = working();
    const assembly = assemble(head, units);
    const compiled = await steps.compile(assembly.text);
    if (!compiled.ok) {
      const culprits = await unitsRejected(compiled.messages, assembly, steps);
      refuse(culprits.size > 0 ? culprits : await bisect(head, units, steps, false));
      continue;
    }
    const linked = steps.link(compiled.value);
    if (linked.ok) return built(linked.library, compiled.read);

    const needs = await dependents(linked.missing, assembly, compiled, steps);
    const culprits = new Map<string, string>();
    for (const { symbol } of units.filter((unit) => needs.has(unit.symbol))) {
      culprits.set(symbol, `it needs ${needs.get(symbol)}, which no library defines`);
      unlinked.add(symbol);
    }
    refuse(culprits.size > 0 ? culprits : await bisect(head, units, steps, true));
    if (culprits.size === 0 || !steps.hasSections || !isElf(steps.target)) continue;
    // The linker can drop those units, and the inline functions that only they use, which spares a second compile.
    const pruned = withHidden(
      compiled.value,
      (it) => failures.has(it.name) || (it.weak === true && needs.has(it.name)),
      steps.target,
    );
    const relinked = steps.link(pruned, ['-Wl,--gc-sections']);
    if (relinked.ok) return built(relinked.library, compiled.read);
  }
}

async function unitsRejected(
  messages: string,
  assembly: Assembly,
  steps: Steps,
): Promise<Map<string, string>> {
  const culprits = blame(messages, assembly);
  if (culprits.size > 0 || steps.tracingFlag === undefined) return culprits;
  const traced = await steps.compile(assembly.text, [steps.tracingFlag]);
  return traced.ok ? culprits : blame(traced.messages, assembly);
}

/** The linker names only the function that makes a reference, which may be an inline one of the header's. */
async function dependents(
  missing: ReadonlySet<string>,
  { text }: Assembly,
  first: Compiled,
  steps: Steps,
): Promise<Map<string, string>> {
  if (missing.size === 0) return new Map();
  const compiled = steps.hasSections ? first : await steps.compile(text, SECTIONS);
  return compiled.ok ? dependentsOf(compiled.value, missing, steps.target) : new Map();
}

/**
 * Finds the first unit with which the build fails. Throws if it fails with none at all. While the compiler is the
 * one to fail, nothing is linked: the search would find the linker's faults one by one, which it names all at once.
 */
async function bisect(
  head: string,
  units: readonly GatewayUnit[],
  steps: Steps,
  links: boolean,
): Promise<Map<string, string>> {
  const attempt = async (count: number): Promise<{ reason: string; error: FfipkgError } | undefined> => {
    const compiled = await steps.compile(assemble(head, units.slice(0, count)).text);
    if (!compiled.ok)
      return { reason: firstReason(compiled.messages), error: headersError(compiled.messages) };
    if (!links) return undefined;
    const linked = steps.link(compiled.value);
    return linked.ok ? undefined : { reason: 'the linker rejects it', error: linked.error };
  };
  const withoutUnits = await attempt(0);
  if (withoutUnits) throw withoutUnits.error;

  let good = 0;
  let bad = units.length;
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (await attempt(middle)) bad = middle;
    else good = middle;
  }
  const culprit = units[good];
  const failure = await attempt(bad);
  if (!culprit || !failure) {
    throw new FfipkgError(
      'compile-failed',
      'The C compiler failed once, and then did not.',
      'Run the command again.',
    );
  }
  return new Map([[culprit.symbol, failure.reason]]);
}

function headersError(messages: string): FfipkgError {
  return new FfipkgError(
    'compile-failed',
    `The C compiler rejects the headers:\n${excerpt(messages)}`,
    'Pass the flags that they need with -I, -D or -c, name another compiler with --with-cc, or pass --no-gateway.',
  );
}
