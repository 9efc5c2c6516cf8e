import { confirm, Revision, type Verdict } from '../confirm/index.js';
import { emitGateway } from '../emit/index.js';
import type { MacroDeclaration, Model } from '../model/declarations.js';
import { externalSymbols, isMostlyInline, namesBySymbol } from '../model/symbols.js';
import { openHeaders } from '../parse/index.js';
import { avoidedDeclarations, type Culprit } from '../parse/libclang/crashes.js';
import { draftBindings } from '../passes/index.js';
import { skip } from '../passes/items.js';
import { symbolsUsedBy } from '../passes/needs.js';
import type { Draft, Skip } from '../passes/plan.js';
import { withoutSecondaryWrappers } from '../passes/precedence.js';
import { selectorOf } from '../passes/select.js';
import { isSmartPointer, type Recipe } from '../recipe/recipe.js';
import type { Target } from '../recipe/targets.js';
import type { RunOptions } from '../support/api.js';
import { FfipkgError, type OnUnmatched } from '../support/error.js';
import type { Progress } from '../support/progress.js';
import {
  buildGateway,
  type Compiler,
  completeLoadPlan,
  type DeclaredSymbols,
  emulating,
  type Gateway,
  type Inputs,
  type ResolvedLinkage,
  resolveLinkage,
  type Toolchain,
} from '../toolchain/index.js';

const CONFIRMING = 'Confirming with the compiler';

export type Options = Pick<RunOptions, 'tools'> & Progress;

/** What binding for one target takes. */
export interface TargetOptions extends Options {
  readonly target: Target;
  readonly onUnmatched?: OnUnmatched;
  /** Is told which headers were read, and which libraries were found for them. */
  readonly onRead?: (headers: readonly string[], linkage: ResolvedLinkage) => void;
}

/** The symbols by which the library is found and confirmed. */
function declaredSymbols(model: Model, inputs: Inputs): DeclaredSymbols {
  const namedHeaders = new Set(model.headers.filter(({ named }) => named).map(({ path }) => path));
  const otherHeaders = new Set(
    model.headers.map(({ path }) => path).filter((path) => inputs.originOf(path) === 'other'),
  );
  const symbols = { named: [] as string[], reached: [] as string[], defined: [] as string[] };
  for (const { symbol, place, isDefined } of externalSymbols(model)) {
    if (namedHeaders.has(place.file)) symbols.named.push(symbol);
    if (otherHeaders.has(place.file)) symbols.reached.push(symbol);
    if (isDefined) symbols.defined.push(symbol);
  }
  return { ...symbols, isMostlyInline: model.cpp && isMostlyInline(model.cpp, namedHeaders) };
}

/** One recipe for one target, with its language and standard settled. */
export interface Job extends TargetOptions {
  readonly recipe: Recipe;
  readonly toolchain: Toolchain;
  readonly inputs: Inputs;
}

interface Reading {
  readonly draft: Draft;
  readonly linkage: ResolvedLinkage;
  /** The same again, without what the compiler is against. */
  heeding(verdict: Verdict): Reading;
  /** What the same declarations give under another recipe. */
  redraft(recipe: Recipe): Draft;
}

/** A library that cannot be found is not missed if the recipe selects none of its functions and variables. */
function findLibrary({ recipe, inputs, toolchain }: Job, model: Model): ResolvedLinkage {
  const declared = declaredSymbols(model, inputs);
  try {
    return resolveLinkage(recipe, inputs, toolchain, declared);
  } catch (error) {
    if (!(error instanceof FfipkgError) || error.code !== 'library-not-found') throw error;
    const known = namesBySymbol(model);
    const symbols = declared.named.length > 0 ? declared.named : declared.reached;
    const names = symbols.map((symbol) => known.get(symbol) ?? symbol);
    if (names.some(selectorOf(recipe))) throw error;
    const linkage = resolveLinkage({ ...recipe, library: false }, inputs, toolchain, declared);
    const warning = "No library defines the headers' functions. If that is right, add --no-library.";
    return { ...linkage, warnings: [...linkage.warnings, warning] };
  }
}

const skipOfCrash = (culprit: Culprit): Skip =>
  skip(
    culprit,
    culprit.kind,
    'crashes-parser',
    'libclang crashes on it; try another version with --with-libclang',
  );

