// What the compiler has to say against the parser, and the model that is left once that is heeded.
import type { Unconfirmed } from '../emit/report.js';
import type { CppClass, CppModel } from '../model/cpp/declarations.js';
import type {
  Declaration,
  Declared,
  EnumDeclaration,
  MacroDeclaration,
  Model,
  Value,
} from '../model/declarations.js';
import type { Layout, ScalarName, TagId } from '../model/types.js';
import { skip } from '../passes/items.js';
import type { Skip } from '../passes/plan.js';

/** Macros have a namespace of their own, and so have the members of an enum or a class. */
export const macroKey = (name: string): string => `#${name}`;
export const memberKey = (owner: string, name: string): string => `${owner}.${name}`;

export class Verdict {
  /** What differs about a record, which then becomes opaque. */
  readonly records = new Map<TagId, string>();
  /** What differs about anything else, which is then left out. */
  readonly declarations = new Map<string, string>();
  /** A number needs no understanding of the header, so the compiler's own is taken. */
  readonly values = new Map<string, Value>();
  readonly integers = new Map<TagId, ScalarName>();
  readonly layouts = new Map<string, Layout>();
  readonly unconfirmed: Unconfirmed[] = [];
  /** The names that would have been bound. Only these are reported when they are left out. */
  readonly wanted = new Set<string>();

  /** How many things cannot be bound as the parser read them. */
  get disputes(): number {
    return this.records.size + this.declarations.size + this.layouts.size;
  }

  get agrees(): boolean {
    return this.disputes + this.values.size + this.integers.size === 0;
  }

  /** Whether the compiler answered at all. */
  get isConfirmed(): boolean {
    return this.unconfirmed.every(({ declared }) => declared);
  }

  /** For `--verbose`. */
  get details(): string[] {
    const disputed = [...this.records, ...this.declarations].map(
      ([key, what]) => `${key}: ${differOn(what)}`,
    );
    const taken = [this.values, this.integers, this.layouts].flatMap((map) => [...map.keys()]);
    return [...disputed, ...(taken.length > 0 ? [`taken from the compiler: ${taken.join(', ')}`] : [])];
  }

  get warnings(): string[] {
    const differs = this.records.size + this.declarations.size > 0;
    return differs
      ? [
          'The compiler reads some declarations in another way than the parser. They are left out, and report.json lists them.',
        ]
      : [];
  }
}

const differOn = (what: string): string => `the parser and the compiler differ on ${what}`;

/** The first name of a typedef, or id of a record, within any of the model's plain data, that is among these. */
function mentioned(data: unknown, names: Pick<ReadonlySet<string>, 'has'>): string | undefined {
  const parts = new Set([data]);
  for (const part of parts) {
    if (typeof part !== 'object' || part === null) continue;
    const { kind, name = '', id = '' } = part as { kind?: string; name?: string; id?: string };
    if (kind === 'typedef' && names.has(name)) return name;
    if (kind === 'record' && names.has(id)) return id;
    for (const inner of Object.values(part)) parts.add(inner);
  }
  return undefined;
}

/** Takes out of a model, and then out of its macros, whatever a verdict is against. */
export class Revision {
  readonly model: Model;
  /** Also those with a field of a type that is left out. */
  readonly records: Map<TagId, string>;
  readonly skipped: Skip[] = [];
  readonly #verdict: Verdict;
  readonly #lostTypes = new Set<string>();

  constructor(model: Model, verdict: Verdict) {
    this.#verdict = verdict;
    this.records = new Map(verdict.records);
    // A typedef comes after those that it names.
    for (const declaration of model.declarations) {
      const { kind, name } = declaration;
      if (kind === 'typedef' && !this.#keeps(declaration, name, kind)) this.#lostTypes.add(name);
    }
    const declarations = model.declarations.flatMap((declaration) => this.#revise(declaration));
    this.model = { ...model, declarations, ...(model.cpp && { cpp: this.#reviseCpp(model.cpp) }) };
  }

  macros(macros: readonly MacroDeclaration[]): readonly MacroDeclaration[] {
    return macros.flatMap((macro): MacroDeclaration[] => {
      const key = macroKey(macro.name);
      const value = this.#verdict.values.get(key);
      if (value) return [{ ...macro, meaning: { kind: 'constant', value } }];
      return this.#keeps(macro, key, 'macro') ? [macro] : [];
    });
  }

  /** `owner` is the class of a member. */
  #keeps(declared: Declared, key: string, kind: Skip['kind'], owner?: string): boolean {
    const { declarations, wanted } = this.#verdict;
    const lost = mentioned(Object.values(declared), this.#lostTypes);
    const what = declarations.get(key) ?? (lost && `the type ${lost}, which it uses`);
    if (what === undefined) return true;
    const name = owner === undefined ? declared.name : `${owner}::${declared.name}`;
    if (wanted.has(owner ?? name))
      this.skipped.push(skip({ ...declared, name }, kind, 'compilers-differ', differOn(what)));
    return false;
  }

  #revise(declaration: Declaration): Declaration[] {
    const { kind, name } = declaration;
    if (kind === 'typedef') return this.#lostTypes.has(name) ? [] : [declaration];
    if (kind === 'enum') return [this.#reviseEnum(declaration)];
    if (kind === 'record') {
      const lost = mentioned(declaration.fields, this.#lostTypes);
      if (!lost) return [declaration];
      this.records.set(declaration.id, `the type ${lost}, which it uses`);
      return [{ ...declaration, fields: [] }];
    }
    const value = this.#verdict.values.get(name);
    if (kind === 'variable' && value) return [{ ...declaration, value }];
    return this.#keeps(declaration, name, kind) ? [declaration] : [];
  }

  #reviseEnum(declaration: EnumDeclaration): EnumDeclaration {
    const { values, integers } = this.#verdict;
    const members = declaration.members.map((member) => {
      const value = values.get(memberKey(declaration.id, member.name));
      return value?.kind === 'integer' ? { ...member, value: value.value } : member;
    });
    return { ...declaration, members, integer: integers.get(declaration.id) ?? declaration.integer };
  }

  #reviseCpp(cpp: CppModel): CppModel {
    // C++ holds and copies a plain struct by its layout, so it has no use for an opaque one.
    for (const id of this.records.keys()) this.#lostTypes.add(id);
    const kept = <T extends Declared>(list: readonly T[], kind: Skip['kind'], owner?: string): T[] =>
      list.filter((it) => this.#keeps(it, memberKey(owner ?? '', it.name), kind, owner));
    const revise = (name: string, declaration: CppClass): CppClass => ({
      ...declaration,
      layout: this.#verdict.layouts.get(name) ?? declaration.layout,
      fields: kept(declaration.fields, 'field', name),
      constructors: kept(declaration.constructors, 'constructor', name),
      methods: kept(declaration.methods, 'method', name),
      used: kept(declaration.used, 'method', name),
    });
    return {
      ...cpp,
      classes: new Map([...cpp.classes].map(([name, declaration]) => [name, revise(name, declaration)])),
      functions: kept(cpp.functions, 'function'),
      variables: kept(cpp.variables, 'variable'),
      aliases: kept(cpp.aliases, 'alias'),
    };
  }
}
