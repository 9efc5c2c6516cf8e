// The one module of several platforms, from the module that each would have alone. What they have alike is written
// once, and the rest is a choice between expressions, so a bundler still drops each declaration that is not used.
import { append, groupBy, unique } from '../../support/lists.js';
import { BANNER, listLiteral, PURE, quote, sections as titled } from '../text.js';
import { type Export, exportStatement } from '../typings.js';
import { orderStatements } from './order.js';
import { type Module, readModule, type Statement } from './statements.js';
import { type OnPlatform, platformsOf } from './unite.js';

/** The value of an export on a platform that lacks it. `where` lists those that have it. */
export type Fallback = (exported: string, where: readonly string[]) => string;

type Versions = readonly OnPlatform<{ value: string }>[];

const systemOf = (platform: string): string => platform.split('-')[0] as string;

/** Writes the tests for platforms, and remembers the constants that they use. */
class Conditions {
  readonly #all: readonly string[];
  readonly #used = new Map<string, string>();

  constructor(all: readonly string[]) {
    this.#all = all;
  }

  /** A system stands for all its platforms. */
  of(platforms: readonly string[]): string {
    const tests = [...groupBy(platforms, systemOf)].flatMap(([system, some]) =>
      some.length === this.#all.filter((each) => systemOf(each) === system).length
        ? this.#constant(system, some)
        : some.map((platform) => this.#constant(platform, [platform])),
    );
    return tests.join(' || ');
  }

  #constant(title: string, platforms: readonly string[]): string {
    const local = `$on_${title.replaceAll('-', '_')}`;
    this.#used.set(local, platforms.map((platform) => `$platform === ${quote(platform)}`).join(' || '));
    return local;
  }

  choice(versions: Versions, otherwise: () => string): string {
    const groups = [...groupBy(versions, ({ value }) => value)];
    const last = versions.length === this.#all.length ? groups.pop()?.[0] : otherwise();
    return groups.map(([value, alike]) => `${this.of(platformsOf(alike))} ? ${value} : `).join('') + last;
  }

  get declarations(): string {
    return [...this.#used].map(([local, test]) => `const ${local} = ${test};\n`).join('');
  }
}

function gather<Item>(
  modules: ReadonlyMap<string, Module>,
  entriesOf: (module: Module) => Iterable<readonly [string, Item]>,
): Map<string, OnPlatform<Item>[]> {
  const gathered = new Map<string, OnPlatform<Item>[]>();
  for (const [platform, module] of modules)
    for (const [key, item] of entriesOf(module)) append(gathered, key, { ...item, platform });
  return gathered;
}

/** `texts` has each platform's module. */
export function uniteModules(name: string, texts: ReadonlyMap<string, string>, fallback: Fallback): string {
  const all = [...texts.keys()];
  const modules = new Map([...texts].map(([platform, text]) => [platform, readModule(text)]));
  const declared = gather<Statement>(modules, ({ statements }) => statements.map((it) => [it.local, it]));
  const exported = gather(modules, ({ exports }) => [...exports].map(([key, value]) => [key, { value }]));
  const order = orderStatements([...modules.values()].map(({ statements }) => statements));
  const conditions = new Conditions(all);

  // An identifier that some platforms lack can stand in there for one export. Any other export needs its own choice.
  const standsFor = new Map<string, string>();
  const exports: Export[] = [];
  const choices: string[] = [];
  for (const [exportedName, versions] of exported) {
    let local = versions[0]?.value as string;
    const isOne = versions.every(({ value }) => value === local);
    const canStandIn = !standsFor.has(local) && !order.cyclic.has(local);
    if (isOne && canStandIn && versions.length === declared.get(local)?.length) {
      standsFor.set(local, exportedName);
    } else if (!isOne || versions.length < all.length) {
      local = `$either${choices.length}`;
      const value = conditions.choice(versions, () => fallback(exportedName, platformsOf(versions)));
      choices.push(`const ${local} = ${value};`);
    }
    exports.push({ name: exportedName, local });
  }

  const declare = (local: string): string => {
    const versions = declared.get(local) as [OnPlatform<Statement>];
    const exportedName = standsFor.get(local);
    const keyword = exportedName === local ? 'export ' : '';
    const value = conditions.choice(versions, () =>
      exportedName === undefined ? 'undefined' : fallback(exportedName, platformsOf(versions)),
    );
    const [{ mark, value: first }] = versions;
    return mark !== undefined && value === first
      ? `${mark}${keyword}${value}`
      : `${keyword}const ${local} = ${value};`;
  };
  const assignCyclic = ([platform, { statements }]: [string, Module]): string => {
    const lines = statements.flatMap(({ local, value }) =>
      order.cyclic.has(local) ? `  ${local} = ${value};\n` : [],
    );
    return `if (${conditions.of([platform])}) {\n${lines.join('')}}`;
  };
  const others = exports.filter(({ name, local }) => name !== local || standsFor.get(local) !== name);
  const { '': untitled = [], ...sections } = Object.fromEntries(
    [...order.sections].map(([title, locals]) => [title, locals.map(declare)]),
  );
  const body = titled({
    ...sections,
    'What each platform makes in its own order':
      order.cyclic.size > 0
        ? [`let ${[...order.cyclic].join(', ')};`, ...[...modules].map(assignCyclic)]
        : [],
    'Other exported names': others.length > 0 ? [...choices, exportStatement(others)] : [],
  });
  return `${BANNER}${unique([...modules.values()].flatMap(({ links }) => links)).join('\n')}

const $platform = ${PURE} $.requirePlatform(${quote(name)}, ${listLiteral(all.map(quote))});
${conditions.declarations}
${untitled.map((statement) => `${statement}\n`).join('')}${body}`;
}
