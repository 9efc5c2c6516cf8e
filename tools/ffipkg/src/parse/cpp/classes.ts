import type { CppClass, CppField, CppFunction, CppType } from '../../model/cpp/declarations.js';
import type { Declared } from '../../model/declarations.js';
import type { ClangType, Cursor } from '../libclang/abi.js';
import { guarded } from '../libclang/crashes.js';
import { CursorKind } from '../libclang/kinds.js';
import { withImplicitEquality } from './equality.js';
import { isMethod, memberNames, readFunction, readMethod } from './functions.js';
import { instantiatedMembers } from './instantiation/members.js';
import { type ClassReaders, isPolymorphic, readBases, readFields, readUsed } from './members.js';
import { NOTHING_PROTECTED, readProtected } from './protected.js';
import { isReference, withBases } from './traits.js';

const VOID: CppType = { kind: 'c', spelling: 'void', type: { kind: 'void' } };

function addNestedMembers(
  readers: ClassReaders,
  members: readonly Cursor[],
  add: (member: Cursor) => void,
): void {
  const { cursors } = readers;
  for (const member of members) {
    if (member.kind === CursorKind.Friend) cursors.clang.children(member).forEach(add);
    else if (cursors.accessOf(member) === 'public') add(member);
  }
}

function implicitConstructors(
  { cursors, traits }: ClassReaders,
  declared: Declared,
  type: ClangType,
  written: readonly Cursor[],
  isInstantiated: boolean,
): CppFunction[] {
  const { clang } = cursors;
  const { name, place } = declared;
  const constructors = written.filter(
    (member) =>
      member.kind === CursorKind.Constructor ||
      (member.kind === CursorKind.FunctionTemplate && clang.templateKind(member) === CursorKind.Constructor),
  );
  const common = { name, place, result: VOID, variadic: false, access: 'public', isImplicit: true } as const;
  const needsValue = (field: Cursor): boolean =>
    isReference(clang.type(field)) && !traits.hasInitializer(field);
  // No probe can name an instantiation's default constructor, or one that is a template.
  const unnamed = constructors.find(
    (each) =>
      (isInstantiated || each.kind === CursorKind.FunctionTemplate) &&
      !clang.children(each).some(({ kind }) => kind === CursorKind.Parameter) &&
      !cursors.isDeleted(each) &&
      cursors.accessOf(each) !== 'private',
  );
  const hasDefault = unnamed || (constructors.length === 0 && !clang.fields(type).some(needsValue));
  const access = unnamed ? cursors.accessOf(unnamed) : 'public';
  const hasCopy = traits.of(type).isCopyable && !constructors.some((each) => clang.isCopyConstructor(each));
  const other: CppType = {
    kind: 'reference',
    spelling: `const ${name} &`,
    target: { kind: 'class', spelling: name, const: true },
  };
  return [
    ...(hasDefault ? [{ ...common, access, prototype: `${name}()`, parameters: [] }] : []),
    ...(hasCopy
      ? [
          {
            ...common,
            prototype: `${name}(const ${name} &)`,
            parameters: [{ name: 'other', type: other, hasDefault: false }],
          },
        ]
      : []),
  ];
}

function readElements(
  { probes, types }: ClassReaders,
  name: string,
  methods: readonly CppFunction[],
  isContainer: boolean,
): CppClass['elements'] {
  const named = (wanted: string) =>
    methods.filter(
      (method) => method.name === wanted && method.access === 'public' && method.parameters.length === 0,
    );
  const elementOf = (isConst: boolean): CppType | undefined => {
    // A sentinel often comes from a const or a static `end`, beside a `begin` that is neither.
    const hasBoth =
      named('begin').some((method) => method.isConst === isConst) &&
      named('end').some((method) => method.isConst || method.isStatic || !isConst);
    const type =
      hasBoth || isContainer
        ? probes.type(`decltype(*((${isConst ? 'const ' : ''}${name} *)0)->begin())`)
        : undefined;
    return type && types.read(type);
  };
  return { mutable: elementOf(false), const: elementOf(true) };
}

