// Each record's size and alignment, and each field's place and type.
import type { FieldEntry, RecordEntry } from '../../emit/inventory.js';
import { type Context, type Difference, differs, UNEXPORTED, undeclared } from '../findings.js';
import { numberColumn, numbersIn, numbersOf, type Scalar } from '../probe/probe.js';
import type { RuntimeType } from '../subject.js';
import { compareType, type ProbedType } from './types.js';

/** Finding the padding of a larger record can take the compiler a long time. */
const LARGEST_PADDED = 1 << 16;
/** gcc finds the padding of an array of more than eight words in a loop. The smallest word is four bytes. */
const LONGEST_UNROLLED = 32;

/** A field as C has it. */
export interface Member extends Omit<ProbedType, 'difference'> {
  readonly name: string;
  /** The package's type for it. */
  readonly type: RuntimeType;
  readonly firstBit: number;
  readonly bits: number;
  /** The probe's rows with the code that reads and writes a bitfield. */
  readonly accessors?: readonly [reader: number, writer: number];
}

/** A record as C has it, with those of its fields that the package has right so far. */
export interface ProbedRecord {
  readonly entry: RecordEntry;
  readonly type: RuntimeType;
  readonly size: number;
  readonly members: readonly Member[];
}

type Outcome = Member | Difference;
type Field = FieldEntry & { readonly record: string; readonly literal: string };

const isMember = (outcome: Outcome): outcome is Member => 'firstBit' in outcome;

async function plainField(
  context: Context,
  field: Field,
  offset: number,
  type: RuntimeType,
): Promise<Outcome> {
  const { name, record, literal } = field;
  const expression = `((${record} *)0)->${name}`;
  const columns = [`__builtin_offsetof(${record}, ${name})`, type.size > 0 ? `sizeof(${expression})` : '0'];
  const [position, { difference, ...probed }] = await Promise.all([
    context.probe.ask({ columns: columns.map(numberColumn), literal }),
    compareType(context, { expression, literal, spelling: field.type }, type),
  ]);
  if (position.error !== undefined) return undeclared(position.error);
  const [start = 0, size = 0] = numbersOf(position);
  const member = { ...probed, name, type, firstBit: start * 8, bits: size * 8 };
  return differs('offset', start, offset) ?? difference ?? differs('size', size, type.size) ?? member;
}

/** Its width, its sign and its place within the byte show when values go through it. */
async function bitfield(
  { probe }: Context,
  field: Field,
  offset: number,
  type: RuntimeType,
): Promise<Outcome> {
  const { name, record, literal } = field;
  const of = (pointer: string): string => `((${record} *)${pointer})->${name}`;
  const [reader, writer] = await Promise.all([
    probe.ask({
      setup: `static ffipkg_widest @(void *@_record) { return ${of('@_record')}; }`,
      columns: [`ffipkg_getter(${record}, @)`, numberColumn(`_Generic(${of('0')}, _Bool: 1, default: 0)`)],
      literal,
    }),
    // This does not compile for a const field, which C then only reads.
    probe.ask({
      setup: `static void @(void *@_record, ffipkg_widest @_value) { ${of('@_record')} = @_value; }`,
      columns: ['ffipkg_setter(@)'],
      literal,
    }),
  ]);
  if (reader.error !== undefined) return undeclared(reader.error);
  const [firstBit = 0, bits = 0, signed, isBool] = numbersIn(reader.columns.flat());
  const scalar: Scalar = { kind: -1, name, family: isBool ? 'bool' : 'integer', bits, signed: signed === 1 };
  const member: Member = {
    name,
    type,
    firstBit,
    bits,
    scalar,
    levels: [],
    accessors: [reader.row, writer.row],
  };
  return differs('offset', Math.floor(firstBit / 8), offset) ?? member;
}

function checkField(
  context: Context,
  record: string,
  entry: FieldEntry,
  owner: RuntimeType,
): Promise<Outcome> {
  const ours = owner.fields?.get(entry.name);
  if (!ours) return Promise.resolve(UNEXPORTED);
  const field = { ...entry, record, literal: entry.macro ? record : `${record} ${entry.name}` };
  return (entry.bitfield ? bitfield : plainField)(context, field, ours.offset, ours.type);
}

