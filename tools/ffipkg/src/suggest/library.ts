// A library's functions and types, in the form that the guesses look at.
import type { Catalog } from '../model/catalog.js';
import { isFloating, type Type } from '../model/types.js';
import { fieldFunctions } from '../passes/annotations/fields.js';
import { keysOf, namedTypes } from '../passes/annotations/types.js';
import { commonPrefixes, type Words } from '../passes/api/words.js';
import type { Draft, FunctionItem } from '../passes/plan.js';
import { groupBy } from '../support/lists.js';
import { Prose } from './prose.js';
import { plainWords } from './vocabulary.js';

/** A type whose values may stand for the library's objects. */
export interface Kind {
  /** As a rule names it. */
  readonly name: string;
  /** All its names, run together in lower case. */
  readonly spellings: string;
  readonly form: 'opaque' | 'record' | 'integer';
  readonly type: Type;
}

/** A parameter or a result. */
export interface Value {
  readonly type: Type;
  readonly pointee: ReturnType<Catalog['pointee']>;
  readonly kind: Kind | undefined;
  /** Of a pointer: the kind of what it points to. */
  readonly inner: Kind | undefined;
  readonly isInteger: boolean;
  /** A pointer to characters of any sign. */
  readonly isCharacters: boolean;
}

export interface Input extends Value {
  readonly position: number;
  readonly name: string;
  /** As a rule names it. */
  readonly key: string;
  readonly words: Words;
  readonly minLength: number | undefined;
  /** What the function's comment says of it. */
  readonly said: string;
}

export interface Routine {
  readonly item: FunctionItem;
  readonly name: string;
  /** Of an alias, these are the words of what it stands for. */
  readonly words: Words;
  readonly result: Value;
  readonly inputs: readonly Input[];
  readonly prose: Prose;
  readonly isAllocator: boolean;
}

/** A rule's name must not be taken for a glob or an expression. */
export const isPlain = (name: string): boolean => /^[A-Za-z_][\w.]*$/.test(name);

/** Typedefs that say only how wide a value is. */
const GENERIC =
  /ptr|pointer|void|addr|data|mem|int|long|short|size|word|bool|char|byte|str|off|time|^_*[usi]\d+$/i;
const METHODS_OF_AN_OBJECT = 3;

export class Library {
  readonly catalog: Catalog;
  readonly routines: readonly Routine[];
  /** The records whose function pointers are among the routines. */
  readonly withMethods: readonly string[];
  readonly prefixes: readonly string[];
  readonly constants = new Map<string, bigint>();
  /** Variables that hold a function which takes one `void *`. */
  readonly hooks: readonly string[];
  /** Whether a rule may need compiled code. */
  readonly canCompile: boolean;
  readonly #kinds = new Map<string, Kind>();

  constructor({ catalog, items }: Draft, canCompile: boolean) {
    this.catalog = catalog;
    this.canCompile = canCompile;
    this.#findKinds();
    for (const item of items)
      if (item.kind === 'constant' && item.value.kind === 'integer' && isPlain(item.name))
        this.constants.set(item.name, item.value.value);
    this.hooks = items.flatMap((item) => {
      const type = item.kind === 'variable' ? catalog.pointee(item.type) : undefined;
      const [only, other] = type?.kind === 'function' ? type.parameters : [];
      return only && !other && catalog.pointee(only.type)?.kind === 'void' && isPlain(item.name)
        ? item.name
        : [];
    });
    const functions = items.filter((item) => item.kind === 'function').filter(({ name }) => isPlain(name));
    const plain = functions.map((item) => this.#routine(item));
    const methods = this.#methodsOfMade(plain);
    this.routines = [...plain, ...[...methods.values()].flat()];
    this.withMethods = [...methods.keys()];
    this.prefixes = commonPrefixes(functions.filter(({ isMacro }) => !isMacro).map(({ name }) => name));
  }

  #findKinds(): void {
    const { catalog } = this;
    for (const [key, named] of groupBy(namedTypes(catalog), (each) => each.key)) {
      const { name, type } = named.find((each) => !each.name.startsWith('_')) ?? named[0];
      const pointee = catalog.pointee(type);
      const resolved = catalog.resolve(type);
      const isInteger = resolved.kind === 'scalar' && !isFloating(resolved.name);
      const isNamedWell = !GENERIC.test(name) && (pointee?.kind === 'void' || isInteger);
      if (!isPlain(name) || (pointee?.kind !== 'record' && !isNamedWell)) continue;
      const hasFields = pointee?.kind === 'record' && catalog.record(pointee.id).layout !== undefined;
      const spellings = named.map((each) => each.name.replaceAll('_', '').toLowerCase()).join(' ');
      this.#kinds.set(key, {
        name,
        spellings,
        type,
        form: isInteger ? 'integer' : hasFields ? 'record' : 'opaque',
      });
    }
  }

  /** A record that the library makes, and fills with functions that take it, has those as its methods. */
  #methodsOfMade(routines: readonly Routine[]): Map<string, Routine[]> {
    const methods = groupBy(
      fieldFunctions(this.catalog, ['*.*'])
        .filter(({ name }) => isPlain(name))
        .map((item) => this.#routine(item)),
      ({ inputs }) => inputs[0]?.kind,
    );
    const found = new Map<string, Routine[]>();
    // Iterating a set reaches what is added meanwhile, and a method may make another such record.
    const makers = new Set(routines);
    for (const { inputs, result } of makers)
      for (const kind of [result.kind, ...inputs.map(({ inner }) => inner)]) {
        const own = (kind && methods.get(kind)) ?? [];
        const isUsedDirectly = () =>
          routines.filter((each) => each.inputs[0]?.kind === kind).length * 4 > own.length;
        const record = own[0]?.name.split('.')[0];
        if (!record || found.has(record) || own.length < METHODS_OF_AN_OBJECT || isUsedDirectly()) continue;
        found.set(record, own);
        for (const method of own) makers.add(method);
      }
    return found;
  }

  kindOf(type: Type): Kind | undefined {
    return keysOf(this.catalog, type)
      .map((key) => this.#kinds.get(key))
      .find(Boolean);
  }

  value(type: Type): Value {
    const { catalog } = this;
    const [resolved, pointee] = [catalog.resolve(type), catalog.pointee(type)];
    const holdsHandle = resolved.kind === 'pointer' && pointee?.kind !== 'record' && !pointee?.const;
    return {
      type,
      pointee,
      kind: this.kindOf(type),
      inner: holdsHandle ? this.kindOf(resolved.target) : undefined,
      isInteger: resolved.kind === 'enum' || (resolved.kind === 'scalar' && !isFloating(resolved.name)),
      isCharacters: pointee?.kind === 'scalar' && pointee.name.endsWith('char'),
    };
  }

  #routine(item: FunctionItem): Routine {
    const original = item.field === undefined ? (item.aliasOf ?? item.name) : item.name;
    const declared = this.catalog.symbols.get(original);
    const prose = new Prose(declared?.comment ?? item.comment);
    return {
      item,
      name: item.name,
      words: plainWords(original),
      result: this.value(item.type.result),
      inputs: item.type.parameters.map(({ name, type, minLength }, position) => ({
        ...this.value(type),
        position,
        name,
        key: isPlain(name) ? name : String(position + 1),
        words: plainWords(name),
        minLength,
        said: prose.parameter(name),
      })),
      prose,
      isAllocator: declared?.kind === 'function' && declared.isAllocator === true,
    };
  }
}
