// Of a C++ package: sizes, alignments and offsets, values in fields, constants, the types of functions, and symbols.
import type { ClassEntry, CppFunctionEntry } from '../../emit/cpp/inventory.js';
import type { Entry, RecordEntry } from '../../emit/inventory.js';
import { scopeOf } from '../../model/cpp/names.js';
import type { Layout } from '../../model/types.js';
import type { Mismatch } from '../../support/api.js';
import { checkSymbols } from '../checks/declarations.js';
import { differs, UNEXPORTED, undeclared } from '../findings.js';
import { messageOf, typeOf } from '../subject.js';
import { show } from '../values.js';
import type { CppAnswer } from './probe.js';
import { type CppContext, sendValue } from './values.js';

const GATEWAY = Symbol.for('ffipkg.gateway');

interface Gateway {
  /** Throws where the gateway lacks the unit. */
  addressOf(unit: number): number;
  hasSymbol(symbol: string): boolean;
}

interface RuntimeField {
  readonly offset: number;
  readonly const?: boolean;
  /** Where it is read through the gateway, which needs a real object. */
  readonly get?: unknown;
}

/** The runtime's description of a class. */
interface RuntimeClass {
  readonly traits: Partial<Layout> & { readonly fields?: Readonly<Record<string, () => RuntimeField>> };
}

function difference(answer: CppAnswer, check: Mismatch['check'], ours: unknown) {
  return 'error' in answer ? undeclared(answer.error) : differs(check, Number(answer.printed), ours);
}

async function checkLayout(
  { probe, findings }: CppContext,
  name: string,
  spelling: string,
  { size, alignment }: Partial<Layout>,
  offsets: readonly (readonly [field: string, offset: number | undefined])[],
): Promise<void> {
  findings.checked.records++;
  findings.checked.fields += offsets.length;
  const compare = async (expression: string, check: Mismatch['check'], ours: unknown, field?: string) =>
    findings.fail(name, difference(await probe.number(expression), check, ours), field);
  await Promise.all([
    compare(`sizeof(${spelling})`, 'size', size),
    compare(`alignof(${spelling})`, 'alignment', alignment),
    ...offsets.map(([field, offset]) =>
      compare(`__builtin_offsetof(${spelling}, ${field})`, 'offset', offset, field),
    ),
  ]);
}

async function checkClass(context: CppContext, entry: ClassEntry): Promise<void> {
  const { name } = entry;
  const type = typeOf(context.subject.exported(entry));
  const { traits } = (type ?? {}) as Partial<RuntimeClass>;
  if (!type || !traits) return context.findings.fail(name, UNEXPORTED);
  const offsets = entry.fields.map((field) => [field, traits.fields?.[field]?.().offset] as const);
  const inPlace = Object.entries(traits.fields ?? {}).filter(
    ([, define]) => !define().get && !define().const,
  );
  const holder = { name, spelling: name, type, size: traits.size ?? 0 };
  await Promise.all([
    checkLayout(context, name, name, traits, offsets),
    ...inPlace.map(([field]) => sendValue(context, holder, field)),
  ]);
}

async function checkRecord(context: CppContext, entry: RecordEntry): Promise<void> {
  const type = context.subject.recordType(entry);
  if (!entry.fields) return;
  if (!type || entry.type === undefined)
    return context.findings.skip(entry.name, 'nothing names it on both sides');
  const fields = entry.fields.filter(({ bitfield }) => !bitfield);
  const offsets = fields.map(({ name }) => [name, type.fields?.get(name)?.offset] as const);
  const holder = { name: entry.name, spelling: entry.type, type, size: type.size };
  await Promise.all([
    checkLayout(context, entry.name, entry.type, type, offsets),
    ...entry.fields.map(({ name }) => sendValue(context, holder, name)),
  ]);
}

function decodeText(printed: string): string {
  const [list = '', size] = printed.split('| ');
  const units = list.split(' ').filter(Boolean).map(Number);
  return size === '1' ? Buffer.from(units).toString() : String.fromCodePoint(...units);
}

