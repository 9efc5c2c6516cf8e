// Walks the namespaces and classes, and hands what C has too to the reader of C's declarations.
import { dirname, sep } from 'node:path';
import { type CppModel, type CppType, RECIPE_LOCATION } from '../../model/cpp/declarations.js';
import type { Declared } from '../../model/declarations.js';
import type { ScalarName } from '../../model/types.js';
import { withAttributesOf } from '../c/attributes.js';
import type { CppRequest } from '../c/compile.js';
import { DeclarationReader, type Declarations } from '../c/declarations.js';
import { Describer } from '../c/describe.js';
import type { ClangType, Cursor } from '../libclang/abi.js';
import { CursorKind } from '../libclang/kinds.js';
import type { Unit } from '../libclang/unit.js';
import type { SourceFiles } from '../source/files.js';
import { readClass } from './classes.js';
import {
  Cursors,
  isClass,
  isClassTemplate,
  isLinkageBlock,
  isStandardName,
  isValid,
  isVariableTemplate,
} from './cursors.js';
import { characterTypedefs, cppDialect } from './dialect.js';
import { Found } from './found.js';
import { readFunction } from './functions.js';
import { InstanceReader } from './instances.js';
import type { ClassReaders } from './members.js';
import { Probes, type Questions } from './probes.js';
import { RecipeTypes } from './recipe-types.js';
import { otherInstanceNames } from './spellings.js';
import { SynonymReader } from './synonyms.js';
import { TypeTraits } from './traits.js';
import { CppTypeReader } from './types.js';

/** What one reading leaves for the next. */
export interface Learnt {
  readonly questions: Questions;
  readonly promoted: Set<string>;
}

export interface CppSurroundings {
  readonly request: CppRequest;
  readonly namedHeaders: readonly string[];
  readonly wideCharacter: ScalarName;
  readonly hasChar8: boolean;
}

export interface CppDeclarations {
  readonly c: Declarations;
  readonly cpp: CppModel;
  /** The recipe's instantiations that name nothing, or have not been put to the compiler yet. */
  readonly unanswered: readonly string[];
}

/** Templates can make new instantiations without end. */
const MOST_INSTANCES = 100;

class CppReader {
  readonly #surroundings: CppSurroundings;
  readonly #c: DeclarationReader;
  readonly #describer: Describer;
  readonly #readers: ClassReaders;
  readonly #named: RecipeTypes;
  readonly #found = new Found();
  readonly #instances: InstanceReader;
  readonly #synonyms: SynonymReader;
  readonly #pending = new Map<string, Cursor>();
  readonly #read = new Set<string>();
  #instanceCount = 0;
  /** Whether what is being read stands near a named header, and so may ask for instantiations. */
  #isNear = true;

