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
import { guarded } from '../libclang/crashes.js';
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
import type { Budget, Demand } from './instantiation/budget.js';
import { Collector } from './instantiation/collector.js';
import type { Guesses } from './instantiation/guesses.js';
import { isInternal } from './instantiation/scope.js';
import { type KnownSizes, TemplateSizes } from './instantiation/size.js';
import { UninstantiatedReader } from './instantiation/uninstantiated.js';
import type { Uses } from './instantiation/use-files.js';
import { UsedReader } from './instantiation/used.js';
import type { ClassReaders } from './members.js';
import { Probes, type Questions } from './probes.js';
import { FreeRanges } from './ranges.js';
import { RecipeTypes } from './recipe-types.js';
import { otherInstanceNames } from './spellings.js';
import { SynonymReader } from './synonyms.js';
import { TypeTraits } from './traits.js';
import { CppTypeReader } from './types.js';

/** What one reading leaves for the next. */
export interface Learnt {
  readonly questions: Questions;
  readonly promoted: Set<string>;
  readonly budget: Budget;
  readonly guesses: Guesses;
  readonly templateSizes: KnownSizes;
  readonly uses: Uses;
  /** How often the compiler has run with probes. */
  runs: number;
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

const OF_RECIPE: Demand = { purpose: 'recipe', steps: 0 };
const OF_SIGNATURE: Demand = { purpose: 'signature', steps: 0 };

class CppReader {
  readonly #surroundings: CppSurroundings;
  readonly #c: DeclarationReader;
  readonly #describer: Describer;
  readonly #readers: ClassReaders;
  readonly #named: RecipeTypes;
  readonly #found = new Found();
  readonly #instances: InstanceReader;
  readonly #synonyms: SynonymReader;
  readonly #uninstantiated: UninstantiatedReader;
  readonly #used: UsedReader;
  readonly #collector: Collector;
  readonly #budget: Budget;
  readonly #topLevel: readonly Cursor[];
  readonly #ranges: FreeRanges;
  readonly #read = new Set<string>();

