// Where a C compiler puts the members of a struct or union, by the rules of gcc on x86-64.
import {
  badNumber,
  checkAlignment,
  checkCount,
  checkObject,
  checkOptions,
  checkStorable,
  mismatch,
  nameOf,
} from '../core/checks.js';
import type { AnyStorable, Input, Storable, Value } from '../core/storable.js';
import { bitsAt } from '../scalars/bits.js';
import { bitOf } from '../scalars/integers.js';
import { wrap } from './convert.js';

export interface LayoutOptions {
  /** `true` is `__attribute__((packed))`; a number is `#pragma pack(n)`. */
  readonly packed?: boolean | number;
  /** The least alignment of the whole: `__attribute__((aligned(n)))`. */
  readonly align?: number;
}

/** A member with a width or an alignment of its own. It has a meaning only inside a record. */
export interface Member<S extends AnyStorable = AnyStorable> {
  readonly type: S;
  readonly width?: number;
  readonly align?: number;
}

/** Bits that take up room and hold no value. */
export interface Unnamed extends Member {
  readonly unnamed: true;
}

export type Field = AnyStorable | Member;
export type Fields = Readonly<Record<string, Field>>;

type TypeOf<F> = F extends AnyStorable ? F : F extends Member<infer S> ? S : never;
export type FieldValue<F> = Value<TypeOf<F>>;
export type FieldInput<F> = Input<TypeOf<F>>;
export type NameOf<F> = { [K in keyof F]: F[K] extends Unnamed ? never : K }[keyof F];

/** A member in its place. For a bitfield, `offset` is that of its first byte. */
export interface LaidOutMember {
  readonly key: string;
  readonly type: Storable<unknown>;
  readonly offset: number;
  readonly isBitfield: boolean;
}

export interface Layout {
  readonly size: number;
  readonly alignment: number;
  readonly members: readonly LaidOutMember[];
}

/** C's `type name : width`, for a native integer type or `bool`. */
export function bitfield<S extends Storable<number | bigint | boolean, never>>(
  type: S,
  width: number,
): Member<S> {
  return { type, width: checkWidth(type, width, 1) };
}

/** C's `type : width`, which is left out of the value. A width of 0 moves on to the next unit of `type`. */
export function unnamedBits(type: Storable<number | bigint | boolean, never>, width: number): Unnamed {
  return { type, width: checkWidth(type, width, 0), unnamed: true };
}

/** A member with `__attribute__((aligned(alignment)))`. */
export function aligned<S extends AnyStorable>(type: S, alignment: number): Member<S> {
  checkStorable('aligned', type);
  return { type, align: checkAlignment('aligned', alignment) };
}

function checkWidth(type: AnyStorable, width: number, least: number): number {
  checkStorable('bitfield', type);
  const kind = kindOf(type);
  if (!kind)
    throw new TypeError(`bitfield: expected a native-endian integer type or bool, got ${nameOf(type)}`);
  const most = kind === 'bool' ? 1 : type.size * 8;
  if (checkCount('bitfield: width', width, least) <= most) return width;
  throw badNumber('bitfield: width', `at most ${most} for ${nameOf(type)}`, width);
}

/** Found by reading a value with every bit set, so that it works for anyone's integer type. */
function kindOf(type: AnyStorable): 'bool' | 'signed' | 'unsigned' | undefined {
  const bytes = new Uint8Array(type.size).fill(255);
  const view = new DataView(bytes.buffer);
  const ones = type.peek(view, 0);
  if (ones === true) return 'bool';
  bytes.fill(0).fill(1, 0, 1);
  if (type.peek(view, 0) !== 1) return undefined;
  return ones === -1 ? 'signed' : 'unsigned';
}

function bitsOf(type: AnyStorable, shift: number, width: number): AnyStorable {
  const kind = kindOf(type);
  const bits = bitsAt(shift, width, kind === 'signed');
  return kind === 'bool' ? { ...wrap(bits, (bit) => bit === 1, bitOf), name: 'bool:1' } : bits;
}

function roundUp(value: number, step: number): number {
  return Math.ceil(value / step) * step;
}

function memberOf(key: string, field: Field): Member & { unnamed?: true } {
  const isMember = typeof field === 'object' && field !== null && !('peek' in field) && 'type' in field;
  const member = isMember ? field : { type: field as AnyStorable };
  checkStorable(`field ${key}`, member.type);
  return member;
}

/** The bit at which a member starts, given the first free one. */
function startOf({ type, width }: Member, free: number, alignment: number, packed: boolean): number {
  if (width === undefined) return roundUp(free, alignment * 8);
  const unit = type.alignment * 8;
  const straddles = (free % unit) + width > type.size * 8;
  return width === 0 || (straddles && !packed) ? roundUp(free, unit) : free;
}

export function entriesOf<F>(what: string, fields: Readonly<Record<string, F>>): [string, F][] {
  checkObject(what, fields);
  return Object.entries(fields);
}

export function layOut(
  kind: 'struct' | 'union',
  fields: readonly (readonly [string, Field])[],
  options: LayoutOptions = {},
): Layout {
  checkOptions(options, ['packed', 'align']);
  const { packed = false, align = 1 } = options;
  const cap = typeof packed === 'boolean' ? Infinity : checkAlignment('packed', packed);
  const members: LaidOutMember[] = [];
  let alignment = checkAlignment('align', align);
  let end = 0;
  for (const [key, field] of fields) {
    const member = memberOf(key, field);
    const { type, width } = member;
    const own = Math.min(cap, Math.max(packed === true ? 1 : type.alignment, member.align ?? 1));
    const start = kind === 'union' ? 0 : startOf(member, end, own, packed !== false);
    end = Math.max(end, start + (width ?? type.size * 8));
    if (member.unnamed) continue;
    alignment = Math.max(alignment, own);
    members.push({
      key,
      type: (width === undefined ? type : bitsOf(type, start % 8, width)) as Storable<unknown>,
      offset: Math.floor(start / 8),
      isBitfield: width !== undefined,
    });
  }
  return { size: roundUp(Math.ceil(end / 8), alignment), alignment, members };
}

export function memberNamed({ members }: Layout, key: PropertyKey): LaidOutMember {
  const name = String(key);
  const member = members.find((candidate) => candidate.key === name);
  if (member) return member;
  throw mismatch('field', `one of ${members.map((candidate) => candidate.key).join(', ')}`, key);
}
