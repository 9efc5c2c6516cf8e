// Judges all that is in a package: its own library, and those that it ships.
import { type LicenseExpression, parseLicense } from '../recipe/license.js';
import type { Recipe } from '../recipe/recipe.js';
import type { LicenseVerdict } from '../support/api.js';
import type { JsonObject } from '../support/json.js';
import type { ShippedFile } from '../toolchain/linkage.js';
import { isAllowed, type Judgement, judge, worse } from './judge.js';

const unknown = (reason: string): Judgement => ({ verdict: 'unknown', reason });

const UNRECORDED = unknown("The recipe records no licence. Add the library's with --license.");
const UNBUILT = unknown('Which libraries it bundles is known only once it is built.');

function judgeShipped(work: LicenseExpression, { license, otherLicenses, texts }: ShippedFile): Judgement {
  const under = (it: string) => judge(work, parseLicense(it), 'static');
  const read = texts[0] === undefined ? 'No text of it was found.' : `Read ${texts[0]}.`;
  const others = otherLicenses.map((name) => ({ name, ...under(name) }));
  const namesOf = (some: typeof others) => some.map(({ name }) => name).join(', ');
  if (license === null) {
    const isFree = others.length > 0 && others.every(isAllowed);
    return isFree
      ? others.reduce<Judgement>(worse, others[0] as Judgement)
      : unknown(`Its licence is not known. ${read}`);
  }
  const main = under(license);
  if (isAllowed(main)) {
    const against = others.filter(({ verdict }) => verdict === 'no');
    if (against.length === 0) return main;
    const condition = `Some of its source is under ${namesOf(against)}, and that must be no part of the library.`;
    return { verdict: 'conditional', reason: `${main.reason} ${condition} ${read}` };
  }
  // A project whose tools are under the GPL often has its library under the LGPL.
  const inFavour = others.filter(({ name, ...it }) => isAllowed(it) && /GPL/.test(name));
  if (main.verdict === 'unknown') return unknown(`${main.reason} ${read}`);
  return inFavour.length > 0
    ? unknown(`${main.reason} But the library may be under ${namesOf(inFavour)}. ${read}`)
    : main;
}

export function judgeContents(
  work: LicenseExpression,
  { license, bundle }: Recipe,
  report: JsonObject,
  linking: LicenseVerdict['linking'],
): Pick<LicenseVerdict, 'verdict' | 'reason' | 'shipped'> {
  const files = (Array.isArray(report.shipped) ? report.shipped : []) as unknown as ShippedFile[];
  // What the recipe says of the bound library wins over what was found.
  const rest = files.filter(({ isBound }) => !isBound || license === undefined);
  const verdicts = rest.map((file) => {
    const { verdict, reason } = judgeShipped(work, file);
    return { name: file.name, license: file.license, verdict, reason };
  });
  const shipped = [...new Map(verdicts.map((it) => [JSON.stringify(it), it])).values()];

  const isFound = files.some((it) => it.isBound && (it.license !== null || it.otherLicenses.length > 0));
  const own =
    license !== undefined ? [judge(work, parseLicense(license), linking)] : isFound ? [] : [UNRECORDED];
  const { verdict, reason } = [
    ...own,
    ...(bundle && report.linking === undefined ? [UNBUILT] : []),
    ...shipped.map((it) => ({ verdict: it.verdict, reason: `It ships ${it.name}. ${it.reason}` })),
  ].reduce(worse);
  return { verdict, reason, ...(shipped.length > 0 && { shipped }) };
}
