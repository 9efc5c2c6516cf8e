import { append } from '../support/lists.js';
import { memoised } from '../support/memoised.js';
import type {
  EnumDeclaration,
  FunctionDeclaration,
  Model,
  Platform,
  RecordDeclaration,
  TypedefDeclaration,
  VariableDeclaration,
} from './declarations.js';
import { spell } from './spell.js';
import type { FunctionType, TagId, Type } from './types.js';

/** A type that is no typedef. */
type ResolvedType = Exclude<Type, { kind: 'typedef' }>;

/** Answers questions about a model's types and names. */
export class Catalog {
  readonly platform: Platform;
  readonly tags = new Map<TagId, RecordDeclaration | EnumDeclaration>();
  readonly typedefs = new Map<string, TypedefDeclaration>();
  readonly symbols = new Map<string, FunctionDeclaration | VariableDeclaration>();
  readonly #typedefsOfTags = new Map<TagId, TypedefDeclaration[]>();
  /** By typedef: the type at the end of its chain, unless a typedef on the way has an alignment of its own. */
  readonly #plainEnds = new Map<string, Type | undefined>();
  /** By the source of a pattern: the typedefs that match it, and the typedefs of those. */
  readonly #named = memoised((pattern: string) => this.#typedefsNamed(new RegExp(pattern)));
  readonly #resolved = memoised((type: Type) => this.#lookThrough(type));

  constructor(model: Model) {
    this.platform = model.platform;
    for (const declaration of model.declarations) {
      if (declaration.kind === 'record' || declaration.kind === 'enum')
        this.tags.set(declaration.id, declaration);
      else if (declaration.kind === 'typedef') this.#addTypedef(declaration);
      else if (declaration.kind !== 'macro') this.symbols.set(declaration.name, declaration);
    }
    // A typedef comes after those that it names, so in this order no chain is walked twice.
    for (const { name, type, alignment } of this.typedefs.values()) {
      this.resolve(type);
      this.#plainEnds.set(name, alignment === undefined ? this.#plainEnd(type) : undefined);
    }
  }

  record(id: TagId): RecordDeclaration {
    return this.tags.get(id) as RecordDeclaration;
  }

  enum(id: TagId): EnumDeclaration {
    return this.tags.get(id) as EnumDeclaration;
  }

  typedef(name: string): TypedefDeclaration {
    return this.typedefs.get(name) as TypedefDeclaration;
  }

  /** The typedefs that name a record or an enum directly, in their order. */
  typedefsOf(id: TagId): readonly TypedefDeclaration[] {
    return this.#typedefsOfTags.get(id) ?? [];
  }

  /** Looks through typedefs, and through an `_Atomic` that changes no size. `const` is carried along. */
  resolve(type: Type): ResolvedType {
    const leadsOn = type.kind === 'typedef' || type.kind === 'atomic' || type.kind === 'array';
    return leadsOn ? this.#resolved(type) : type;
  }

  #lookThrough(type: Type): ResolvedType {
    let inner: ResolvedType;
    if (type.kind === 'typedef') inner = this.resolve(this.typedef(type.name).type);
    else if (type.kind === 'atomic' && this.sizeOf(type.value) === type.layout.size)
      inner = this.resolve(type.value);
    else inner = type;
    const isConst = type.const || (type.kind === 'array' && this.resolve(type.element).const);
    return isConst && !inner.const ? { ...inner, const: true } : inner;
  }

  /** What a pointer type points to; nothing for any other type. */
  pointee(type: Type): ResolvedType | undefined {
    const resolved = this.resolve(type);
    return resolved.kind === 'pointer' ? this.resolve(resolved.target) : undefined;
  }

  /** Whether a type is a typedef with such a name, or a typedef of one. */
  isNamed(type: Type, name: RegExp): boolean {
    return type.kind === 'typedef' && this.#named(name.source).has(type.name);
  }

  /** The runtime knows only the platform's own `wchar_t`. One of another size, as with `-fshort-wchar`, is an integer. */
  isWideCharacter(type: Type): boolean {
    if (!this.isNamed(type, /^wchar_t$/)) return false;
    return this.sizeOf(this.resolve(type)) === (this.platform.triple.includes('windows') ? 2 : 4);
  }

  #typedefsNamed(pattern: RegExp): ReadonlySet<string> {
    const names = new Set<string>();
    for (const { name, type } of this.typedefs.values())
      if (pattern.test(name) || (type.kind === 'typedef' && names.has(type.name))) names.add(name);
    return names;
  }

  /** Whether a type is a typedef with an alignment of its own, or a typedef of one. */
  isRealigned(type: Type): boolean {
    return this.#plainEnd(type) === undefined;
  }

  /** The record or enum that a typedef is only another name for. */
  tagBehind({ type, alignment }: Pick<TypedefDeclaration, 'type' | 'alignment'>): TagId | undefined {
    const end = alignment === undefined ? this.#plainEnd(type) : undefined;
    return end?.kind === 'record' || end?.kind === 'enum' ? end.id : undefined;
  }

  #plainEnd(type: Type): Type | undefined {
    return type.kind === 'typedef' ? this.#plainEnds.get(type.name) : type;
  }

  /** Nothing for a type that has no size. */
  sizeOf(type: Type): number | undefined {
    const resolved = this.resolve(type);
    const times = (count: number | null, size: number | undefined): number | undefined =>
      count === null || size === undefined ? undefined : count * size;
    switch (resolved.kind) {
      case 'scalar':
        return this.platform.sizes[resolved.name];
      case 'complex':
        return 2 * this.platform.sizes[resolved.element];
      case 'pointer':
        return this.platform.pointerSize;
      case 'array':
        return times(resolved.length, this.sizeOf(resolved.element));
      case 'enum':
        return this.platform.sizes[this.enum(resolved.id).integer];
      case 'record':
        return this.record(resolved.id).layout?.size;
      default:
        return 'layout' in resolved ? resolved.layout.size : undefined;
    }
  }

  /** As C spells it; nothing where C cannot. */
  spell(type: Type, declarator = ''): string | undefined {
    return spell(type, declarator, (id) => {
      const declaration = this.tags.get(id);
      if (!declaration?.name) return this.typedefsOf(id)[0]?.name;
      return `${declaration.kind === 'enum' ? 'enum' : declaration.keyword} ${declaration.name}`;
    });
  }

  /** A function's declaration, with the names of its parameters. */
  spellPrototype(name: string, type: FunctionType): string | undefined {
    const parameters = type.parameters.map((parameter) => this.spell(parameter.type, parameter.name) ?? '…');
    if (type.variadic) parameters.push('...');
    return this.spell(type.result, `${name}(${parameters.join(', ') || (type.unprototyped ? '' : 'void')})`);
  }

  #addTypedef(typedef: TypedefDeclaration): void {
    this.typedefs.set(typedef.name, typedef);
    const { type } = typedef;
    if (type.kind === 'record' || type.kind === 'enum') append(this.#typedefsOfTags, type.id, typedef);
  }
}
