import type {
  Declaration,
  Declared,
  FunctionDeclaration,
  TypedefDeclaration,
  Value,
  VariableDeclaration,
} from '../../model/declarations.js';
import type { FunctionType, Type } from '../../model/types.js';
import type { Cursor } from '../libclang/abi.js';
import { guarded } from '../libclang/crashes.js';
import { CursorKind, Linkage, StorageClass } from '../libclang/kinds.js';
import type { Unit } from '../libclang/unit.js';
import type { SourceFiles } from '../source/files.js';
import { attributesOf, withAttributesOf, withNonnull } from './attributes.js';
import { Describer, type Dialect, type Writable } from './describe.js';
import { isTag, readTag, type Tag, Tags } from './tags.js';
import { resolve, type TypeNames, TypeReader } from './types.js';
import { namesUsedIn } from './uses.js';
import { numberIn, stringIn } from './values.js';

export interface Declarations {
  readonly list: readonly Declaration[];
  /** The types of the records and enums, by `tagKey`. */
  readonly tags: ReadonlyMap<number, Type>;
  /** What each typedef comes to in the end. */
  readonly typedefs: ReadonlyMap<string, Type>;
}

/** Keeps the types as they were first written, and adds what a later declaration says besides. */
function mergeSignatures(earlier: FunctionType, later: FunctionType): FunctionType {
  if (earlier.unprototyped) return later;
  const parameters = earlier.parameters.map((parameter, index) => ({
    ...parameter,
    name: parameter.name || later.parameters[index]?.name || '',
  }));
  return withAttributesOf({ ...earlier, parameters }, later);
}

type Ordinary = FunctionDeclaration | VariableDeclaration | TypedefDeclaration;

export class DeclarationReader {
  readonly types: TypeReader;
  readonly #dialect: Dialect | undefined;
  readonly #unit: Unit;
  readonly #describer: Describer;
  readonly #tags: Tags;
  readonly #names: TypeNames;
  readonly #typedefs = new Map<string, Type>();
  readonly #ordinary = new Map<string, Writable<Ordinary>>();
  /** Variables written as `int counter;`, which C takes for a definition if there is no other. */
  readonly #tentative = new Set<Writable<VariableDeclaration>>();
  readonly #order: (Writable<Ordinary> | Tag)[] = [];

  constructor(unit: Unit, describer: Describer, dialect?: Dialect) {
    this.#dialect = dialect;
    this.#unit = unit;
    this.#describer = describer;
    this.#tags = new Tags(unit, this.#describer, (tag) => this.#order.push(tag), dialect);
    this.#names = {
      tag: (cursor) => this.#tags.note(cursor),
      typedefName: dialect?.typedefName,
      typedef: (name) => this.#typedefs.get(name),
    };
    this.types = new TypeReader(unit, this.#names);
  }

  add(cursor: Cursor): void {
    guarded(this.#unit, cursor, () => this.#add(cursor));
  }

  #add(cursor: Cursor): void {
    const kind = cursor.kind === CursorKind.TypeAlias ? CursorKind.Typedef : cursor.kind;
    if (isTag(cursor)) this.#tags.noteWithNested(cursor);
    if (kind !== CursorKind.Function && kind !== CursorKind.Variable && kind !== CursorKind.Typedef) return;
    const declared = this.#describer.describe(
      cursor,
      (this.#dialect?.nameOf ?? this.#unit.clang.name)(cursor),
    );
    if (!declared) return;
    if (kind === CursorKind.Function) this.#function(cursor, declared);
    else if (kind === CursorKind.Variable) this.#variable(cursor, declared);
    else this.#typedef(cursor, declared);
  }

  /** Adds what no cursor of C's kinds declares. */
  addDeclared(declaration: Ordinary): void {
    this.#enter(declaration, false);
  }

