// The `types` of the recipe and of rule files: what holds for every value of a type.
import type { Catalog } from '../../model/catalog.js';
import type { Callee, Handle } from '../../model/contract.js';
import type { Type } from '../../model/types.js';
import type { TypeAnnotation } from '../../recipe/annotations.js';
import { nameMatcher } from '../../support/glob.js';
import { append, groupBy } from '../../support/lists.js';

/** A type as a rule can name it. */
export interface NamedType {
  readonly name: string;
  /** The same for all the names of one record. */
  readonly key: string;
  /** What functions take and give. */
  readonly type: Type;
}

interface TypeRule extends NamedType {
  readonly free?: Callee | undefined;
  readonly apiName?: string | undefined;
  readonly isText?: boolean;
}

const pointerTo = (target: Type): Type => ({ kind: 'pointer', target });

function typedefsIn(catalog: Catalog, type: Type): string[] {
  const names: string[] = [];
  for (let at = type; at.kind === 'typedef'; at = catalog.typedef(at.name).type) names.push(at.name);
  return names;
}

/** The keys under which a rule may speak of a value of this type, the nearest first. */
export function keysOf(catalog: Catalog, type: Type): string[] {
  const resolved = catalog.resolve(type);
  const pointee = catalog.pointee(type);
  return [
    ...typedefsIn(catalog, type),
    ...(resolved.kind === 'enum' ? [`enum ${resolved.id}`] : []),
    ...(resolved.kind === 'pointer' ? typedefsIn(catalog, resolved.target).map((name) => `${name} *`) : []),
    ...(pointee?.kind === 'record' ? [`record ${pointee.id}`] : []),
  ];
}

/** Typedefs come first. A name of a record, of `void` or of characters means a pointer to it. */
export function namedTypes(catalog: Catalog): NamedType[] {
  const named: NamedType[] = [];
  for (const { name } of catalog.typedefs.values()) {
    const type: Type = { kind: 'typedef', name };
    const [resolved, pointee] = [catalog.resolve(type), catalog.pointee(type)];
    if (resolved.kind === 'record') named.push({ name, key: `record ${resolved.id}`, type: pointerTo(type) });
    else if (pointee?.kind === 'record') named.push({ name, key: `record ${pointee.id}`, type });
    else {
      if (resolved.kind !== 'void') named.push({ name, key: name, type });
      if (resolved.kind === 'void' || (resolved.kind === 'scalar' && resolved.name.endsWith('char')))
        named.push({ name, key: `${name} *`, type: pointerTo(type) });
    }
  }
  for (const { kind, id, name } of catalog.tags.values())
    if (name !== '' && !catalog.typedefs.has(name))
      named.push({
        name,
        key: `${kind} ${id}`,
        type: kind === 'enum' ? { kind, id } : pointerTo({ kind, id }),
      });
  return named;
}

export class TypeRules {
  readonly #catalog: Catalog;
  readonly #rules = new Map<string, TypeRule>();
  #byName: Map<string, NamedType[]> | undefined;

  constructor(catalog: Catalog) {
    this.#catalog = catalog;
  }

  get #named(): Map<string, NamedType[]> {
    if (!this.#byName) {
      this.#byName = new Map();
      for (const each of namedTypes(this.#catalog)) append(this.#byName, each.name, each);
    }
    return this.#byName;
  }

  get names(): Iterable<string> {
    return this.#named.keys();
  }

  matching(pattern: string): NamedType[] {
    const name = pattern.replace(/^(?:struct|union|enum) +/, '');
    const found = this.#named.get(name) ?? [...this.#named.values()].flat().filter(byName(name));
    return [...groupBy(found, ({ key }) => key).values()].map(([first]) => first as NamedType);
  }

  /** `free` is what the annotation's has been resolved to. */
  add(named: NamedType, annotation: TypeAnnotation, free: Callee | undefined): void {
    const { string, name } = annotation;
    this.#rules.set(named.key, {
      ...named,
      ...this.#rules.get(named.key),
      ...(annotation.free !== undefined && { free }),
      ...(name !== undefined && { apiName: name }),
      ...(string !== undefined && { isText: string }),
    });
  }

  of(type: Type): TypeRule | undefined {
    if (this.#rules.size === 0) return undefined;
    return keysOf(this.#catalog, type)
      .map((key) => this.#rules.get(key))
      .find((rule) => rule !== undefined);
  }

  get handles(): Handle[] {
    return [...this.#rules.values()].filter((rule) => this.#isHandle(rule));
  }

  handleOf(type: Type): Handle | undefined {
    const rule = this.of(type);
    return rule && this.#isHandle(rule) ? rule : undefined;
  }

  #isHandle({ type, free, isText }: TypeRule): boolean {
    const pointee = this.#catalog.pointee(type)?.kind;
    if (pointee === 'record' || pointee === 'void') return true;
    return free !== undefined && !isText;
  }
}

function byName(pattern: string): (type: NamedType) => boolean {
  const matches = nameMatcher(pattern);
  return ({ name }) => matches(name);
}
