// Writes report.json: whatever was selected and is not in the package, or will not work.

import type { Declared, SourceLocation } from '../model/declarations.js';
import { functionsOfClass, isAlias } from '../passes/cpp/plan.js';
import type { FunctionItem, Needs, Plan } from '../passes/plan.js';
import type { Target } from '../recipe/targets.js';
import { memoised } from '../support/memoised.js';
import type { Floor, Linkage, Shipment } from '../toolchain/linkage.js';
import type { Bindings } from './bindings.js';
import { itemsOfKind, namingOf } from './exports.js';
import { jsonLists } from './text.js';

/** What the compiler was not asked about, or could not answer for. Without `declared`, that is everything. */
export interface Unconfirmed {
  readonly declared?: Declared;
  readonly reason: 'no-compiler' | 'headers-rejected' | 'no-answer';
  readonly message: string;
}

export interface Report {
  /** `static` if the library's code is inside the package. */
  readonly linking: 'static' | 'dynamic';
  readonly bound: Bindings['bound'];
  /** By platform. */
  readonly requires: Readonly<Record<string, Floor>>;
  readonly lists: Readonly<Record<string, readonly object[]>>;
}

function countBound(plan: Plan): Bindings['bound'] {
  const count = (kind: Parameters<typeof itemsOfKind>[1]): number =>
    itemsOfKind(plan, kind).filter((item) => namingOf(plan, item).exports.length > 0).length;
  const { classes = new Map(), functions = new Map(), variables = [] } = plan.cpp ?? {};
  const ofCpp = [...functions.values(), ...[...classes.values()].map(functionsOfClass)]
    .flat()
    .filter((callable) => !callable.declared.isImplicit && !isAlias(callable));
  return {
    functions: count('function') + count('formula') + ofCpp.length,
    records: count('record') + classes.size,
    enums: count('enum'),
    typedefs: count('typedef'),
    constants: count('constant'),
    variables: count('variable') + variables.length,
  };
}

/** What is bound, and throws when it is used, since this machine's build of the library lacks a symbol for it. */
export function absentItems(
  plan: Plan,
  { symbols, dependencySymbols }: Linkage,
): { name: string; symbol: string; place: SourceLocation }[] {
  const isLacking = (symbol: string): boolean => !symbols.has(symbol) && !dependencySymbols.has(symbol);
  const lackingIn = memoised(
    (needs: Needs): string | undefined =>
      needs.symbols.map(({ symbol }) => symbol).find(isLacking) ?? needs.shared.map(lackingIn).find(Boolean),
  );
  return plan.items.flatMap((item) => {
    if (!('source' in item) || plan.unexported.has(item)) return [];
    const { name, source, place } = item;
    const symbol = source.kind === 'wrapper' ? lackingIn(source.needs) : [source.symbol].find(isLacking);
    return symbol === undefined ? [] : [{ name, symbol, place }];
  });
}

/** koffi has no asynchronous variadic call, so the runtime makes a plain one on the ABIs where they are alike. */
function syncOnlyItems(plan: Plan, { os, arch }: Target): FunctionItem[] {
  const isPlain =
    arch === 'ia32' || (arch === 'x64' && os !== 'win32') || (arch === 'arm64' && os === 'linux');
  return isPlain
    ? []
    : itemsOfKind(plan, 'function').filter(
        (item) => item.type.variadic && namingOf(plan, item).exports.length > 0,
      );
}

/** `includeName` shortens a path to what one would `#include`, so that the report holds no path of this machine. */
export function reportOf(
  plan: Plan,
  { linkage, requires, shipped }: Shipment,
  target: Target,
  unconfirmed: readonly Unconfirmed[],
  includeName: (path: string) => string,
): Report {
  const where = ({ file, line }: SourceLocation): { file: string; line: number } => ({
    file: includeName(file),
    line,
  });
  const lists = {
    skipped: plan.skipped.map(({ name, kind, place, reason, message, signature }) => ({
      name,
      kind,
      ...where(place),
      reason,
      message,
      ...(signature !== undefined && { recipe: { macros: { [name]: signature } } }),
    })),
    absent: absentItems(plan, linkage).map(({ name, symbol, place }) => ({
      name,
      ...where(place),
      reason: 'not-in-library',
      message: `the library lacks the symbol ${symbol}, so using this throws`,
    })),
    syncOnly: syncOnlyItems(plan, target).map(({ name, place }) => ({
      name,
      ...where(place),
      reason: 'variadic',
      message: `on ${target.platform} a variadic call cannot be asynchronous, so the one in /async rejects`,
    })),
    leftOut: plan.leftOut.map(({ path, why }) => ({
      file: includeName(path),
      reason: 'not-own-header',
      message: `${why}; to add it, name it as a header too`,
    })),
    valueless: plan.valueless.map(({ name, place }) => ({ name, ...where(place), reason: 'no-value' })),
    ...(shipped.length > 0 && { shipped }),
    ...(unconfirmed.length > 0 && {
      unconfirmed: unconfirmed.map(({ declared, reason, message }) => ({
        ...(declared && { name: declared.name, ...where(declared.place) }),
        reason,
        message,
      })),
    }),
  };
  const linking = linkage.embedded || linkage.shipped.size > 0 ? 'static' : 'dynamic';
  return { linking, bound: countBound(plan), requires: { [target.platform]: requires }, lists };
}

/** One report from each target's, in which every entry names its target. `bound` is the first target's. */
export function joinReports(reports: ReadonlyMap<string, Report>): Report {
  const targets = [...reports].map(([target, { bound, linking }]) => ({ target, bound, linking }));
  const lists: Record<string, object[]> = { targets };
  for (const [target, report] of reports) {
    for (const [key, entries] of Object.entries(report.lists))
      lists[key] = [...(lists[key] ?? []), ...entries.map((entry) => ({ target, ...entry }))];
  }
  const linking = targets.some((each) => each.linking === 'static') ? 'static' : 'dynamic';
  const requires = Object.fromEntries([...reports.values()].flatMap((it) => Object.entries(it.requires)));
  return { linking, bound: targets[0]?.bound as Report['bound'], requires, lists };
}

export const printReport = ({ linking, bound, requires, lists }: Report): string =>
  `{\n  "linking": "${linking}",\n  "bound": ${JSON.stringify(bound)},\n  "requires": ${JSON.stringify(requires)},\n${jsonLists(lists)}\n}\n`;
