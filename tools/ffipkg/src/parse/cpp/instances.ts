import { RECIPE_LOCATION } from '../../model/cpp/declarations.js';
import { isOperator, lastName, scopeOf } from '../../model/cpp/names.js';
import type { Declared } from '../../model/declarations.js';
import { unique } from '../../support/lists.js';
import type { ClangType, Cursor } from '../libclang/abi.js';
import { CursorKind } from '../libclang/kinds.js';
import { isClass } from './cursors.js';
import type { Found } from './found.js';
import { readFunction } from './functions.js';
import type { ClassReaders } from './members.js';
import { asCall, friendParameters, hasAllDefaults } from './templates.js';

/** What reads an instantiation as it would any other declaration. */
interface Adders {
  addClass(definition: Cursor): void;
  addFunction(cursor: Cursor): void;
}

/** Reads the instantiations that the recipe or a template's defaults ask for, and notes the templates that have none. */
export class InstanceReader {
  readonly #readers: ClassReaders;
  readonly #found: Found;
  readonly #adders: Adders;
  /** The function templates whose parameters all have defaults. */
  readonly #defaulted: Declared[] = [];

  constructor(readers: ClassReaders, found: Found, adders: Adders) {
    this.#readers = readers;
    this.#found = found;
    this.#adders = adders;
  }

  get hasDefaulted(): boolean {
    return this.#defaulted.length > 0;
  }

  addTemplate(cursor: Cursor, declared: Declared, isNear: boolean): void {
    const { cursors } = this.#readers;
    const { name } = declared;
    const isFunction = cursor.kind === CursorKind.FunctionTemplate;
    const kind = isFunction ? cursors.clang.templateKind(cursor) : cursor.kind;
    if (isFunction && isNear && hasAllDefaults(cursors, cursor)) this.#defaulted.push(declared);
    else if (kind === CursorKind.Constructor) this.addUninstantiated(declared, `${scopeOf(name)}(int)`);
    else if (kind === CursorKind.Conversion) this.addUninstantiated(declared, undefined);
    else this.addUninstantiated(declared, `${name}${isOperator(name) ? '(int)' : '<int>'}`);
  }

  addUninstantiated(declared: Declared, example: string | undefined): void {
    this.#found.templates.set(declared.name, { ...declared, example });
  }

  addDefaulted(): void {
    for (const declared of this.#defaulted.splice(0)) {
      const { name, place } = declared;
      const cursor = this.#readers.probes.function(`${name}<>`);
      if (cursor) this.#addInstance(cursor, `${name}<>`, [name], place);
      else this.addUninstantiated(declared, `${name}<int>`);
    }
  }

  addWritten(cursor: Cursor, instance: ClangType): void {
    const { cursors, probes, describe } = this.#readers;
    const name = cursors.clang.name(cursor);
    if (cursor.kind === CursorKind.Function) {
      const found = probes.call(name, friendParameters(cursors, cursor, instance));
      if (found) this.#adders.addFunction(found);
      else this.addUninstantiated(describe(cursor, cursors.qualifiedName(cursor)), undefined);
    } else if ((isClass(cursor) && !cursors.isUnnamed(cursor)) || cursor.kind === CursorKind.ClassTemplate) {
      const nested = `${cursors.spell(instance)}::${name}`;
      this.addUninstantiated(describe(cursor, nested), isClass(cursor) ? nested : `${nested}<int>`);
    }
  }

  /** Returns whether the name stands for a class or a function. */
  instantiate(name: string): boolean {
    const { cursors, probes, types } = this.#readers;
    const place = { file: RECIPE_LOCATION, line: 0 };
    const call = asCall(name);
    const type = call ? undefined : probes.type(name);
    const cursor = call ? probes.call(call.callee, call.types) : probes.function(name);
    if (type) {
      const read = types.read(type);
      this.#found.aliases.set(name, { name, place, type: read });
      return read.kind === 'class';
    }
    if (!cursor) return false;
    const [callee, plain] = [call?.callee ?? name, cursors.qualifiedName(cursor)];
    this.#addInstance(cursor, callee, unique([callee, plain]), place);
    this.#found.templates.delete(plain);
    return true;
  }

  /** An instantiation of a function, a method or a constructor, under each of these qualified names. */
  #addInstance(cursor: Cursor, callee: string, names: readonly string[], place: Declared['place']): void {
    const { cursors } = this.#readers;
    const parent = cursors.clang.semanticParent(cursor);
    if (isClass(parent)) this.#adders.addClass(parent);
    const owner = isClass(parent)
      ? this.#found.classes.get(cursors.spell(cursors.clang.type(parent)))
      : undefined;
    const read = { ...readFunction(this.#readers, cursor, owner?.name ?? callee), place };
    if (!owner) {
      for (const name of names) this.#found.addOverload({ ...read, name, callee });
    } else if (cursor.kind === CursorKind.Constructor) {
      this.#found.classes.set(owner.name, { ...owner, constructors: [...owner.constructors, read] });
    } else {
      const methods = unique(names.map(lastName)).map((name) => ({
        ...read,
        name,
        callee: lastName(callee),
      }));
      this.#found.classes.set(owner.name, { ...owner, methods: [...owner.methods, ...methods] });
    }
  }
}
