import { posix, relative } from 'node:path';
import type {
  Check,
  DoctorResult,
  Guessed,
  LicensesResult,
  PackageResult,
  PackResult,
  SuggestResult,
} from '../support/api.js';
import { groupBy } from '../support/lists.js';

/** A path as short as it can be written from the current folder. */
export function shortPath(path: string): string {
  const near = relative(process.cwd(), path) || '.';
  return near.startsWith('..') ? path : near;
}

export function count(amount: number, plural: string): string {
  return `${amount} ${amount === 1 ? plural.slice(0, -1) : plural}`;
}

/** Names the headers of other libraries that the named ones include. Many of one folder are summed up. */
function describeLeftOut({ leftOutHeaders: headers, report }: PackageResult): string[] {
  if (headers.length === 0) return [];
  const parts = [...groupBy(headers, (header) => posix.dirname(header))].flatMap(([folder, names]) =>
    folder === '.' || names.length <= 3 ? names : `${names[0]} and ${names.length - 1} more in ${folder}/`,
  );
  return [
    `  left out ${parts.join(', ')}`,
    `           To add one of these headers, name it too. ${shortPath(report)} lists them.`,
  ];
}

function describeGuessed({ file, types, functions, considered, owned, undecided }: Guessed): string[] {
  const doubts = [
    owned > 0 && `the ${count(owned, 'functions')} with "owned" or "free", since a wrong one crashes`,
    undecided > 0 && `the ${undecided} under "undecided", since a missed one leaks`,
  ].filter(Boolean);
  return [
    `  guessed  rules for ${count(types, 'types')} and ${functions} of ${count(considered, 'functions')}, for ${shortPath(file)}`,
    ...doubts.map((doubt, index) => `  ${index === 0 ? 'review   first' : '         then'} ${doubt}`),
  ];
}

export function describeSuggestion({ guessed, written }: SuggestResult): string {
  if (guessed.types + guessed.functions + guessed.undecided === 0) return 'The headers suggest nothing new.';
  const next = written
    ? 'They are added. Review them, and run ffipkg build.'
    : 'To add them, run this again with --write.';
  return [...describeGuessed(guessed), next].join('\n');
}

export function describePackage(result: PackageResult): string {
  const bound = Object.entries(result.bound)
    .filter(([, amount]) => amount > 0)
    .map(([kind, amount]) => count(amount, kind));
  const reasons = result.skipped > 0 ? ` (${shortPath(result.report)} says why)` : '';
  return [
    ...result.warnings.map((warning) => `warning: ${warning}`),
    `${result.name} ${result.version} is ready in ${shortPath(result.directory)}`,
    `  bound    ${bound.join(', ') || 'nothing'}`,
    `  skipped  ${result.skipped}${reasons}`,
    ...describeLeftOut(result),
    `  try      ${result.importLine}`,
    ...(result.guessed?.considered ? describeGuessed(result.guessed) : []),
  ].join('\n');
}

export function describeTarballs({ name, version, tarballs, warnings }: PackResult): string {
  const width = Math.max(...tarballs.map((tarball) => tarball.name.length));
  return [
    ...warnings.map((warning) => `warning: ${warning}`),
    `${name} ${version} is packed. Run npm publish on each tarball, in this order:`,
    ...tarballs.map(
      ({ name, size }) => `  ${name.padEnd(width)} ${`${Math.ceil(size / 1000)}`.padStart(6)} kB`,
    ),
  ].join('\n');
}

function describeCheck({ name, required, found, version, problem, install }: Check): string {
  const works = found !== undefined && problem === undefined;
  const state = works ? 'found' : required ? 'MISSING' : 'missing';
  const details = [[found, version && `(${version})`].filter(Boolean).join(' '), problem];
  if (!works && install) details.push(`To install it: ${install}`);
  const title = `${state.padEnd(8)} ${`${name}${required ? '' : ' (optional)'}`.padEnd(26)} `;
  return (
    title +
    details
      .filter(Boolean)
      .join('\n')
      .replaceAll('\n', `\n${' '.repeat(title.length)}`)
  );
}

export function describeDoctor({ ok, checks }: DoctorResult): string {
  const verdict = ok ? 'ffipkg has what it needs.' : 'ffipkg cannot generate packages until that is mended.';
  return [...checks.map(describeCheck), verdict].join('\n');
}

export function describeLicenses({ for: work, packages, notice }: LicensesResult): string {
  const answer = (verdict: string) => (verdict === 'conditional' ? 'yes, if' : verdict).padEnd(8);
  const entries = packages.flatMap(({ name, license, linking, verdict, reason, shipped = [] }) => [
    `${answer(verdict)} ${name} (${license ?? 'no licence recorded'}, ${linking} linking): ${reason}`,
    ...shipped.map(
      (it) => `  ${answer(it.verdict)} ${it.name} (${it.license ?? 'licence unknown'}): ${it.reason}`,
    ),
  ]);
  return [
    `For ${work}:`,
    ...(entries.length > 0 ? entries : ['There are no generated packages here.']),
    notice,
  ].join('\n');
}