export function readClass(readers: ClassReaders, name: string, definition: Cursor): CppClass {
  const { cursors, traits, probes } = readers;
  const { clang } = cursors;
  const type = clang.canonicalType(clang.type(definition));
  const declared = readers.describe(cursors.patternOf(definition) ?? definition, name);
  const { members: all, isInstantiated } = cursors.writtenMembers(definition);
  const written = all.filter((member) => readers.wantsMember(name, member));
  const ofKind = (kind: number, among: readonly Cursor[] = written) =>
    among.filter((member) => member.kind === kind);
  const members = isInstantiated
    ? instantiatedMembers({ cursors, probes, name, definition }, written)
    : written;
  const bases = ofKind(CursorKind.Base).flatMap((base) =>
    (isInstantiated ? probes.bases(definition, name, base) : [clang.type(base)]).map(
      (each) => [base, each] as const,
    ),
  );
  const isPublic = (member: Cursor): boolean => cursors.accessOf(member) === 'public';
  addNestedMembers(readers, members, (member) => readers.addNested(member));
  if (isInstantiated) addNestedMembers(readers, written, (member) => readers.addWritten(member, type));

  const usable = members.filter((member) => !cursors.isDeleted(member));
  const methods = withImplicitEquality(
    usable
      .filter((member) => isMethod(member) && (isPublic(member) || clang.isVirtual(member)))
      .flatMap((member) => readMethod(readers, member)),
  );
  // A using-declaration also brings the constructors that the compiler declared, and those that are inherited.
  const isWritten = (member: Cursor): boolean =>
    !isInstantiated ||
    (clang.semanticParent(member).a === definition.a
      ? cursors.patternOf(member) !== undefined
      : !clang.isCopyConstructor(member) && !clang.isMoveConstructor(member));
  const constructors = ofKind(CursorKind.Constructor, usable)
    .filter((member) => cursors.accessOf(member) !== 'private' && isWritten(member))
    .flatMap((member) => guarded(readers.unit, member, () => readFunction(readers, member, name)) ?? []);
  const usings = ofKind(CursorKind.Using);
  const ownName = clang.name(definition);
  const [destructor] = ofKind(CursorKind.Destructor);
  const mayHide = (member: Cursor): boolean => isMethod(member) || member.kind === CursorKind.Using;
  const inherited = readBases(readers, bases);
  const used = readUsed(readers, name, usings, isInstantiated ? members : undefined, inherited.bases);
  const isHidden = (field: CppField): boolean => written.some((member) => clang.name(member) === field.name);
  const isFinal = ofKind(CursorKind.Final).length > 0;
  const hasVirtuals = isPolymorphic(readers, definition) || methods.some(({ virtual }) => virtual);
  return {
    ...declared,
    ...withBases(
      traits.of(type),
      bases.flatMap(([, base]) => (base ? traits.of(base) : [])),
    ),
    layout: { size: Number(clang.sizeOf(type)), alignment: Number(clang.alignOf(type)) },
    bases: inherited.bases,
    lostBases: inherited.lostBases,
    sharesItself: inherited.sharesItself,
    constructors: [
      ...constructors,
      ...implicitConstructors(readers, declared, type, written, isInstantiated),
    ],
    methods,
    fields: [
      ...inherited.fields.filter((field) => !isHidden(field)),
      ...used.fields,
      ...readFields(readers, type, 0),
    ],
    hidden: written
      .filter((member) => mayHide(member) && (!isPublic(member) || cursors.isDeleted(member)))
      .flatMap((member) => memberNames(readers, member)),
    // A template that has no virtual methods keeps its workings there, and few of them would compile.
    protected:
      isFinal || (isInstantiated && !hasVirtuals) ? NOTHING_PROTECTED : readProtected(readers, type, usable),
    used: used.methods,
    inheritsConstructors: usings.some((using) => clang.name(using) === ownName),
    destructor: !destructor
      ? 'public'
      : cursors.isDeleted(destructor)
        ? 'deleted'
        : cursors.accessOf(destructor),
    isPolymorphic: hasVirtuals,
    isAbstract: clang.isAbstract(definition) !== 0,
    isFinal,
    isInstance: cursors.patternOf(definition) !== undefined,
    elements: readElements(readers, name, [...methods, ...used.methods], inherited.isContainer),
  };
}
