// Gives each record its flat list of fields: its own, those of its anonymous members, and member macros.

import { isRepresentable } from '../model/calling.js';
import type { Catalog } from '../model/catalog.js';
import type { MacroDeclaration, RecordDeclaration } from '../model/declarations.js';
import type { TagId } from '../model/types.js';
import { append } from '../support/lists.js';
import { skip } from './items.js';
import type { EnumItem, FieldItem, RecordItem, Skip } from './plan.js';
import type { Reach } from './reach.js';

type Path = readonly (string | number)[];

interface MemberMacro {
  readonly macro: MacroDeclaration;
  /** The path after its first name. */
  readonly rest: Path;
  readonly order: number;
}

/** By the first two names in their path, or the first where no second follows: many records have a `u`. */
type MemberMacros = ReadonlyMap<string, readonly MemberMacro[]>;

export function memberMacrosOf(macros: Iterable<MacroDeclaration>): MemberMacros {
  const byStart = new Map<string, MemberMacro[]>();
  let order = 0;
  for (const macro of macros) {
    if (macro.meaning.kind !== 'member') continue;
    const [head, ...rest] = macro.meaning.path;
    const start = typeof rest[0] === 'string' ? `${head}.${rest[0]}` : String(head);
    append(byStart, start, { macro, rest, order: order++ });
  }
  return byStart;
}

function flatFields(catalog: Catalog, record: RecordDeclaration, start: number): FieldItem[] {
  return record.fields.flatMap((field) => {
    const bitOffset = start + field.bitOffset;
    if (field.name) return [{ ...field, bitOffset }];
    const member = catalog.resolve(field.type);
    return member.kind === 'record' ? flatFields(catalog, catalog.record(member.id), bitOffset) : [];
  });
}

const namedFields = new WeakMap<RecordDeclaration, ReadonlyMap<string, FieldItem>>();

/** Thousands of macros may lead into one record. */
function fieldsByName(catalog: Catalog, record: RecordDeclaration): ReadonlyMap<string, FieldItem> {
  const fields =
    namedFields.get(record) ?? new Map(flatFields(catalog, record, 0).map((field) => [field.name, field]));
  namedFields.set(record, fields);
  return fields;
}

function macrosStartingAt(catalog: Catalog, head: FieldItem, macros: MemberMacros): MemberMacro[] {
  const type = catalog.resolve(head.type);
  const inner = type.kind === 'record' ? [...fieldsByName(catalog, catalog.record(type.id)).keys()] : [];
  return [head.name, ...inner.map((name) => `${head.name}.${name}`)]
    .flatMap((start) => macros.get(start) ?? [])
    .sort((one, other) => one.order - other.order);
}

function follow(catalog: Catalog, from: FieldItem, path: Path): FieldItem | undefined {
  let field: FieldItem | undefined = from;
  for (const step of path) {
    const type = catalog.resolve(field.type);
    if (typeof step === 'string' && type.kind === 'record') {
      const inner = fieldsByName(catalog, catalog.record(type.id)).get(step);
      field = inner && { ...inner, bitOffset: field.bitOffset + inner.bitOffset };
    } else if (typeof step === 'number' && type.kind === 'array' && step >= 0 && step < (type.length ?? 0)) {
      const bitOffset: number = field.bitOffset + step * (catalog.sizeOf(type.element) as number) * 8;
      field = { name: '', type: type.element, bitOffset };
    } else return undefined;
    if (!field) return undefined;
  }
  return field;
}

function recordItem(
  catalog: Catalog,
  declaration: RecordDeclaration,
  tag: string,
  macros: MemberMacros,
  skipped: Skip[],
): RecordItem {
  const all = flatFields(catalog, declaration, 0);
  const fields = new Map<string, FieldItem>();
  for (const field of all) {
    if (isRepresentable(catalog, field.type)) fields.set(field.name, field);
    else {
      const message = `JavaScript has no value for ${catalog.spell(field.type) ?? 'its type'}`;
      skipped.push(
        skip({ ...declaration, name: `${tag}.${field.name}` }, 'field', 'unsupported-type', message),
      );
    }
  }
  for (const head of macros.size > 0 ? all : []) {
    for (const { macro, rest } of macrosStartingAt(catalog, head, macros)) {
      const target = follow(catalog, head, rest);
      if (!target || fields.has(macro.name) || !isRepresentable(catalog, target.type)) continue;
      fields.set(macro.name, {
        ...target,
        name: macro.name,
        comment: macro.comment ?? target.comment,
        isAlias: true,
      });
    }
  }
  // Past an anonymous member or a field that is left out, positions in C are no longer ours.
  const gap = declaration.fields.findIndex(({ name }) => !fields.has(name));
  const inStep = gap < 0 ? declaration.fields.length : gap;
  const positional = declaration.keyword === 'union' ? Math.min(inStep, 1) : inStep;
  return { kind: 'record', declaration, tag, fields: [...fields.values()], positional };
}

/** The records and enums that were reached, in the headers' order. `disputes` says why a record is opaque. */
export function tagItems(
  catalog: Catalog,
  reach: Reach,
  macros: MemberMacros,
  disputes: ReadonlyMap<TagId, string>,
  skipped: Skip[],
): Map<TagId, RecordItem | EnumItem> {
  const tags = new Map<TagId, RecordItem | EnumItem>();
  for (const [id, declaration] of catalog.tags) {
    const tag = reach.tags.get(id);
    if (tag === undefined) continue;
    if (disputes.has(id)) {
      const message = `the parser and the compiler differ on ${disputes.get(id)}, so the record is opaque`;
      skipped.push(skip({ ...declaration, name: tag }, 'record', 'compilers-differ', message));
    }
    if (declaration.kind === 'enum') tags.set(id, { kind: 'enum', declaration });
    else tags.set(id, recordItem(catalog, declaration, tag, macros, skipped));
  }
  return tags;
}

/** Reports the member macros that became a field of no record. */
export function strayMemberMacros(
  macros: readonly MacroDeclaration[],
  tags: ReadonlyMap<TagId, RecordItem | EnumItem>,
): Skip[] {
  const fields = [...tags.values()].flatMap((tag) => (tag.kind === 'record' ? tag.fields : []));
  const placed = new Set(fields.filter(({ isAlias }) => isAlias).map(({ name }) => name));
  return macros.flatMap((macro) => {
    if (macro.meaning.kind !== 'member' || placed.has(macro.name)) return [];
    const message = `it stands for the member ${macro.meaning.path.join('.')}, which lies within none of the package's records`;
    return skip(macro, 'macro', 'not-a-value', message);
  });
}
