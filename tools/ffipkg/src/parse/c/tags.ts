import { basename } from 'node:path';
import type {
  Declared,
  EnumDeclaration,
  Enumerator,
  Field,
  RecordDeclaration,
} from '../../model/declarations.js';
import type { TagId, Type } from '../../model/types.js';
import type { Cursor } from '../libclang/abi.js';
import { CursorKind } from '../libclang/kinds.js';
import type { Libclang } from '../libclang/library.js';
import type { Unit } from '../libclang/unit.js';
import { attributesOf } from './attributes.js';
import type { Describer, Dialect, Writable } from './describe.js';
import type { TypeReader } from './types.js';

const KEYWORDS: Readonly<Record<number, 'struct' | 'union' | 'enum'>> = {
  [CursorKind.Struct]: 'struct',
  [CursorKind.Class]: 'struct',
  [CursorKind.Union]: 'union',
  [CursorKind.Enum]: 'enum',
};

export const isTag = (cursor: Cursor): boolean => cursor.kind in KEYWORDS;

/** Tells records and enums apart, and is the same in every unit made from the same input. */
export const tagKey = (clang: Libclang, cursor: Cursor): number =>
  clang.location(clang.canonical(cursor)).position;

export interface Tag {
  readonly id: TagId;
  /** The definition, or else the first declaration. */
  cursor: Cursor;
  declared: Declared;
  defined: boolean;
}

/** Finds the records and enums of the headers, and gives each its id. */
export class Tags {
  /** By `tagKey`. */
  readonly types = new Map<number, Type>();
  readonly #unit: Unit;
  readonly #describer: Describer;
  readonly #onFound: (tag: Tag) => void;
  readonly #dialect: Dialect | undefined;
  readonly #byId = new Map<TagId, Tag>();
  readonly #repeats = new Map<TagId, number>();

  constructor(unit: Unit, describer: Describer, onFound: (tag: Tag) => void, dialect?: Dialect) {
    this.#dialect = dialect;
    this.#unit = unit;
    this.#describer = describer;
    this.#onFound = onFound;
  }

  /** The type that `declaration` declares. Undefined for the compiler's own records. */
  note(declaration: Cursor): Type | undefined {
    const { clang } = this.#unit;
    const key = this.#dialect?.instanceKey(declaration) ?? tagKey(clang, declaration);
    const known = this.types.get(key);
    if (known) return known;

    const definition = clang.definition(declaration);
    const defined = isTag(definition);
    const cursor = defined ? definition : clang.canonical(declaration);
    const keyword = KEYWORDS[cursor.kind];
    const name = this.#dialect ? this.#dialect.tagOf(cursor) : this.#tagInC(cursor);
    const declared = name === undefined ? undefined : this.#describer.describe(cursor, name);
    if (!declared) return undefined;

    const { file, line } = declared.place;
    const id = this.#register(
      `${keyword} ${name || `@${basename(file)}:${line}`}`,
      cursor,
      declared,
      defined,
    );
    const type: Type = { kind: keyword === 'enum' ? 'enum' : 'record', id };
    this.types.set(key, type);
    return type;
  }

  /** Notes a declaration, and those that are written within it. */
  noteWithNested(declaration: Cursor): void {
    this.note(declaration);
    if (declaration.kind === CursorKind.Enum) return;
    for (const child of this.#unit.clang.children(declaration)) {
      if (isTag(child)) this.noteWithNested(child);
    }
  }

  /** From version 16 on, a record with no tag is given a name; its type is still not written with that name. */
  #tagInC(cursor: Cursor): string {
    const { clang } = this.#unit;
    const spelled = clang.name(cursor);
    const written = `${KEYWORDS[cursor.kind]} ${spelled}`;
    return !spelled.includes(' ') && clang.typeSpelling(clang.type(cursor)) === written ? spelled : '';
  }

  #register(plainId: TagId, cursor: Cursor, declared: Declared, defined: boolean): TagId {
    let id = plainId;
    const namesake = this.#byId.get(id);
    if (namesake && !(namesake.defined && defined)) {
      // To C, a tag that is first named in a prototype is a type of its own. No header means it so.
      if (defined) Object.assign(namesake, { cursor, declared, defined });
      return id;
    }
    if (namesake) {
      const count = (this.#repeats.get(plainId) ?? 1) + 1;
      this.#repeats.set(plainId, count);
      id = `${plainId}#${count}`;
    }
    const tag = { id, cursor, declared, defined };
    this.#byId.set(id, tag);
    this.#onFound(tag);
    return id;
  }
}

interface Readers {
  readonly unit: Unit;
  readonly types: TypeReader;
  readonly describer: Describer;
  readonly dialect?: Dialect | undefined;
}

function readField({ unit: { clang }, types, describer }: Readers, cursor: Cursor): Field[] {
  const spelled = clang.name(cursor);
  // Newer versions describe an anonymous member in place of its name.
  const name = spelled.includes(' ') ? '' : spelled;
  const bitWidth = clang.bitWidth(cursor);
  if (bitWidth >= 0 && !name) return [];
  const field: Writable<Field> = {
    name,
    type: types.declared(cursor),
    bitOffset: Number(clang.bitOffset(cursor)),
  };
  if (bitWidth >= 0) field.bitWidth = bitWidth;
  const comment = describer.comment(cursor);
  if (comment) field.comment = comment;
  return [field];
}

function readEnum({ unit: { clang }, types, describer, dialect }: Readers, tag: Tag): EnumDeclaration {
  const integer = types.scalar(clang.enumInteger(tag.cursor)) ?? 'uint';
  const valueIn =
    integer.startsWith('u') || integer === 'bool' ? clang.unsignedEnumerator : clang.signedEnumerator;
  const members: Enumerator[] = [];
  for (const cursor of clang.children(tag.cursor)) {
    const declared = cursor.kind === CursorKind.Enumerator && describer.describe(cursor, clang.name(cursor));
    if (declared) members.push({ value: BigInt(valueIn(cursor)), ...declared });
  }
  return {
    kind: 'enum',
    ...tag.declared,
    id: tag.id,
    integer,
    members,
    ...(dialect?.isScoped(tag.cursor) && { isScoped: true }),
    ...(dialect && clang.isScopedEnum(tag.cursor) !== 0 && { isClass: true }),
  };
}

export function readTag(readers: Readers, tag: Tag): RecordDeclaration | EnumDeclaration {
  const { unit, types } = readers;
  const keyword = KEYWORDS[tag.cursor.kind];
  if (keyword !== 'struct' && keyword !== 'union') return readEnum(readers, tag);
  const opaque: RecordDeclaration = { kind: 'record', ...tag.declared, id: tag.id, keyword, fields: [] };
  if (!tag.defined) return opaque;
  const type = unit.clang.type(tag.cursor);
  const transparent = keyword === 'union' && attributesOf(unit, tag.cursor).has('transparent_union');
  return {
    ...opaque,
    layout: types.layout(type),
    fields: unit.clang.fields(type).flatMap((field) => readField(readers, field)),
    ...(transparent && { transparent }),
  };
}
