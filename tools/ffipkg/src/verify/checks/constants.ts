// The values of macros, enumerators and `static const` variables.
import { isUtf8 } from 'node:buffer';
import type { Entry } from '../../emit/inventory.js';
import { type Context, type Difference, differs, NO_MACRO, UNEXPORTED, undeclared } from '../findings.js';
import { type Answer, numbersIn, type Question } from '../probe/probe.js';
import { isPointer } from '../subject.js';
import { decode, same, show } from '../values.js';

const isText = (value: unknown): value is string | Uint8Array =>
  typeof value === 'string' || value instanceof Uint8Array;
const isInitializer = (value: unknown): value is object =>
  typeof value === 'object' && !isPointer(value) && !isText(value);

function compareText(parts: readonly string[], ours: string | Uint8Array): Difference | undefined {
  const [unit = 1, isWhole] = numbersIn(parts.slice(0, 2));
  const bytes = Buffer.from(parts[2] ?? '', 'hex');
  const wide = (): string[] =>
    Array.from({ length: bytes.length / unit }, (_, index) =>
      String.fromCodePoint(Math.min(bytes.readUIntLE(index * unit, unit), 0x10ffff)),
    );
  const text = unit > 1 ? wide().join('') : isUtf8(bytes) ? bytes.toString() : Uint8Array.from(bytes);
  // Through a pointer C sees a string up to its first NUL, and an array may have more NULs than its initialiser.
  const trim = (value: string | Uint8Array): string =>
    typeof value === 'string' ? value.replace(isWhole ? /\0+$/ : /\0.*/s, '') : `\0${value.join()}`;
  return trim(text) === trim(ours) ? undefined : { check: 'value', c: show(text), package: show(ours) };
}

function compare(
  { probe, subject }: Context,
  parts: readonly string[],
  ours: unknown,
): Difference | undefined {
  if (isText(ours)) return compareText(parts, ours);
  const [kind = 0] = numbersIn(parts);
  const scalar = probe.scalar(kind);
  if (!scalar || (scalar.family === 'pointer') !== isPointer(ours))
    return differs('value', probe.describeKind(kind), show(ours));
  const value = decode(scalar, parts.slice(1));
  const expected = typeof value === 'boolean' && typeof ours === 'number' ? Number(value) : value;
  const found = isPointer(ours) ? subject.core.addressOf(ours) : ours;
  return same(expected, found)
    ? undefined
    : { check: 'value', c: show(expected, scalar), package: show(found, scalar) };
}

const columnFor = (value: unknown, expression: string): string =>
  `${isText(value) ? 'ffipkg_text' : 'ffipkg_value'}(${expression})`;

function askValue({ probe }: Context, { name, macro }: Entry, value: unknown): Promise<Answer> {
  const question: Question = isText(value)
    ? { columns: [columnFor(value, name)] }
    : { setup: `static __auto_type @ = (${name});`, columns: [columnFor(value, '@')] };
  return probe.ask({ ...question, literal: macro ? '' : name });
}

async function checkValue(context: Context, entry: Entry, value: unknown): Promise<Difference | undefined> {
  const { error, columns } = await askValue(context, entry, value);
  if (error === undefined) return compare(context, columns[0] ?? [], value);
  return entry.macro ? differs('value', `no such value (${error})`, show(value)) : undeclared(error);
}

const memberName = (key: string): string => (/^\d/.test(key) ? `ffipkg_${key}` : key);

/** A type that a brace initialiser with this value fits, since the header gives it none. */
function typeFitting(value: unknown): string {
  if (isInitializer(value)) {
    const members = Object.entries(value).map(([key, each]) => `${typeFitting(each)} ${memberName(key)};`);
    return `struct { ${members.join(' ')} }`;
  }
  if (typeof value === 'bigint') return value < 0n ? 'long long' : 'unsigned long long';
  return typeof value === 'number' ? 'double' : isText(value) ? 'const char *' : 'void *';
}

/** Each scalar in an initialiser, with C's way to it. */
function leavesOf(value: unknown, path: string, isTyped: boolean): (readonly [string, unknown])[] {
  if (!isInitializer(value)) return [[path, value]];
  return Object.entries(value).flatMap(([key, each]) =>
    leavesOf(each, path + (isTyped && Array.isArray(value) ? `[${key}]` : `.${memberName(key)}`), isTyped),
  );
}

async function checkInitializer(context: Context, entry: Entry, value: object): Promise<void> {
  const { probe, findings } = context;
  // One element more shows a list that has grown. In an array of one, a list may also lack its braces.
  const padded = Array.isArray(value) ? [...value, 0] : value;
  const leaves = leavesOf(padded, '', entry.type !== undefined);
  const [declaration, whole] = entry.type
    ? [`${entry.type} @ = ${entry.name}`, '@']
    : [`${typeFitting(padded)} @[1] = { ${entry.name} }`, '@[0]'];
  // A complex number has keys that an initialiser may have too, so C is asked about both.
  const asNumber = Object.keys(value).join() === 're,im' ? askValue(context, entry, value) : undefined;
  const { error, columns } = await probe.ask({
    setup: `static ${declaration};`,
    // A pointer in a variable is no constant, so the driver is handed its address.
    columns: leaves.map(([path, leaf]) =>
      isText(leaf) ? `ffipkg_text_in(${whole}${path})` : columnFor(leaf, whole + path),
    ),
  });
  const number = (await asNumber)?.columns[0];
  if (number && probe.scalar(numbersIn(number)[0] ?? 0)?.family === 'complex') {
    findings.checked.constants++;
    return findings.doubt(entry, compare(context, number, value));
  }
  if (error !== undefined)
    return findings.skip(entry.name, `C cannot take this initialiser apart (${error})`);
  findings.checked.constants++;
  for (const [index, [path, leaf]] of leaves.entries()) {
    const field = path.replace(/\.ffipkg_(\d+)/g, '[$1]').replace(/^\./, '');
    findings.doubt(entry, compare(context, columns[index] ?? [], leaf), field);
  }
}

export async function checkConstant(context: Context, entry: Entry): Promise<void> {
  const { subject, probe, findings } = context;
  const value = subject.exported(entry);
  if (value === undefined) return findings.fail(entry.name, UNEXPORTED);
  if (entry.macro && !probe.macros.has(entry.name)) return findings.doubt(entry, NO_MACRO);
  if (isInitializer(value)) return checkInitializer(context, entry, value);
  findings.doubt(entry, await checkValue(context, entry, value));
  findings.checked.constants++;
}

/** An enum's object holds its members a second time. */
export async function checkMembers(context: Context, owner: Entry): Promise<void> {
  const { subject, findings } = context;
  await Promise.all(
    Object.entries(subject.exported(owner) ?? {}).map(async ([name, value]) => {
      const entry = { name, builtin: owner.builtin };
      findings.doubt(entry, await checkValue(context, entry, value));
    }),
  );
}
