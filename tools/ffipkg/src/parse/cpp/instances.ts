import { type CppFunction, RECIPE_LOCATION } from '../../model/cpp/declarations.js';
import { lastName } from '../../model/cpp/names.js';
import type { Declared } from '../../model/declarations.js';
import { unique } from '../../support/lists.js';
import type { ClangType, Cursor } from '../libclang/abi.js';
import { CursorKind } from '../libclang/kinds.js';
import { isClass } from './cursors.js';
import type { Found } from './found.js';
import { readFunction } from './functions.js';
import type { Asker, Collector } from './instantiation/collector.js';
import type { ClassReaders } from './members.js';
import type { Call } from './probes.js';
import { asCall, friendParameters, hasAllDefaults } from './templates.js';

/** What reads an instantiation as it would any other declaration. */
interface Adders {
  readonly collector: Collector;
  addClass(definition: Cursor): void;
  addFunction(cursor: Cursor): void;
  addUninstantiated(cursor: Cursor, declared: Declared): void;
}

/** Reads the instantiations of function templates that the recipe or a template's defaults ask for. */
export class InstanceReader {
  readonly #readers: ClassReaders;
  readonly #found: Found;
  readonly #adders: Adders;
  /** The function templates whose parameters all have defaults. */
  readonly #defaulted: (readonly [Cursor, Declared, Asker])[] = [];
  /** Each instantiation that has been added, with a name of it. */
  readonly #added = new Set<string>();

  constructor(readers: ClassReaders, found: Found, adders: Adders) {
    this.#readers = readers;
    this.#found = found;
    this.#adders = adders;
  }

  get hasDefaulted(): boolean {
    return this.#defaulted.length > 0;
  }

  addTemplate(cursor: Cursor, declared: Declared): void {
    const { asker } = this.#adders.collector;
    const mayAsk = asker.isFirstCome || asker.demand !== undefined || asker.grant !== undefined;
    if (
      cursor.kind === CursorKind.FunctionTemplate &&
      mayAsk &&
      hasAllDefaults(this.#readers.cursors, cursor)
    )
      this.#defaulted.push([cursor, declared, asker]);
    else this.#adders.addUninstantiated(cursor, declared);
  }

  addDefaulted(): void {
    for (const [template, declared, asker] of this.#defaulted.splice(0)) {
      const { name, place } = declared;
      const cursor = this.#readers.probes.function(`${name}<>`);
      this.#adders.collector.as(asker, () => {
        if (cursor) this.addInstance(cursor, [name], { callee: `${name}<>`, place });
        else this.#adders.addUninstantiated(template, declared);
      });
    }
  }

  addWritten(cursor: Cursor, instance: ClangType): void {
    const { cursors, probes, describe } = this.#readers;
    const name = cursors.clang.name(cursor);
    if (cursor.kind === CursorKind.Function) {
      const found = probes.call(name, friendParameters(cursors, cursor, instance));
      if (found) this.#adders.addFunction(found.callee);
      else this.#adders.addUninstantiated(cursor, describe(cursor, cursors.qualifiedName(cursor)));
    } else if ((isClass(cursor) && !cursors.isUnnamed(cursor)) || cursor.kind === CursorKind.ClassTemplate) {
      this.#adders.addUninstantiated(cursor, describe(cursor, `${cursors.spell(instance)}::${name}`));
    }
  }

  /** Returns whether the name stands for a class or a function. */
  instantiate(name: string): boolean {
    const { cursors, probes, types } = this.#readers;
    const place = { file: RECIPE_LOCATION, line: 0 };
    const call = asCall(name);
    const type = call ? undefined : probes.type(name);
    const called = call && probes.call(call.callee, call.types);
    const cursor = call ? called?.callee : probes.function(name);
    if (type) {
      const read = types.read(type);
      this.#found.aliases.set(name, { name, place, type: read });
      return read.kind === 'class';
    }
    if (!cursor) return false;
    const [callee, plain] = [call?.callee ?? name, cursors.qualifiedName(cursor)];
    this.addInstance(cursor, unique([callee, plain]), { callee, place });
    if (called) this.addConversions(called);
    return true;
  }

  /** Without these, JavaScript could not make an argument such as a format string. */
  addConversions({ conversions }: Call): void {
    const { cursors } = this.#readers;
    for (const each of conversions.filter(
      (it) => cursors.patternOf(it)?.kind === CursorKind.FunctionTemplate,
    )) {
      const name = cursors.qualifiedName(each);
      this.addInstance(each, [name], { callee: name, place: { file: RECIPE_LOCATION, line: 0 } });
    }
  }

  /** An instantiation of a function, a method or a constructor, under each of these qualified names. */
  addInstance(
    cursor: Cursor,
    all: readonly string[],
    traits: Pick<CppFunction, 'place' | 'callee' | 'isFriend'>,
  ): void {
    const { cursors } = this.#readers;
    const names = all.filter((name) => !this.#added.has(`${cursor.a} ${name}`));
    for (const name of names) this.#added.add(`${cursor.a} ${name}`);
    if (traits.place.file === RECIPE_LOCATION) this.#found.instantiated.add(cursors.qualifiedName(cursor));
    const [first] = names;
    if (first === undefined) return;
    const parent = cursors.clang.semanticParent(cursor);
    if (isClass(parent)) this.#adders.addClass(parent);
    const owner = isClass(parent)
      ? this.#found.classes.get(cursors.spell(cursors.clang.type(parent)))
      : undefined;
    if (isClass(parent) && !owner) return;
    const { callee, ...rest } = traits;
    const read = { ...readFunction(this.#readers, cursor, owner?.name ?? first), ...rest };
    if (!owner) {
      for (const name of names) this.#found.addOverload({ ...read, name, callee });
    } else if (cursor.kind === CursorKind.Constructor) {
      this.#found.classes.set(owner.name, { ...owner, constructors: [...owner.constructors, read] });
    } else {
      const methods = unique(names.map(lastName)).map((name) => ({
        ...read,
        name,
        callee: callee && lastName(callee),
      }));
      this.#found.classes.set(owner.name, { ...owner, methods: [...owner.methods, ...methods] });
    }
  }
}