/** Many releases of gcc lose their place in such an array, and are then wrong about the padding on both sides. */
function hasLongPaddedArray({ element, fields, size }: RuntimeType): boolean {
  if (element) return size > LONGEST_UNROLLED && (element.kind === 'record' || element.size > 8);
  return [...(fields?.values() ?? [])].some(({ type }) => hasLongPaddedArray(type));
}

/** The bits that are no padding, where the compiler can tell. They give away a new field that has moved no other. */
async function usedBits({ probe, subject }: Context, entry: RecordEntry, type: RuntimeType): Promise<Buffer> {
  const isFlexible = [...(type.fields?.values() ?? [])].some((field) => field.type.size === 0);
  const isPartial = subject.report.skipped.some(
    ({ kind, name }) => kind === 'field' && name.startsWith(`${entry.name}.`),
  );
  if (isFlexible || isPartial || type.size > LARGEST_PADDED || hasLongPaddedArray(type))
    return Buffer.alloc(0);
  const { columns } = await probe.ask({
    setup: `static void @(${entry.type} *@_record) { ffipkg_clear_padding(@_record); }`,
    columns: [`ffipkg_padding(${entry.type}, @)`],
    literal: entry.type,
  });
  return Buffer.from(columns[0]?.[0] ?? '', 'hex');
}

/** Clears a stretch of bits, counted from the lowest of the first byte. */
export function clearBits(bytes: Uint8Array, first: number, count: number): void {
  for (let bit = first; bit < Math.min(first + count, bytes.length * 8); bit++)
    bytes[bit >> 3] = (bytes[bit >> 3] as number) & ~(1 << (bit & 7));
}

/** In a union, gcc takes a bitfield to fill its last byte. */
function bitsTaken(used: Buffer, { firstBit, bits, accessors }: Member): number {
  if (!accessors || firstBit % 8 !== 0) return bits;
  const bytes = Math.ceil(bits / 8);
  return used.subarray(firstBit / 8, firstBit / 8 + bytes).every((byte) => byte === 255) ? bytes * 8 : bits;
}

function unknownField(used: Buffer, members: readonly Member[]): Difference | undefined {
  const stretches = members.map((member) => [member.firstBit, bitsTaken(used, member)] as const);
  for (const [firstBit, bits] of stretches) clearBits(used, firstBit, bits);
  const offset = used.findIndex((byte) => byte !== 0);
  return offset < 0 ? undefined : differs('fields', `one at offset ${offset}`, 'padding');
}

export async function checkRecord(context: Context, entry: RecordEntry): Promise<ProbedRecord | undefined> {
  const { subject, probe, findings } = context;
  const { name, type: record, fields } = entry;
  const type = subject.recordType(entry);
  if (!type && entry.as !== null) return void findings.fail(name, UNEXPORTED);
  if (!fields) return undefined;
  if (!type) return void findings.skip(name, 'nothing that the package exports leads to it');
  if (record === undefined) return void findings.skip(name, 'C has no way to name it');

  const [whole, used, ...outcomes] = await Promise.all([
    probe.ask({
      columns: [`sizeof(${record})`, `__alignof__(${record})`].map(numberColumn),
      literal: record,
    }),
    usedBits(context, entry, type),
    ...fields.map((field) => checkField(context, record, field, type)),
  ]);
  if (whole.error !== undefined) return void findings.doubt(entry, undeclared(whole.error));
  const [size = 0, alignment] = numbersOf(whole);
  findings.checked.records++;
  findings.checked.fields += fields.length;
  findings.fail(name, differs('size', size, type.size));
  findings.fail(name, differs('alignment', alignment, type.alignment));
  for (const [index, outcome] of outcomes.entries()) {
    if (isMember(outcome)) continue;
    if (entry.builtin) findings.doubt(entry, outcome, fields[index]?.name);
    else findings.fail(name, outcome, fields[index]?.name);
  }
  const members = outcomes.filter(isMember);
  if (members.length === fields.length) findings.fail(name, unknownField(used, members));
  return { entry, type, size, members };
}
