// The fields of a class, and what it has from its bases.
import type { Access, CppClass, CppField, CppFunction, CppType } from '../../model/cpp/declarations.js';
import type { Declared } from '../../model/declarations.js';
import type { ClangType, Cursor } from '../libclang/abi.js';
import { guarded } from '../libclang/crashes.js';
import { CursorKind, TypeKind } from '../libclang/kinds.js';
import { isValid } from './cursors.js';
import { isMethod, readMethod } from './functions.js';
import type { Readers } from './readers.js';
import { type TypeTraits, withBases } from './traits.js';
import type { ClassCollector } from './types.js';

export interface ClassReaders extends Readers, Pick<ClassCollector, 'promote'> {
  readonly traits: TypeTraits;
  /** As `types`, but it asks for no class and promotes no struct, so it changes nothing of what else is bound. */
  readonly passiveTypes: Readers['types'];
  /** Takes a member that stands in the class as it would in a namespace: a type, a variable, a friend. */
  addNested(cursor: Cursor): void;
  /** Takes a member of a template that the compiler does not show in `instance`: a class, or a friend. */
  addWritten(cursor: Cursor, instance: ClangType): void;
  /** As `types.read`, but with no limit on instantiations, since a class is of little use without its bases. */
  readBase(type: ClangType): CppType;
  /** False for what an instantiation that is bound only in part leaves out. */
  wantsMember(name: string, member: Cursor): boolean;
  addSynonym(declared: Declared, target: Cursor): void;
}

const STANDARD_CONTAINER = /^(?:vector|list|deque|array|(?:unordered_)?(?:multi)?(?:set|map))$/;

export function readFields(
  readers: Readers,
  type: ClangType,
  start: number,
  access: Access = 'public',
): CppField[] {
  const { cursors } = readers;
  const { clang } = cursors;
  return clang.fields(type).flatMap((field) => {
    const name = clang.name(field);
    const isUnnamed = name === '' || name.includes(' ');
    const bitOffset = start + Number(clang.bitOffset(field));
    const bitWidth = clang.bitWidth(field);
    if (isUnnamed && bitWidth >= 0) return [];
    const inner = isUnnamed ? clang.canonicalType(clang.type(field)) : undefined;
    // The field that holds an anonymous union is always public. It is the union that has the access.
    if (cursors.accessOf(inner ? clang.typeDeclaration(inner) : field) !== access) return [];
    if (inner) return readFields(readers, inner, bitOffset);
    const read = (): CppField => ({
      ...readers.describe(field, name),
      type: readers.types.read(clang.type(field)),
      bitOffset,
      ...(bitWidth >= 0 && { bitWidth }),
    });
    return guarded(readers.unit, field, read) ?? [];
  });
}

/** A base from the standard library is no class in JavaScript, so its fields and elements become the class's own. */
export function readBases(
  readers: ClassReaders,
  bases: readonly (readonly [written: Cursor, type: ClangType | undefined])[],
): Pick<CppClass, 'bases' | 'lostBases' | 'fields' | 'sharesItself'> & { readonly isContainer: boolean } {
  const { cursors } = readers;
  const { clang } = cursors;
  const lostBases: string[] = [];
  const all = bases.flatMap(([base, type]) => {
    if (cursors.accessOf(base) !== 'public') return [];
    const read = type && readers.readBase(type);
    if (!type || !read || read.kind === 'unsupported') {
      lostBases.push(read?.spelling ?? clang.typeSpelling(clang.type(base)));
      return [];
    }
    if (read.kind === 'c') readers.promote(read.spelling);
    const template = read.kind === 'standard' ? read.template : '';
    return { read, template, type: clang.canonicalType(type), isVirtual: clang.isVirtualBase(base) !== 0 };
  });
  return {
    bases: all.flatMap(({ read, isVirtual }) =>
      read.kind === 'class' ? { name: read.spelling, isVirtual } : [],
    ),
    lostBases,
    fields: all
      .flatMap(({ template, type }) => (template === 'pair' ? readFields(readers, type, 0) : []))
      .map((field) => ({ ...field, isOfABase: true })),
    sharesItself: all.some(({ template }) => template === 'enable_shared_from_this'),
    isContainer: all.some(({ template }) => STANDARD_CONTAINER.test(template)),
  };
}

/** What a class's public using-declarations bring from its bases. */
export function readUsed(
  readers: ClassReaders,
  name: string,
  usings: readonly Cursor[],
  instantiated: readonly Cursor[] | undefined,
  bases: CppClass['bases'],
): Pick<CppClass, 'methods' | 'fields'> {
  const { cursors, types } = readers;
  const { clang } = cursors;
  const methods: CppFunction[] = [];
  const fields: CppField[] = [];
  for (const using of usings.filter((each) => cursors.accessOf(each) === 'public')) {
    const own = clang.name(using);
    const brought = instantiated?.filter((member) => clang.name(member) === own) ?? cursors.usedBy(using);
    for (const member of brought.filter((each) => !cursors.isDeleted(each))) {
      const declarer = cursors.spell(clang.type(clang.semanticParent(member)));
      const isInherited = cursors.accessOf(member) === 'public' && bases.some((it) => it.name === declarer);
      if (isMethod(member)) {
        for (const method of readMethod(readers, member)) methods.push({ ...method, access: 'public' });
      } else if (isInherited || declarer === name || own === clang.name(clang.semanticParent(using)))
        continue;
      else if (member.kind === CursorKind.Field) {
        const type = types.read(clang.type(member));
        fields.push({ ...readers.describe(member, own), type, bitOffset: 0, isOfABase: true });
      } else readers.addSynonym(readers.describe(using, `${name}::${own}`), member);
    }
  }
  return { methods, fields };
}

export function isPolymorphic(readers: ClassReaders, definition: Cursor): boolean {
  const { cursors } = readers;
  const { clang } = cursors;
  return cursors.writtenMembers(definition).members.some((member) => {
    if (isMethod(member) || member.kind === CursorKind.Destructor) return clang.isVirtual(member) !== 0;
    if (member.kind !== CursorKind.Base) return false;
    const type = clang.canonicalType(clang.type(member));
    const base = type.kind === TypeKind.Record ? clang.definition(clang.typeDeclaration(type)) : undefined;
    return base !== undefined && isValid(base) && isPolymorphic(readers, base);
  });
}

/** A template does not show what its bases will be, so what follows from them is added once all are read. */
export function withInherited(classes: ReadonlyMap<string, CppClass>): Map<string, CppClass> {
  const complete = new Map<string, CppClass>();
  const completed = (name: string): CppClass => {
    const known = complete.get(name);
    if (known) return known;
    const own = classes.get(name) as CppClass;
    const bases = own.bases.map((base) => completed(base.name));
    const isPolymorphic = [own, ...bases].some((each) => each.isPolymorphic);
    // A using-declaration brings the instantiations of a base's templates too.
    const instances = bases
      .flatMap(({ methods, used }) => [...methods, ...used])
      .filter(({ name, callee }) => callee !== undefined && own.used.some((it) => it.name === name));
    const whole = { ...own, ...withBases(own, bases), isPolymorphic, used: [...own.used, ...instances] };
    complete.set(name, whole);
    return whole;
  };
  return new Map([...classes.keys()].map((name) => [name, completed(name)]));
}
