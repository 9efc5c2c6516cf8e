import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Recipe } from '../../recipe/recipe.js';
import type { Target } from '../../recipe/targets.js';
import { FfipkgError } from '../../support/error.js';
import { isCppSource } from '../../support/file-kinds.js';
import { dependentsOf } from '../binary/binary.js';
import { withTemporaryFolder } from '../files.js';
import type { Inputs } from '../headers/inputs.js';
import type { ResolvedLinkage } from '../libraries/arrange.js';
import type { Gateway, GatewaySource, GatewayUnit } from '../linkage.js';
import type { Toolchain } from '../tools/toolchain.js';
import { type Assembly, assemble, blame, firstReason, GATEWAY_SOURCE } from './blame.js';
import { type Built, cached } from './cache.js';
import { type Compiled, codeFlags, compile, excerpt } from './compile.js';
import { gatewayLibrary, type Linked, link, linkKey } from './link.js';

/** Beyond this many wrappers, optimising them would be most of the command's time. */
const MOST_UNITS_TO_OPTIMISE = 400;
/** Even at `-Og` gcc inlines, which takes quadratic time on a chain of inline functions. */
const MOST_UNITS_TO_INLINE = 3000;

/** A function that the parser saw and the compiler does not would silently be taken to return `int`. */
const STRICTNESS = '#pragma GCC diagnostic error "-Wimplicit-function-declaration"';

const SECTIONS = ['-ffunction-sections', '-fdata-sections'];

interface Steps {
  readonly sourceName: string;
  /** Whether every object has a section for each function and variable. */
  readonly hasSections: boolean;
  readonly target: Target;
  readonly tracingFlag: string | undefined;
  compile(text: string, extraFlags?: readonly string[]): Compiled;
  link(object: Buffer): Linked;
}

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
  const linker = recipe.sources.some(isCppSource) ? toolchain.cxx() : compiler;
  const flags = cpp
    ? [...codeFlags(compiler, inputs, '-O1'), ...SECTIONS, ...cpp.flags]
    : codeFlags(compiler, inputs, optimisationOfC(source, linkage));
  const body = [inputs.umbrella, source.prelude.trimEnd()];
  const head = (cpp ? [cpp.preamble, ...body] : [...body, '', STRICTNESS]).join('\n');
  const sourceName = `${GATEWAY_SOURCE}${cpp ? 'pp' : ''}`;
  const key = [
    compiler.identity,
    linker.identity,
    ...flags,
    assemble(head, source.units).text,
    ...linkKey(linkage.link),
  ];

  return cached(key, () =>
    withTemporaryFolder((work) =>
      buildWhatWorks(head, source.units, {
        sourceName,
        hasSections: cpp !== undefined,
        target: toolchain.target,
        tracingFlag: cpp?.tracingFlag,
        compile(text, extraFlags = []) {
          const file = join(work, sourceName);
          writeFileSync(file, text);
          return compile(compiler, [...flags, ...extraFlags], file, work);
        },
        link: (object) => link(linker, object, linkage.link, work),
      }),
    ),
  );
}

function buildWhatWorks(head: string, all: readonly GatewayUnit[], steps: Steps): Built<Gateway> {
  const name = gatewayLibrary(steps.target);
  const failures = new Map<string, string>();
  const unlinked = new Set<string>();
  for (;;) {
    const units = all.filter(({ symbol }) => !failures.has(symbol));
    const assembly = assemble(head, units);
    const compiled = steps.compile(assembly.text);
    let culprits: ReadonlyMap<string, string>;
    if (compiled.ok) {
      const linked = steps.link(compiled.value);
      if (linked.ok) {
        const files = new Map<string, string | Uint8Array>([
          [name, linked.library],
          [steps.sourceName, assembly.text],
        ]);
        return { value: { files, library: `./${name}`, failures, unlinked }, read: compiled.read };
      }
      culprits = unitsNeeding(linked.missing, assembly, compiled, steps);
      for (const symbol of culprits.keys()) unlinked.add(symbol);
    } else {
      culprits = unitsRejected(compiled.messages, assembly, steps);
    }
    if (culprits.size === 0) culprits = bisect(head, units, steps, compiled.ok);
    for (const [symbol, reason] of culprits) failures.set(symbol, reason);
  }
}

function unitsRejected(messages: string, assembly: Assembly, steps: Steps): Map<string, string> {
  const culprits = blame(messages, assembly);
  if (culprits.size > 0 || steps.tracingFlag === undefined) return culprits;
  const traced = steps.compile(assembly.text, [steps.tracingFlag]);
  return traced.ok ? culprits : blame(traced.messages, assembly);
}

/** The linker names only the function that makes a reference, which may be an inline one of the header's. */
function unitsNeeding(
  missing: ReadonlySet<string>,
  { text, units }: Assembly,
  first: Compiled,
  steps: Steps,
): Map<string, string> {
  if (missing.size === 0) return new Map();
  const compiled = steps.hasSections ? first : steps.compile(text, SECTIONS);
  const needs = compiled.ok ? dependentsOf(compiled.value, missing, steps.target) : undefined;
  return new Map(
    units.flatMap(({ symbol }) => {
      const needed = needs?.get(symbol);
      return needed ? [[symbol, `it needs ${needed}, which no library defines`] as const] : [];
    }),
  );
}

/**
 * Finds the first unit with which the build fails. Throws if it fails with none at all. While the compiler is the
 * one to fail, nothing is linked: the search would find the linker's faults one by one, which it names all at once.
 */
function bisect(
  head: string,
  units: readonly GatewayUnit[],
  steps: Steps,
  links: boolean,
): Map<string, string> {
  const attempt = (count: number): { reason: string; error: FfipkgError } | undefined => {
    const compiled = steps.compile(assemble(head, units.slice(0, count)).text);
    if (!compiled.ok)
      return { reason: firstReason(compiled.messages), error: headersError(compiled.messages) };
    if (!links) return undefined;
    const linked = steps.link(compiled.value);
    return linked.ok ? undefined : { reason: 'the linker rejects it', error: linked.error };
  };
  const withoutUnits = attempt(0);
  if (withoutUnits) throw withoutUnits.error;

  let good = 0;
  let bad = units.length;
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (attempt(middle)) bad = middle;
    else good = middle;
  }
  const culprit = units[good];
  const failure = attempt(bad);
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