  constructor(
    unit: Unit,
    files: SourceFiles,
    topLevel: readonly Cursor[],
    surroundings: CppSurroundings,
    { questions, promoted, budget, guesses, templateSizes, uses, runs }: Learnt,
  ) {
    const cursors = new Cursors(unit);
    const probes = new Probes(cursors, questions, guesses);
    this.#topLevel = probes.take(topLevel);
    this.#budget = budget;
    const sizes = new TemplateSizes(cursors, this.#topLevel, templateSizes);
    this.#collector = new Collector(cursors, probes, budget, sizes, {
      run: runs,
      hasUseFiles: !!surroundings.request.use?.length,
    });
    const traits = new TypeTraits(cursors, new Set(promoted));
    const describer = new Describer(unit, files, RECIPE_LOCATION);
    const promote = (name: string): void => void promoted.add(name.replace(/^(?:struct|union) /, ''));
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
        want: (name, cursor) => this.#collector.want(name, cursor),
        cureFor: (name) => this.#collector.cureFor(name),
      }),
      passiveTypes: new CppTypeReader(cursors, traits, this.#c.types, {
        promote: () => {},
        named: this.#named,
        want: (_, cursor) => cursors.isReachable(cursor),
        cureFor: () => undefined,
      }),
      describe: (cursor, name) => describer.describe(cursor, name) ?? { name, place: { file: '', line: 0 } },
      addNested: (cursor) => this.#add(cursor),
      addWritten: (cursor, instance) => this.#instances.addWritten(cursor, instance),
      wantsMember: (name, member) => this.#used.needs(name, member, budget.grantOf(name)?.members ?? 'all'),
      readBase: (type) => this.#readBase(type),
      addSynonym: (declared, target) => this.#synonyms.add(declared, target),
    };
    const selects = surroundings.request.selects ?? (() => true);
    this.#uninstantiated = new UninstantiatedReader(this.#readers, this.#found, this.#collector, {
      budget,
      guesses,
      selects,
    });
    this.#instances = new InstanceReader(this.#readers, this.#found, {
      addClass: (definition) => this.#addClass(definition),
      addFunction: (cursor) => this.#addFunction(cursor),
      addUninstantiated: (cursor, declared) => this.#uninstantiated.add(cursor, declared),
      collector: this.#collector,
    });
    this.#used = new UsedReader(this.#readers, this.#found, this.#collector, this.#instances, uses);
    this.#ranges = new FreeRanges(this.#readers, this.#found);
    this.#synonyms = new SynonymReader(this.#readers, this.#found, (cursor) =>
      surroundings.request.isOfALibrary(describer.placeOf(cursor)?.file ?? ''),
    );
  }

  read(): CppDeclarations {
    const collector = this.#collector;
    for (const cursor of this.#topLevel) this.#addOuter(cursor);
    collector.asker = { demand: OF_RECIPE, isFirstCome: true };
    const unanswered = this.#surroundings.request.instantiate.filter(
      (name) => !this.#instances.instantiate(name),
    );
    collector.asker = { demand: OF_SIGNATURE, isFirstCome: true };
    this.#readPending(true);
    collector.as({ demand: OF_RECIPE, isFirstCome: false }, () => this.#used.read());
    collector.asker = { demand: OF_SIGNATURE, isFirstCome: false };
    do this.#readPending(false);
    while (this.#ranges.read() || this.#uninstantiated.read());
    for (const name of this.#budget.spend()) this.#readers.probes.instantiate(name);
    const cpp = { ...this.#found.toModel(this.#named.found), warnings: this.#used.warnings };
    return { c: this.#c.finish(), cpp, unanswered };
  }

  /** The classes that the first release bound come first, so that the rest take no place of theirs. */
  #readPending(onlyFirstCome: boolean): void {
    for (let known = -1; known < this.#read.size || this.#instances.hasDefaulted; ) {
      known = this.#read.size;
      this.#instances.addDefaulted();
      for (const [name, { definition, isFirstCome }] of this.#collector.pending)
        if (isFirstCome || !onlyFirstCome) this.#readClass(name, definition);
    }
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
    // Only what stands near a named header may ask for instantiations.
    const isNear = this.#surroundings.namedHeaders.some((it) => file.startsWith(dirname(it) + sep));
    const demand = file === RECIPE_LOCATION ? OF_RECIPE : isNear ? OF_SIGNATURE : undefined;
    this.#collector.asker = { demand, isFirstCome: demand !== undefined };
    if (file === RECIPE_LOCATION || (file !== '' && this.#surroundings.request.isOfALibrary(file)))
      this.#add(cursor);
    else if (cursor.kind !== CursorKind.Function || !cursors.symbolOf(cursor).startsWith('_Z'))
      this.#c.add(cursor);
  }

  #add(cursor: Cursor): void {
    guarded(this.#readers.unit, cursor, () => this.#addByKind(cursor));
  }

  #addByKind(cursor: Cursor): void {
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
        this.#ranges.noteTemplate(cursor);
        if (!cursors.isDeleted(cursor)) this.#instances.addTemplate(cursor, declared());
        break;
      case CursorKind.Unexposed:
        if (isVariableTemplate(clang, cursor)) this.#uninstantiated.add(cursor, declared());
        break;
      case CursorKind.Typedef:
      case CursorKind.TypeAlias:
      case CursorKind.Variable: {
        const isVariable = cursor.kind === CursorKind.Variable;
        const type = isVariable ? types.read(clang.type(cursor)) : this.#readAliased(cursor);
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
    const { kind, spelling } = this.#readAliased(definition, this.#readers.cursors.clang.type(definition));
    if (kind === 'class') this.#readClass(spelling, definition, true);
  }

  /** An instantiation that only has a name, from an alias or an explicit specialisation, comes after those in use. */
  #readAliased(cursor: Cursor, type = this.#readers.cursors.clang.underlyingType(cursor)): CppType {
    const { cursors, types } = this.#readers;
    const { asker } = this.#collector;
    if (asker.demand?.purpose !== 'signature') return types.read(type);
    const { selects = () => true } = this.#surroundings.request;
    const name = cursors.qualifiedName(cursor);
    const isWanted =
      !this.#collector.isLeftToUse && !isInternal(name) && (selects(name) || selects(cursors.spell(type)));
    const demand = isWanted ? ({ purpose: 'alias', steps: 0, alias: name } as const) : undefined;
    return this.#collector.as({ ...asker, demand }, () => types.read(type));
  }

  #readBase(type: ClangType): CppType {
    const { cursors, probes, types } = this.#readers;
    const collector = this.#collector;
    const declaration = cursors.clang.typeDeclaration(cursors.clang.canonicalType(type));
    const name = cursors.spell(type);
    const isFirstCome = collector.asker.isFirstCome && !probes.isSubstituted(type);
    return collector.as({ ...collector.asker, isFirstCome }, () => {
      if (cursors.patternOf(declaration) && !isStandardName(name)) collector.want(name, declaration, true);
      return types.read(type);
    });
  }

  #readClass(name: string, definition: Cursor, isAtOnce = false): void {
    if (this.#read.has(name)) return;
    this.#read.add(name);
    const { cursors, probes } = this.#readers;
    const asker = this.#collector.askerIn(name, isAtOnce);
    const read = this.#collector.as(asker, () => readClass(this.#readers, name, definition));
    if (asker.grant) this.#used.notePartial(read, asker.grant.members);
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
}

export function readCpp(
  unit: Unit,
  files: SourceFiles,
  topLevel: readonly Cursor[],
  surroundings: CppSurroundings,
  learnt: Learnt,
): CppDeclarations {
  return new CppReader(unit, files, topLevel, surroundings, learnt).read();
}