function decodeNumber(printed: string, like: number | bigint): number | bigint {
  if (typeof like === 'bigint' && /^-?\d+$/.test(printed)) return BigInt(printed);
  return Number(printed.replace('inf', 'Infinity'));
}

async function checkValue({ probe, findings }: CppContext, entry: Entry, ours: unknown): Promise<void> {
  if (ours === undefined) return findings.fail(entry.name, UNEXPORTED);
  const isNumber = typeof ours === 'number' || (typeof ours === 'bigint' && BigInt.asIntN(65, ours) === ours);
  if (!isNumber && typeof ours !== 'string')
    return findings.skip(entry.name, 'in C++ only numbers and strings are compared');
  const answer = await (isNumber ? probe.number(entry.name) : probe.text(entry.name));
  findings.checked.constants++;
  if ('error' in answer) return findings.doubt(entry, undeclared(answer.error));
  const theirs = isNumber ? decodeNumber(answer.printed, ours) : decodeText(answer.printed);
  if (Object.is(theirs, isNumber ? ours : String(ours).replace(/\0.*/s, ''))) return;
  findings.doubt(entry, { check: 'value', c: show(theirs), package: show(ours) });
}

const asNumber = (value: unknown): unknown => (typeof value === 'boolean' ? Number(value) : value);

function checkEnum(context: CppContext, entry: Entry): Promise<unknown> {
  const { subject, probe, findings } = context;
  const value = subject.exported(entry);
  if (value === undefined) return Promise.resolve(findings.fail(entry.name, UNEXPORTED));
  findings.checked.types++;
  const members = Object.entries(value as object).map(([member, ours]) =>
    checkValue(context, { name: `${entry.name}::${member}` }, ours),
  );
  const size = probe.number(`sizeof(${entry.type ?? entry.name})`);
  return Promise.all([
    ...members,
    size.then((it) => findings.fail(entry.name, difference(it, 'size', typeOf(value)?.size))),
  ]);
}

async function checkFunction(
  { probe, findings }: CppContext,
  { name, type, isMethod }: CppFunctionEntry,
): Promise<void> {
  if (type === undefined) return;
  const address = isMethod
    ? `ffipkg::method<${type}, ${scopeOf(name)}>(&${name})`
    : `static_cast<ffipkg::same<${type}> *>(&::${name})`;
  const answer = await probe.number(`sizeof(${address})`);
  if ('error' in answer)
    findings.fail(name, {
      check: 'type',
      c: `none like it (${answer.error})`,
      package: type.replace(/^ffipkg::same<(.*?)>\(/, '$1 ('),
    });
}

/** Throws where the first call would, and where the library that is installed now lacks a function. */
function checkCppSymbols({ subject, findings }: CppContext): void {
  for (const entry of subject.inventory.cppFunctions ?? []) {
    const { name, unit, symbol } = entry;
    const gateway = (subject.exported(entry) as { [GATEWAY]?: Gateway } | undefined)?.[GATEWAY];
    try {
      if (!gateway) throw new Error('the package does not export it');
      gateway.addressOf(unit);
      if (symbol !== undefined && !gateway.hasSymbol(symbol))
        throw new Error(`the library lacks the symbol ${symbol}`);
      findings.checked.symbols++;
    } catch (error) {
      findings.fail(name, { check: 'symbol', c: 'a declaration', package: `an error (${messageOf(error)})` });
      // Every other symbol would fail in the same words.
      if (messageOf(error).includes('cannot load its library')) return;
    }
  }
}

export async function checkCpp(context: CppContext): Promise<void> {
  const { subject, probe } = context;
  const { classes = [], cppFunctions = [], records, enums, constants } = subject.inventory;
  const checks = Promise.all([
    ...classes.map((entry) => checkClass(context, entry)),
    ...records.map((entry) => checkRecord(context, entry)),
    ...enums.map((entry) => checkEnum(context, entry)),
    ...constants.map((entry) => checkValue(context, entry, asNumber(subject.exported(entry)))),
    ...cppFunctions.map((entry) => checkFunction(context, entry)),
  ]);
  probe.answerAll();
  await checks;
  checkSymbols(context);
  checkCppSymbols(context);
}
