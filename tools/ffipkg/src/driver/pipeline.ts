// From a recipe to the contents of `dist/`, one stage after the other.
import { readFileSync } from 'node:fs';
import type { Bindings } from '../emit/bindings.js';
import { type Emitted, emitGateway, emitPackage, finishBindings, joinPlatforms } from '../emit/index.js';
import type { Model } from '../model/declarations.js';
import { externalSymbols, isMostlyInline } from '../model/symbols.js';
import { acceptsFlags, openHeaders } from '../parse/index.js';
import { draftBindings, finishPlan } from '../passes/index.js';
import { symbolsUsedBy } from '../passes/needs.js';
import type { Draft } from '../passes/plan.js';
import { inItsLanguage } from '../recipe/language.js';
import type { Recipe } from '../recipe/recipe.js';
import { type Target, targetsOf } from '../recipe/targets.js';
import type { RunOptions } from '../support/api.js';
import { FfipkgError, type OnUnmatched } from '../support/error.js';
import type { Progress } from '../support/progress.js';
import {
  adaptedToParser,
  buildGateway,
  type DeclaredSymbols,
  findToolchain,
  type Inputs,
  type ResolvedLinkage,
  reaching,
  resolveInputs,
  resolveLinkage,
  type Toolchain,
  withAdvice,
} from '../toolchain/index.js';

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

function readHeaders(
  recipe: Recipe,
  inputs: Inputs,
  toolchain: Toolchain,
  { onStage, onUnmatched }: TargetOptions,
): [Draft, ResolvedLinkage] {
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
    const { model } = headers;
    if (recipe.sources.length > 0) onStage?.('Compiling the sources', 'compiling');
    else onStage?.('Finding the library');
    const linkage = resolveLinkage(recipe, inputs, toolchain, declaredSymbols(model, inputs));
    onStage?.('Evaluating macros');
    const readMacros = (wanted: (name: string, file: string) => boolean) =>
      headers.readMacros({ wanted, signatures: recipe.macros, onUnmatched, withoutGateway: !recipe.gateway });
    const draft = draftBindings({ model, recipe, facts: inputs, linkage, readMacros, onUnmatched });
    const called = draft.items.flatMap((item) =>
      'source' in item && item.source.kind === 'symbol' ? item.source.symbol : [],
    );
    return [draft, reaching(linkage, called, symbolsUsedBy(draft.items))];
  } finally {
    headers.close();
  }
}

export async function bind(recipe: Recipe, options: Options): Promise<Bindings> {
  const targets = targetsOf(recipe.targets);
  const bindFor = (more: TargetOptions) => inItsLanguage(recipe, (settled) => bindSettled(settled, more));
  if (recipe.targets.length === 0) return finishBindings(await bindFor({ ...options, target: targets[0] }));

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
      parts.set(target.platform, await bindFor({ ...options, target, onStage, onUnmatched }));
    } catch (error) {
      throw error instanceof FfipkgError && error.code !== 'recipe' ? withAdvice(error, target) : error;
    }
  }
  return finishBindings(joinPlatforms(recipe.name, parts));
}

async function bindSettled(recipe: Recipe, options: TargetOptions): Promise<Emitted> {
  const { onStage, onDetail, target } = options;
  const platforms = targetsOf(recipe.targets).map(({ platform }) => platform);
  const toolchain = findToolchain(options.tools, target, platforms.length > 1);
  const given = resolveInputs(recipe, toolchain);
  const adapted = adaptedToParser(given.parserFlags, toolchain, recipe.gateway, (flags) =>
    acceptsFlags(toolchain.libclang, flags, recipe.language === 'c++'),
  );
  const inputs = { ...given, parserFlags: adapted.flags };
  onDetail?.(`libclang: ${toolchain.libclang}`);
  onDetail?.(`headers: ${inputs.headers.join(' ')}`);
  onDetail?.(`flags: ${inputs.parserFlags.join(' ')}`);
  const [draft, linkage] = readHeaders(recipe, inputs, toolchain, options);
  onDetail?.(
    `libraries: ${linkage.load.libraries.join(' ') || 'none'}${linkage.inferred.libraries.length > 0 ? ' (inferred)' : ''}`,
  );

  const source = emitGateway(draft);
  const needsGateway =
    source.units.length > 0 || (source.cpp !== undefined && recipe.gateway) || linkage.embedded;
  if (needsGateway) onStage?.('Compiling the gateway', 'compiling');
  const gateway = needsGateway ? await buildGateway(source, recipe, inputs, linkage, toolchain) : undefined;

  onStage?.('Writing the bindings');
  const plan = finishPlan(draft, recipe, gateway);
  const bindings = emitPackage({
    name: recipe.name,
    platforms,
    target,
    plan,
    linkage,
    gateway,
    includeName: (path) => inputs.includeName(path),
    isBuiltin: (path) => inputs.originOf(path) === 'compiler',
  });
  const shipped = [...linkage.shipped].map(([name, path]) => [name, readFileSync(path)] as const);
  return {
    ...bindings,
    files: new Map([...bindings.files, ...shipped]),
    version: linkage.version,
    warnings: [...adapted.warnings, ...linkage.warnings, ...bindings.warnings],
  };
}
