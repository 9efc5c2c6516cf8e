// What is left once the gateway has been compiled: to take out what it refused, and to name the rest.
import { type Callee, calleesOf } from '../model/contract.js';
import type { Recipe } from '../recipe/recipe.js';
import { FfipkgError, noMatch } from '../support/error.js';
import type { Refusals } from '../toolchain/linkage.js';
import { dropUncompiled } from './bridges.js';
import { dropUncompiledCpp } from './cpp/failures.js';
import { nameCpp } from './cpp/names.js';
import { unitSymbol } from './cpp/plan.js';
import { shadowWarnings } from './cpp/shadowed.js';
import { byName } from './items.js';
import { giveNames, secondaryNames } from './names.js';
import type { ConstantItem, Draft, LifecycleCall, Plan } from './plan.js';

const NO_REFUSALS: Refusals = { failures: new Map(), unlinked: new Set() };

/** `text` is a function's name, or a call whose arguments are constants, integers and NULL. */
function lifecycleCall(
  text: string | undefined,
  key: 'init' | 'shutdown',
  { items, cpp }: Plan,
): LifecycleCall | undefined {
  if (text === undefined) return undefined;
  const [, name = text, list = ''] = /^\s*([^\s(]+)\s*(?:\((.*)\))?\s*$/.exec(text) ?? [];
  const unit = cpp?.functions.get(name)?.find(({ required }) => required === 0)?.unit;
  if (unit !== undefined && list === '') return { target: { kind: 'function', name, unit }, args: [] };
  const functions = byName(items, 'function');
  const constants = byName(items, 'constant');
  const target = functions.get(name);
  if (!target) throw noMatch(`"${key}"`, name, 'bound function', functions.keys());
  const words = list.trim() === '' ? [] : list.split(',').map((word) => word.trim());
  const args = words.map((word): ConstantItem | bigint | null => {
    if (/^(-?\d+|0x[\da-f]+)$/i.test(word)) return BigInt(word);
    const constant = word === 'NULL' ? null : constants.get(word);
    if (constant === undefined) throw noMatch(`"${key}"`, word, 'constant', constants.keys());
    return constant;
  });
  const { parameters } = target.type;
  if (args.length !== parameters.length) {
    const example = `${name}(${parameters.map((parameter) => parameter.name || '…').join(', ')})`;
    throw new FfipkgError(
      'recipe',
      `${name} has ${parameters.length} parameter(s), and --${key} gives it ${args.length}.`,
      `Write the whole call, with a constant, an integer or NULL for each: --${key} '${example}'.`,
    );
  }
  return { target: { kind: 'c', name }, args };
}

/** The contracts of what has compiled. One without a function that it calls would leak, or fail in silence. */
function contractsLeft(
  whole: Draft,
  { contracts, facts, items }: Draft,
  { failures }: Refusals,
): Pick<Draft, 'contracts' | 'facts'> {
  if (failures.size === 0) return { contracts, facts };
  const [all, functions] = [new Set(items), byName(items, 'function')];
  const check = (callee: Callee, owner: string): void => {
    if (callee.kind === 'c' ? functions.has(callee.name) : !failures.has(unitSymbol(callee.unit))) return;
    const source = byName(whole.items, 'function').get(callee.name)?.source;
    if (source?.kind === 'wrapper' && source.wrapper.kind === 'rule')
      throw new FfipkgError(
        'recipe',
        `${owner} has the C expression ${source.wrapper.target}, which does not compile or link: ${failures.get(callee.name)}`,
        'Correct the expression. In the message above, ffipkg_0 is its $.',
      );
    throw new FfipkgError(
      'recipe',
      `${owner} needs ${callee.name}, whose wrapper does not compile or link.`,
      'Name another function there. Without the entry, report.json says what is wrong with this one.',
    );
  };
  const left = (some: Draft['contracts'], owner: string): Draft['contracts'] => {
    const kept = [...some].filter(([each]) =>
      'unit' in each ? !failures.has(unitSymbol(each.unit)) : all.has(each) || each.field !== undefined,
    );
    for (const callee of kept.flatMap(([, contract]) => calleesOf(contract))) check(callee, owner);
    return new Map(kept);
  };
  const ofRoot = left(contracts, `The recipe's "functions"`);
  for (const { free, name } of facts?.handles ?? []) if (free) check(free, `The rule for ${name}`);
  return { contracts: ofRoot, facts: facts && { ...facts, contracts: left(facts.contracts, 'A rule file') } };
}

/** Prefixes are stripped once, from C's names and C++'s together. */
function withNames(draft: Draft, prefixes: readonly string[], refusals: Refusals): Plan {
  if (!draft.cpp) return { ...giveNames(draft, prefixes), cpp: undefined };
  const named = giveNames(draft, []);
  const notes = { skipped: [...named.skipped], warnings: [...named.warnings] };
  const cpp = dropUncompiledCpp(draft.cpp, refusals, notes.skipped);
  // `/api` is the cure, and the root's comments still say it.
  if (!draft.facts) notes.warnings.push(...shadowWarnings(draft.catalog, cpp));
  return {
    ...named,
    ...notes,
    ...nameCpp(cpp, named.names, prefixes, secondaryNames(named, new Map()), notes),
  };
}

export function finishPlan(draft: Draft, recipe: Recipe, refusals: Refusals = NO_REFUSALS): Plan {
  const kept = dropUncompiled(draft, refusals.failures);
  const plan = withNames({ ...kept, ...contractsLeft(draft, kept, refusals) }, recipe.stripPrefix, refusals);
  return {
    ...plan,
    formatVersion: recipe.formatVersion,
    init: lifecycleCall(recipe.init, 'init', plan),
    shutdown: lifecycleCall(recipe.shutdown, 'shutdown', plan),
  };
}