export function readHeaders(job: Job): Reading {
  const { recipe, inputs, toolchain, onStage, onUnmatched } = job;
  onStage?.('Reading the headers');
  const named = Object.entries(recipe.classes);
  const headers = openHeaders({
    libclang: toolchain.libclang,
    umbrella: inputs.umbrella,
    flags: inputs.parserFlags,
    cpp:
      recipe.language === 'c++'
        ? {
            instantiate: recipe.instantiate,
            converted: named.flatMap(([name, entry]) => (isSmartPointer(entry) ? [] : name)),
            smartPointers: named.flatMap(([name, entry]) => (isSmartPointer(entry) ? name : [])),
            use: recipe.use,
            selects: selectorOf(recipe),
            isOfALibrary: (path) => inputs.originOf(path) === 'other',
            onInstantiating: () => onStage?.('Instantiating templates', 'compiling'),
          }
        : undefined,
  });
  try {
    if (recipe.sources.length > 0) onStage?.('Compiling the sources', 'compiling');
    else onStage?.('Finding the library');
    const linkage = findLibrary(job, headers.model);
    job.onRead?.(
      headers.model.headers.map(({ path }) => path),
      linkage,
    );
    onStage?.('Evaluating macros');
    const macros = new Map<string, MacroDeclaration>();
    const readMacros = (wanted: (name: string, file: string) => boolean) => {
      const read = headers.readMacros({
        wanted,
        signatures: recipe.macros,
        onUnmatched,
        withoutGateway: !recipe.gateway,
      });
      for (const macro of read) macros.set(macro.name, macro);
      return read;
    };
    const common = { recipe, facts: inputs, linkage, onUnmatched };
    const heeding = (verdict: Verdict): Reading => {
      const revision = new Revision(headers.model, verdict);
      const revised = revision.macros([...macros.values()]);
      const draft = draftBindings({
        ...common,
        model: revision.model,
        disputed: revision.records,
        readMacros: (wanted) => revised.filter(({ name, place }) => wanted(name, place.file)),
      });
      return readingOf({ ...draft, skipped: [...revision.skipped, ...draft.skipped] });
    };
    const redraft = (other: Recipe): Draft =>
      draftBindings({
        ...common,
        recipe: other,
        model: headers.model,
        readMacros: (wanted) => [...macros.values()].filter(({ name, place }) => wanted(name, place.file)),
      });
    const readingOf = (whole: Draft): Reading => {
      const possible = toolchain.optionalCc() ? whole : withoutSecondaryWrappers(whole);
      const draft = {
        ...possible,
        skipped: [...avoidedDeclarations().map(skipOfCrash), ...possible.skipped],
      };
      const called = draft.items.flatMap((item) =>
        'source' in item && item.source.kind === 'symbol' ? item.source.symbol : [],
      );
      const symbols = { called, used: symbolsUsedBy(draft.items), pinned: headers.model.symbolVersions };
      return { draft, linkage: completeLoadPlan(linkage, symbols), heeding, redraft };
    };
    return readingOf(draftBindings({ ...common, model: headers.model, readMacros }));
  } finally {
    headers.close();
  }
}

async function gatewayFor({ recipe, inputs, toolchain, onStage }: Job, { draft, linkage }: Reading) {
  const source = emitGateway(draft);
  const isNeeded =
    source.units.length > 0 || (source.cpp !== undefined && recipe.gateway) || linkage.embedded;
  if (!isNeeded) return undefined;
  onStage?.('Compiling the gateway', 'compiling');
  return buildGateway(source, recipe, inputs, linkage, toolchain);
}

/** Reads the headers with the parser emulating the compiler. Nothing if they then do not parse. */
async function readAsCompiler(job: Job, compiler: Compiler): Promise<[Reading, Verdict] | undefined> {
  const inputs = { ...job.inputs, parserFlags: [...emulating(compiler), ...job.inputs.parserFlags] };
  try {
    const reading = readHeaders({ ...job, inputs });
    job.onStage?.(CONFIRMING, 'compiling');
    return [reading, await confirm(reading.draft, inputs, compiler)];
  } catch (error) {
    if (!(error instanceof FfipkgError)) throw error;
    job.onDetail?.(`The parser cannot emulate the compiler: ${error.problem}`);
    return undefined;
  }
}

/** The compiler nearly always agrees with the parser, so the gateway is built while it is being asked. */
export async function readAndBuild(job: Job): Promise<[Reading, Verdict, Gateway | undefined]> {
  const { recipe, toolchain, inputs, onStage } = job;
  const compiler = recipe.language === 'c++' ? toolchain.cxx() : toolchain.optionalCc();
  const first = readHeaders(job);
  onStage?.(CONFIRMING, 'compiling');
  const [verdict, built] = await Promise.all([
    confirm(first.draft, inputs, compiler),
    Promise.allSettled([gatewayFor(job, first)]),
  ]);
  for (const line of verdict.details) job.onDetail?.(line);
  if (compiler && !verdict.agrees) {
    const second = verdict.disputes > 0 ? await readAsCompiler(job, compiler) : undefined;
    const isBetter = second?.[1].isConfirmed && second[1].disputes < verdict.disputes;
    const [better, last] = isBetter ? second : [first, verdict];
    const reading = better.heeding(last);
    return [reading, last, await gatewayFor(job, reading)];
  }
  if (built[0].status === 'rejected') throw built[0].reason;
  return [first, verdict, built[0].value];
}
