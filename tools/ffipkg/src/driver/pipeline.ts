// From a recipe to the contents of `dist/`, one stage after the other.
import { readFileSync } from 'node:fs';
import { confirm, Revision, type Verdict } from '../confirm/index.js';
import type { Bindings } from '../emit/bindings.js';
import { type Emitted, emitGateway, emitPackage, finishBindings, joinPlatforms } from '../emit/index.js';
import type { MacroDeclaration, Model } from '../model/declarations.js';
import { externalSymbols, isMostlyInline, namesBySymbol } from '../model/symbols.js';
import { acceptsFlags, openHeaders } from '../parse/index.js';
import { draftBindings, finishPlan } from '../passes/index.js';
import { symbolsUsedBy } from '../passes/needs.js';
import type { Draft } from '../passes/plan.js';
import { withoutSecondaryWrappers } from '../passes/precedence.js';
import { selectsAny } from '../passes/select.js';
import { inItsLanguage } from '../recipe/language.js';
import type { Recipe } from '../recipe/recipe.js';
import { type Target, targetsOf } from '../recipe/targets.js';
import type { RunOptions } from '../support/api.js';
import { FfipkgError, type OnUnmatched } from '../support/error.js';
import type { Progress } from '../support/progress.js';
import {
  adaptedToParser,
  buildGateway,
  buildHelper,
  type Compiler,
  completeLoadPlan,
  type DeclaredSymbols,
  emulating,
  findToolchain,
  type Gateway,
  HELPER_FILE,
  type Helper,
  type Inputs,
  inItsStandard,
  type ResolvedLinkage,
  resolveInputs,
  resolveLinkage,
  type Toolchain,
  withAdvice,
} from '../toolchain/index.js';

const CONFIRMING = 'Confirming with the compiler';

type Options = Pick<RunOptions, 'tools'> & Progress;

/** What binding for one target takes. */
interface TargetOptions extends Options {
  readonly target: Target;
  readonly onUnmatched?: OnUnmatched;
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
interface Job extends TargetOptions {
  readonly recipe: Recipe;
  readonly toolchain: Toolchain;
  readonly inputs: Inputs;
}

interface Reading {
  readonly draft: Draft;
  readonly linkage: ResolvedLinkage;
  /** The same again, without what the compiler is against. */
  heeding(verdict: Verdict): Reading;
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
    if (selectsAny(recipe, names)) throw error;
    const linkage = resolveLinkage({ ...recipe, library: false }, inputs, toolchain, declared);
    const warning = "No library defines the headers' functions. If that is right, add --no-library.";
    return { ...linkage, warnings: [...linkage.warnings, warning] };
  }
}

function readHeaders(job: Job): Reading {
  const { recipe, inputs, toolchain, onStage, onUnmatched } = job;
  onStage?.('Reading the headers');
  const headers = openHeaders({
    libclang: toolchain.libclang,
    umbrella: inputs.umbrella,
    flags: inputs.parserFlags,
    cpp:
      recipe.language === 'c++'
        ? { instantiate: recipe.instantiate, isOfALibrary: (path) => inputs.originOf(path) === 'other' }
        : undefined,
  });
  try {
    if (recipe.sources.length > 0) onStage?.('Compiling the sources', 'compiling');
    else onStage?.('Finding the library');
    const linkage = findLibrary(job, headers.model);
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
    const readingOf = (whole: Draft): Reading => {
      const draft = toolchain.optionalCc() ? whole : withoutSecondaryWrappers(whole);
      const called = draft.items.flatMap((item) =>
        'source' in item && item.source.kind === 'symbol' ? item.source.symbol : [],
      );
      const symbols = { called, used: symbolsUsedBy(draft.items), pinned: headers.model.symbolVersions };
      return { draft, linkage: completeLoadPlan(linkage, symbols), heeding };
    };
    return readingOf(draftBindings({ ...common, model: headers.model, readMacros }));
  } finally {
    headers.close();
  }
}