  constructor(
    unit: Unit,
    files: SourceFiles,
    surroundings: CppSurroundings,
    { questions, promoted }: Learnt,
  ) {
    const cursors = new Cursors(unit);
    const traits = new TypeTraits(cursors, new Set(promoted));
    const describer = new Describer(unit, files, RECIPE_LOCATION);
    const promote = (name: string): void => void promoted.add(name.replace(/^(?:struct|union) /, ''));
    const probes = new Probes(cursors, questions);
    this.#named = new RecipeTypes(cursors, probes, surroundings.request);
    this.#surroundings = surroundings;
    this.#describer = describer;
    this.#c = new DeclarationReader(unit, describer, cppDialect(cursors, traits));
    for (const typedef of characterTypedefs(surroundings.wideCharacter, surroundings.hasChar8))
      this.#c.addDeclared(typedef);
    this.#readers = {
      unit,
      cursors,
      traits,
      promote,
      probes,
      types: new CppTypeReader(cursors, traits, this.#c.types, {
        promote,
        named: this.#named,
        want: (name, cursor) => this.#want(name, cursor),
      }),
      passiveTypes: new CppTypeReader(cursors, traits, this.#c.types, {
        promote: () => {},
        named: this.#named,
        want: (_, cursor) => cursors.isReachable(cursor),
      }),
      describe: (cursor, name) => describer.describe(cursor, name) ?? { name, place: { file: '', line: 0 } },
      addNested: (cursor) => this.#add(cursor),
      addWritten: (cursor, instance) => this.#instances.addWritten(cursor, instance),
      readBase: (type) => this.#readBase(type),
      addSynonym: (declared, target) => this.#synonyms.add(declared, target),
    };
    this.#instances = new InstanceReader(this.#readers, this.#found, {
      addClass: (definition) => this.#addClass(definition),
      addFunction: (cursor) => this.#addFunction(cursor),
    });
    this.#synonyms = new SynonymReader(this.#readers, this.#found, (cursor) =>
      surroundings.request.isOfALibrary(describer.placeOf(cursor)?.file ?? ''),
    );
  }

  read(topLevel: readonly Cursor[]): CppDeclarations {
    for (const cursor of topLevel.filter((each) => !this.#readers.probes.take(each))) this.#addOuter(cursor);
    this.#isNear = true;
    const unanswered = this.#surroundings.request.instantiate.filter(
      (name) => !this.#instances.instantiate(name),
    );
    do {
      this.#instances.addDefaulted();
      for (const [name, cursor] of this.#pending) this.#readClass(name, cursor);
    } while (this.#instances.hasDefaulted);
    return { c: this.#c.finish(), cpp: this.#found.toModel(this.#named.found), unanswered };
  }

  #addOuter(cursor: Cursor): void {
    const { cursors } = this.#readers;
    const { clang } = cursors;
    if (cursor.kind >= CursorKind.FirstReference && cursor.kind !== CursorKind.AliasTemplate) return;
    if (
      (isLinkageBlock(cursor) && !isVariableTemplate(clang, cursor)) ||
      cursor.kind === CursorKind.Namespace
    ) {
      if (cursor.kind === CursorKind.Namespace && isStandardName(cursors.qualifiedName(cursor))) return;
      for (const child of clang.children(cursor)) this.#addOuter(child);
      return;
    }
    // A member that is defined outside its class has been read with the class.
    const parent = clang.semanticParent(cursor);
    if ((isClass(parent) || isClassTemplate(parent)) && !(isClass(cursor) && cursors.isReachable(cursor)))
      return;
    const file = this.#describer.placeOf(cursor)?.file ?? '';
    this.#isNear =
      file === RECIPE_LOCATION ||
      this.#surroundings.namedHeaders.some((it) => file.startsWith(dirname(it) + sep));
    if (file === RECIPE_LOCATION || (file !== '' && this.#surroundings.request.isOfALibrary(file)))
      this.#add(cursor);
    else if (cursor.kind !== CursorKind.Function || !cursors.symbolOf(cursor).startsWith('_Z'))
      this.#c.add(cursor);
  }

  #add(cursor: Cursor): void {
    const { cursors, types, traits, describe } = this.#readers;
    const { clang } = cursors;
    const declared = (): Declared => describe(cursor, cursors.qualifiedName(cursor));
    switch (cursor.kind) {
      case CursorKind.Function:
        this.#addFunction(cursor);
        break;
      case CursorKind.Using:
        if (!isClass(clang.semanticParent(cursor))) this.#synonyms.addUsing(cursor);
        break;
      case CursorKind.NamespaceAlias:
        this.#synonyms.add(declared(), cursors.aliasedBy(cursor));
        break;
      case CursorKind.Enum:
        this.#addEnum(cursor);
        break;
      case CursorKind.Enumerator:
        this.#addEnum(clang.semanticParent(cursor));
        break;
      case CursorKind.ClassTemplate:
      case CursorKind.FunctionTemplate:
      case CursorKind.AliasTemplate:
        if (!cursors.isDeleted(cursor)) this.#instances.addTemplate(cursor, declared(), this.#isNear);
        break;
      case CursorKind.Unexposed:
        if (isVariableTemplate(clang, cursor)) this.#instances.addUninstantiated(declared(), undefined);
        break;
      case CursorKind.Typedef:
      case CursorKind.TypeAlias:
      case CursorKind.Variable: {
        const isVariable = cursor.kind === CursorKind.Variable;
        const type = types.read(isVariable ? clang.type(cursor) : clang.underlyingType(cursor));
        const typed = { ...declared(), type };
        if (type.kind === 'c' || (type.kind === 'vaList' && !isVariable)) this.#c.add(cursor);
        else (isVariable ? this.#found.variables : this.#found.aliases).set(typed.name, typed);
        const isExternal = isVariable && typed.name.includes('::') && !isValid(clang.initializer(cursor));
        if (isExternal && !typed.name.includes('<') && !isValid(clang.definition(cursor))) {
          this.#found.symbols.push({ symbol: cursors.symbolOf(cursor), place: typed.place });
        }
        break;
      }
      default:
        if (!isClass(cursor)) break;
        if (traits.isPlain(cursor)) this.#addPlain(cursor);
        else if (clang.definition(cursor).a === cursor.a) this.#addClass(cursor);
    }
  }

  /** C has no friends, so they are all that its reader misses. */
  #addPlain(record: Cursor): void {
    const { clang } = this.#readers.cursors;
    this.#c.add(record);
    for (const friend of clang.children(record).filter(({ kind }) => kind === CursorKind.Friend))
      for (const declared of clang.children(friend)) this.#add(declared);
  }

  /** At once, so that the types within it are known to what follows. */
  #addClass(definition: Cursor): void {
    const { kind, spelling } = this.#readers.types.read(this.#readers.cursors.clang.type(definition));
    if (kind === 'class') this.#readClass(spelling, definition);
  }

  #readBase(type: ClangType): CppType {
    const { cursors, types } = this.#readers;
    const declaration = cursors.clang.typeDeclaration(cursors.clang.canonicalType(type));
    const name = cursors.spell(type);
    if (cursors.patternOf(declaration) && !isStandardName(name)) this.#want(name, declaration, true);
    return types.read(type);
  }

  #readClass(name: string, definition: Cursor): void {
    if (this.#read.has(name)) return;
    this.#read.add(name);
    const { cursors, probes } = this.#readers;
    const read = readClass(this.#readers, name, definition);
    this.#found.classes.set(name, read);
    for (const other of read.isInstance ? otherInstanceNames(cursors, probes, name, definition) : [])
      this.#found.aliases.set(other, {
        name: other,
        place: read.place,
        type: { kind: 'class', spelling: name },
      });
  }

  #addFunction(cursor: Cursor): void {
    const { cursors } = this.#readers;
    const { clang } = cursors;
    const key = clang.canonical(cursor).a;
    const isFriend = isClass(clang.lexicalParent(cursor));
    if (cursors.isDeleted(cursor) || (cursors.patternOf(cursor) && !isFriend)) return;
    const name = cursors.qualifiedName(cursor);
    const read = readFunction(this.#readers, cursor, name);
    const isC = [read.result, ...read.parameters.map(({ type }) => type)].every(
      ({ kind }) => kind === 'c' || kind === 'vaList',
    );
    if (
      isC &&
      !name.includes('::') &&
      !cursors.symbolOf(cursor).startsWith('_Z') &&
      !read.parameters.some((it) => it.hasDefault)
    ) {
      this.#c.add(cursor);
      return;
    }
    const earlier = this.#found.functions.get(key);
    if (earlier && isFriend) return;
    const comment = earlier?.comment ?? read.comment;
    this.#found.functions.set(key, {
      ...(earlier ? withAttributesOf(read, earlier) : read),
      access: 'public',
      isFriend,
      ...(comment && { comment }),
    });
  }

  /** The enumerators of an unscoped enum are constants of the scope around it. */
  #addEnum(cursor: Cursor): void {
    const { cursors, describe } = this.#readers;
    const { clang } = cursors;
    this.#c.add(cursor);
    const scope = cursors.qualifiedName(cursor, '');
    if (scope === '' || clang.isScopedEnum(cursor)) return;
    const integer = this.#c.types.scalar(clang.enumInteger(cursor)) ?? 'uint';
    for (const member of clang.children(cursor).filter(({ kind }) => kind === CursorKind.Enumerator)) {
      const value = BigInt(
        integer.startsWith('u') ? clang.unsignedEnumerator(member) : clang.signedEnumerator(member),
      );
      this.#c.addDeclared({
        kind: 'variable',
        ...describe(member, scope + clang.name(member)),
        type: { kind: 'scalar', name: integer },
        symbol: '',
        storage: 'static',
        value: { kind: 'integer', value },
      });
    }
  }

  #want(name: string, declaration: Cursor, isBase = false): boolean {
    const { cursors, probes } = this.#readers;
    if (this.#pending.has(name)) return true;
    const pattern = cursors.patternOf(declaration);
    if (
      !cursors.isReachable(declaration) ||
      (pattern && !isBase && (!this.#isNear || this.#instanceCount >= MOST_INSTANCES))
    )
      return false;
    // A signature alone does not make the compiler instantiate a class.
    if (pattern) probes.type(`decltype(sizeof(${name}))`);
    const definition = cursors.clang.definition(declaration);
    if (!isValid(definition) || Number(cursors.clang.sizeOf(cursors.clang.type(definition))) <= 0)
      return false;
    if (pattern) this.#instanceCount++;
    this.#pending.set(name, definition);
    return true;
  }
}

export function readCpp(
  unit: Unit,
  files: SourceFiles,
  topLevel: readonly Cursor[],
  surroundings: CppSurroundings,
  learnt: Learnt,
): CppDeclarations {
  return new CppReader(unit, files, surroundings, learnt).read(topLevel);
}
