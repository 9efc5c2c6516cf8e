import type { Bindings } from './bindings.js';
import { PARTS_FILE, printParts } from './platforms/parts.js';
import { printReport, type Report } from './report.js';
import { printTypings, type Typings } from './typings.js';

/** Bindings whose `files` still lack those that several platforms would share, which are data here. */
export interface Emitted extends Omit<Bindings, 'bound' | 'requires' | 'shipped'> {
  /** By the name of the module that they describe. */
  readonly typings: Readonly<Record<'index' | 'async', Typings>> & { readonly api?: Typings };
  readonly report: Report;
  /** What was joined to make these, by platform. */
  readonly parts?: ReadonlyMap<string, Emitted>;
}

export function finishBindings(emitted: Emitted): Bindings {
  const { typings, report, parts = new Map([[emitted.platforms[0] as string, emitted]]), ...rest } = emitted;
  const files = new Map(rest.files)
    .set('report.json', printReport(report))
    .set(PARTS_FILE, printParts(parts));
  if (rest.api)
    files.set('api.json', `[${rest.api.entries.map((it) => `\n  ${JSON.stringify(it)}`).join(',')}\n]\n`);
  for (const [entry, declared] of Object.entries(typings)) files.set(`${entry}.d.ts`, printTypings(declared));
  const shipped = (report.lists.shipped ?? []) as Bindings['shipped'];
  return { ...rest, files, bound: report.bound, requires: report.requires, shipped };
}