export async function bind(recipe: Recipe, options: Options): Promise<Bindings> {
  const targets = targetsOf(recipe.targets);
  if (recipe.targets.length === 0)
    return finishBindings(await bindFor(recipe, { ...options, target: targets[0] }));

  const parts = new Map<string, Emitted>();
  const unmatchedIn = new Map<string, Set<Target>>();
  for (const target of targets) {
    const onStage: Progress['onStage'] = (stage, kind) =>
      options.onStage?.(`${stage} for ${target.platform}`, kind);
    // An entry of the recipe is a mistake only if it matches nothing on any target.
    const onUnmatched: OnUnmatched = (error) => {
      const lacking = (unmatchedIn.get(error.problem) ?? new Set()).add(target);
      unmatchedIn.set(error.problem, lacking);
      if (lacking.size === targets.length) throw error;
    };
    try {
      parts.set(target.platform, await bindFor(recipe, { ...options, target, onStage, onUnmatched }));
    } catch (error) {
      throw error instanceof FfipkgError && error.code !== 'recipe' ? withAdvice(error, target) : error;
    }
  }
  return finishBindings(joinPlatforms(recipe.name, parts));
}

function bindFor(given: Recipe, options: TargetOptions): Promise<Emitted> {
  const toolchain = findToolchain(options.tools, options.target, targetsOf(given.targets).length > 1);
  const helper = given.gateway ? buildHelper(toolchain) : undefined;
  const bound = inItsLanguage(given, (inLanguage, ofLanguage) =>
    inItsStandard(inLanguage, toolchain, async (recipe, ofStandard) => {
      const resolved = resolveInputs(recipe, toolchain);
      const adapted = adaptedToParser(resolved.parserFlags, toolchain, recipe.gateway, (flags) =>
        acceptsFlags(toolchain.libclang, flags, recipe.language === 'c++'),
      );
      const inputs = { ...resolved, parserFlags: adapted.flags };
      const emitted = await bindSettled({ ...options, recipe, toolchain, inputs }, helper);
      return {
        ...emitted,
        warnings: [...ofLanguage, ...ofStandard, ...adapted.warnings, ...emitted.warnings],
      };
    }),
  );
  // A run that fails must not leave the compiler at work.
  return bound.finally(() => helper);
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
async function readAndBuild(job: Job): Promise<[Reading, Verdict, Gateway | undefined]> {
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

async function bindSettled(job: Job, building: Promise<Helper> | undefined): Promise<Emitted> {
  const { recipe, toolchain, inputs, onStage, onDetail, target } = job;
  const platforms = targetsOf(recipe.targets).map(({ platform }) => platform);
  onDetail?.(`libclang: ${toolchain.libclang}`);
  onDetail?.(`headers: ${inputs.headers.join(' ')}`);
  onDetail?.(`flags: ${inputs.parserFlags.join(' ')}`);
  const [{ draft, linkage }, verdict, gateway] = await readAndBuild(job);
  onDetail?.(
    `libraries: ${linkage.load.libraries.join(' ') || 'none'}${linkage.inferred.libraries.length > 0 ? ' (inferred)' : ''}`,
  );

  const helper = await building;
  onStage?.('Writing the bindings');
  const plan = finishPlan(draft, recipe, gateway);
  const bindings = emitPackage({
    name: recipe.name,
    platforms,
    target,
    plan,
    linkage,
    gateway,
    helper: helper?.library && `./${HELPER_FILE}`,
    unconfirmed: verdict.unconfirmed,
    includeName: (path) => inputs.includeName(path),
    isBuiltin: (path) => inputs.originOf(path) === 'compiler',
  });
  const shipped = [...linkage.shipped].map(([name, path]) => [name, readFileSync(path)] as const);
  return {
    ...bindings,
    files: new Map([
      ...bindings.files,
      ...shipped,
      ...(helper?.library ? [[HELPER_FILE, helper.library] as const] : []),
    ]),
    version: linkage.version,
    warnings: [...linkage.warnings, ...verdict.warnings, ...bindings.warnings, ...(helper?.warnings ?? [])],
  };
}