  /** Fields are read last, when every typedef is known. They may bring more tags, which join the list. */
  finish(): Declarations {
    const readers = {
      unit: this.#unit,
      types: this.types,
      describer: this.#describer,
      dialect: this.#dialect,
    };
    const list: Declaration[] = [];
    this.#settleTentative();
    const read = (tag: Tag): Declaration =>
      guarded(this.#unit, tag.cursor, () => readTag(readers, tag)) ??
      readTag(readers, { ...tag, defined: false });
    for (const entry of this.#order) list.push('kind' in entry ? entry : read(entry));
    return { list, tags: this.#tags.types, typedefs: this.#typedefs };
  }

  /** In a header that leaves its functions to a library, such a variable is the library's too. */
  #settleTentative(): void {
    const leftToLibrary = new Set<string>();
    for (const entry of this.#ordinary.values())
      if (entry.kind === 'function' && !entry.body) leftToLibrary.add(entry.place.file);
    for (const variable of this.#tentative)
      if (!leftToLibrary.has(variable.place.file)) variable.defined = true;
  }

  /** Gives the one entry of this name, which is `declaration` itself the first time. */
  #enter<T extends Ordinary>(declaration: T, defines: boolean): Writable<T> {
    const entry = this.#ordinary.get(declaration.name);
    if (!entry) {
      this.#ordinary.set(declaration.name, declaration);
      this.#order.push(declaration);
      if (declaration.kind === 'typedef')
        this.#typedefs.set(declaration.name, resolve(declaration.type, this.#names));
      return declaration;
    }
    if (defines) entry.place = declaration.place;
    if (declaration.comment) entry.comment ??= declaration.comment;
    if (declaration.deprecated !== undefined) entry.deprecated ||= declaration.deprecated;
    return entry as Writable<T>;
  }

  #asmLabel(children: readonly Cursor[]): string | undefined {
    const label = children.find((child) => child.kind === CursorKind.AsmLabel);
    return label && this.#unit.undecorated(this.#unit.clang.name(label));
  }

  #function(cursor: Cursor, declared: Declared): void {
    const { clang } = this.#unit;
    const children = clang.children(cursor);
    let type = resolve(this.types.named(clang.type(cursor), children), this.#names) as FunctionType;
    const body = children.find((child) => child.kind === CursorKind.Block);
    // C23 takes `f()` for `f(void)`. The library may be older, and a package must not lose its arguments to a new compiler.
    const isBare = !this.#dialect && !body && type.parameters.length === 0;
    if (isBare && this.#describer.hasEmptyBrackets(cursor, declared.name))
      type = { ...type, unprototyped: true };
    // Reading attributes is slow, and many functions have none but their deprecation.
    const unexposed = children.filter((child) => child.kind === CursorKind.UnexposedAttribute);
    const hasMore = unexposed.length > (declared.deprecated === undefined ? 0 : 1);
    const attributes = hasMore ? attributesOf(this.#unit, cursor) : undefined;
    if (attributes) {
      const types = type.parameters.map((parameter) => resolve(parameter.type, this.#names));
      type = withNonnull(type, attributes, (at) => types[at]?.kind === 'pointer');
    }
    const entry = this.#enter<FunctionDeclaration>(
      { kind: 'function', ...declared, type, symbol: declared.name },
      !!body,
    );
    if (entry.type !== type) entry.type = mergeSignatures(entry.type, type);
    if (attributes?.has('malloc')) entry.isAllocator = true;
    entry.symbol = this.#asmLabel(children) ?? entry.symbol;
    // No library can supply a static function, even one that the header leaves undefined.
    const isStatic = clang.linkage(cursor) === Linkage.Internal;
    if (!body && (!isStatic || entry.body)) return;
    if (isStatic) entry.body = 'static';
    else entry.body = this.#emitsSymbol(cursor) ? 'extern' : 'inline';
    entry.uses = body ? namesUsedIn(clang, body) : [];
  }

  /** In C99, `extern inline` defines the symbol and plain `inline` does not. GNU's rule is the reverse. */
  #emitsSymbol(definition: Cursor): boolean {
    const { clang } = this.#unit;
    const isExtern = clang.storageClass(definition) === StorageClass.Extern;
    return !clang.isInline(definition) || isExtern !== attributesOf(this.#unit, definition).has('gnu_inline');
  }

  #variable(cursor: Cursor, declared: Declared): void {
    const { clang } = this.#unit;
    const { name } = declared;
    const type = this.types.declared(cursor);
    const initializer = clang.initializer(cursor);
    const initialized = initializer.kind >= CursorKind.UnexposedExpression;
    // Only the gateway can find a C++ variable that is inline, or has a qualified name.
    const isOnlyForGateway = this.#dialect !== undefined && (initialized || name.includes('::'));
    const isStatic = isOnlyForGateway || clang.linkage(cursor) === Linkage.Internal;
    const storage = isStatic ? 'static' : clang.threadLocalKind(cursor) ? 'threadLocal' : 'extern';
    const entry = this.#enter<VariableDeclaration>(
      { kind: 'variable', ...declared, type, symbol: name, storage },
      initialized,
    );
    // A later declaration may give an array its length.
    if (entry.type.kind === 'array' && entry.type.length === null) entry.type = type;
    if (clang.hasAttributes(cursor)) entry.symbol = this.#asmLabel(clang.children(cursor)) ?? entry.symbol;
    const defines = initialized || clang.storageClass(cursor) !== StorageClass.Extern;
    if (!isStatic && initialized) entry.defined = true;
    else if (!isStatic && defines) this.#tentative.add(entry);
    if (defines) entry.uses = namesUsedIn(clang, cursor);
    const value =
      isStatic && initialized && this.#constantIn(cursor, initializer, resolve(type, this.#names));
    if (value) entry.value = value;
  }

  #constantIn(variable: Cursor, initializer: Cursor, type: Type): Value | undefined {
    const isConst = type.const || (type.kind === 'array' && resolve(type.element, this.#names).const);
    if (!isConst || type.volatile) return undefined;
    if (type.kind === 'pointer' || type.kind === 'array') return this.#portableString(variable, initializer);
    const isNumber = type.kind === 'enum' || (type.kind === 'scalar' && !type.name.endsWith('int128'));
    return isNumber ? numberIn(this.#unit, variable) : undefined;
  }

  /** `__FILE__` would put a path of this machine in the package. As a variable, the gateway gives it without one. */
  #portableString(variable: Cursor, initializer: Cursor): Value | undefined {
    const { clang } = this.#unit;
    const value = stringIn(this.#unit, initializer);
    const path = clang.fileName(this.#unit.position(clang.location(variable)).file);
    return value?.kind === 'string' && value.value.includes(path) ? undefined : value;
  }

  #typedef(cursor: Cursor, declared: Declared): void {
    const { clang } = this.#unit;
    const underlying = clang.underlyingType(cursor);
    const type = this.types.declared(cursor, underlying);
    const entry = this.#enter<TypedefDeclaration>({ kind: 'typedef', ...declared, type }, false);
    if (!clang.hasAttributes(cursor)) return;
    const alignment = Number(clang.alignOf(clang.type(cursor)));
    if (alignment > 0 && alignment !== Number(clang.alignOf(underlying))) entry.alignment = alignment;
  }
}

/** Reads the functions, variables and types among a unit's top-level cursors. */
export function readDeclarations(unit: Unit, files: SourceFiles, cursors: readonly Cursor[]): Declarations {
  const reader = new DeclarationReader(unit, new Describer(unit, files));
  for (const cursor of cursors) reader.add(cursor);
  return reader.finish();
}
