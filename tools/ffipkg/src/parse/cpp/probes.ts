// libclang shows nothing of what the compiler instantiates, unless a declaration names it. So these follow the
// headers: a class that names each member of an instantiation, and a typedef for each type that must be deduced.
import { lastName, scopeOf } from '../../model/cpp/names.js';
import { unique } from '../../support/lists.js';
import type { ClangType, Cursor } from '../libclang/abi.js';
import { CursorKind, TypeKind } from '../libclang/kinds.js';
import { type Cursors, isClass, isClassTemplate, isStandardName, isValid } from './cursors.js';
import { type CallShape, callText, includesFor, keyOfCall } from './instantiation/calls.js';
import type { Guesses } from './instantiation/guesses.js';
import { substitution } from './instantiation/substitution.js';

const PREFIX = 'ffipkg_cpp_probe_';
/** All that follows this declaration is ours, whatever namespaces it opens and headers it includes. */
const START = `${PREFIX}start`;

const NAMED_MEMBERS: ReadonlySet<number> = new Set([
  CursorKind.Method,
  CursorKind.Conversion,
  CursorKind.FunctionTemplate,
  CursorKind.Using,
  CursorKind.Variable,
  CursorKind.Typedef,
  CursorKind.TypeAlias,
  CursorKind.Enum,
]);

export interface Call {
  readonly callee: Cursor;
  /** The constructors that convert its arguments. */
  readonly conversions: readonly Cursor[];
}

function textOf(questions: readonly string[]): string {
  const text = questions.join('\n');
  return text && `typedef int ${START};\n${includesFor(text)}${text}`;
}

/** The questions so far. Each keeps its number from one run of the compiler to the next. */
export class Questions {
  readonly #numbers = new Map<string, number>();
  readonly #texts = new Map<string, string>();
  readonly #withdrawn = new Set<string>();

  get text(): string {
    return textOf([...this.#texts.values()]);
  }

  /** Finds the first question with which the compiler crashes, never puts it again, and gives what it was about. */
  withdraw(crashes: (text: string) => boolean): string | undefined {
    const texts = [...this.#texts.values()];
    if (crashes('')) return undefined;
    let [good, bad] = [0, texts.length];
    while (bad - good > 1) {
      const middle = (good + bad) >> 1;
      if (crashes(textOf(texts.slice(0, middle)))) bad = middle;
      else good = middle;
    }
    const key = [...this.#texts.keys()][good] as string;
    this.#texts.delete(key);
    this.#withdrawn.add(key);
    return key.replace(/^\w+ /, '').replace(/^decltype\(sizeof\((.*)\)\)$/, '$1');
  }

  has(key: string): boolean {
    return this.#numbers.has(key);
  }

  /** Gives the identifier under which the answer will stand. */
  ask(key: string, write: (identifier: string) => string): string {
    const number = this.#numbers.get(key) ?? this.#numbers.size;
    this.#numbers.set(key, number);
    if (!this.#withdrawn.has(key)) this.#texts.set(key, write(`${PREFIX}${number}`));
    return `${PREFIX}${number}`;
  }
}

/** Puts questions, and gives the answers that this run of the compiler has already. */
export class Probes {
  readonly #cursors: Cursors;
  readonly #questions: Questions;
  readonly #guesses: Guesses;
  readonly #substituted = new Set<number>();
  readonly #answers = new Map<string, Cursor>();

  constructor(cursors: Cursors, questions: Questions, guesses: Guesses) {
    this.#guesses = guesses;
    this.#cursors = cursors;
    this.#questions = questions;
  }

  /** Takes the answers from among the declarations at file scope, and gives the rest. */
  take(topLevel: readonly Cursor[]): readonly Cursor[] {
    const { clang } = this.#cursors;
    const start = topLevel.findLastIndex((it) => it.kind === CursorKind.Typedef && clang.name(it) === START);
    const note = (cursor: Cursor): void => {
      const name = cursor.kind < CursorKind.FirstReference ? clang.name(cursor) : '';
      if (cursor.kind === CursorKind.Namespace && !isStandardName(name)) clang.children(cursor).forEach(note);
      else if (name.startsWith(PREFIX) && (isClass(cursor) || !clang.isInvalid(cursor)))
        this.#answers.set(name, cursor);
    };
    if (start < 0) return topLevel;
    topLevel.slice(start).forEach(note);
    return topLevel.slice(0, start);
  }

  /** Makes the compiler instantiate a class. */
  instantiate(name: string): void {
    this.type(`decltype(sizeof(${name}))`);
  }

  hasInstantiated(name: string): boolean {
    return this.#questions.has(`type decltype(sizeof(${name}))`);
  }

  type(expression: string): ClangType | undefined {
    const answer = this.#ask(`type ${expression}`, (id) => `typedef ${expression} ${id};`);
    return answer && this.#cursors.clang.underlyingType(answer);
  }

  /** The function that a name with template arguments stands for. */
  function(name: string): Cursor | undefined {
    const { clang } = this.#cursors;
    const answer = this.#ask(`function ${name}`, (id) => `auto ${id} = &${name};`);
    const named = answer ? clang.references(answer).map((reference) => clang.referenced(reference)) : [];
    return named.find(({ kind }) => kind === CursorKind.Function || kind === CursorKind.Method);
  }

  /** The function that a call with arguments of these types would choose, be it a method or not. */
  call(name: string, types: readonly string[]): Call | undefined {
    const asMethod = { callee: lastName(name), object: `${scopeOf(name) || 'int'} &`, types };
    return [{ callee: name, types }, asMethod].map((shape) => this.callOf(shape)).find(Boolean);
  }

  callOf(shape: CallShape): Call | undefined {
    return this.writtenCall(keyOfCall(shape), (id) => callText(id, shape));
  }

  writtenCall(key: string, write: (identifier: string) => string): Call | undefined {
    return this.#callIn(this.#ask(`call ${key}`, write));
  }

  /** The function that a call chooses, once that has been judged to compile. `family` is the type that is tried. */
  guessedCall(
    key: string,
    family: string,
    write: (identifier: string, isEvaluated: boolean) => string,
  ): Cursor | undefined {
    const questions = this.#questions;
    const ask = (): string => questions.ask(`guess ${key}`, (id) => write(id, false));
    const passes = this.#guesses.offer(key, family, (id) => write(id, true), ask);
    return passes ? this.#callIn(this.#answers.get(ask()))?.callee : undefined;
  }

  #callIn(answer: Cursor | undefined): Call | undefined {
    const { clang } = this.#cursors;
    const calleesIn = (cursor: Cursor): Cursor[] => [
      ...(cursor.kind === CursorKind.Call ? [clang.referenced(cursor)] : []),
      ...clang.children(cursor).flatMap(calleesIn),
    ];
    const [callee, ...others] = answer ? calleesIn(answer) : [];
    if (!callee || !isValid(callee) || /^ffipkg_cpp_/.test(clang.name(callee))) return undefined;
    return { callee, conversions: others.filter(({ kind }) => kind === CursorKind.Constructor) };
  }

  /** A base of a class template, as it is in one instantiation. A pack is several, and one that is unknown is undefined. */
  bases(definition: Cursor, name: string, written: Cursor): (ClangType | undefined)[] {
    const cursors = this.#cursors;
    const { clang } = cursors;
    const type = clang.canonicalType(clang.type(written));
    if (type.kind === TypeKind.Record) return [type];
    const position = /^type-parameter-0-(\d+)$/.exec(clang.typeSpelling(type))?.[1];
    const pattern = cursors.patternOf(definition) as Cursor;
    // The parameters of a partial specialisation are not the arguments of the class.
    if (position && pattern.kind === CursorKind.ClassTemplate) {
      const args = cursors
        .templateArguments(clang.canonicalType(clang.type(definition)))
        .slice(Number(position));
      const isPack = clang.print(clang.children(pattern)[Number(position)] as Cursor, 0).includes('...');
      return isPack ? args : args.slice(0, 1);
    }
    // A class has each base under that base's own name.
    const injected = lastName(clang.typeSpelling(clang.type(written))).replace(/<.*/, '');
    const byName = injected === clang.name(definition) ? undefined : this.type(`${name}::${injected}`);
    const isNamed = isClassTemplate(clang.typeDeclaration(type)) && injected !== clang.name(definition);
    return [byName ?? (isNamed ? undefined : this.#substitutedBase(definition, name, written))];
  }

  /** Whether a base is one that has no name in its class, as where a trait chooses it. */
  isSubstituted(base: ClangType): boolean {
    return this.#substituted.has(base.a);
  }

  #substitutedBase(definition: Cursor, name: string, written: Cursor): ClangType | undefined {
    const { clang } = this.#cursors;
    const substitute = substitution(this.#cursors, definition, [clang.type(written)]);
    const answer =
      substitute &&
      this.#ask(`base ${name} ${clang.typeSpelling(clang.type(written))}`, (id) => {
        const [before, [base]] = substitute(id);
        return `${before} typedef ${base} ${id};`;
      });
    const base = answer && clang.underlyingType(answer);
    if (base) this.#substituted.add(base.a);
    return base;
  }

  /** The instantiated members of a class, from those of its template. */
  members(name: string, written: readonly Cursor[]): Cursor[] {
    const { clang } = this.#cursors;
    const named = written
      .filter((member) => NAMED_MEMBERS.has(member.kind))
      .flatMap((member) => this.#namesOf(member));
    const names = unique(named).filter((each) => /^(?:\w+|operator.*)$/.test(each));
    // A scoped enum has no members until one is named.
    for (const scoped of written.filter(
      (each) => each.kind === CursorKind.Enum && clang.isScopedEnum(each),
    )) {
      const first = clang.children(scoped).find(({ kind }) => kind === CursorKind.Enumerator);
      if (first) this.type(`decltype(${name}::${clang.name(scoped)}::${clang.name(first)})`);
    }
    const members = this.brought(`members ${name}`, (id) => {
      const usings = [`${id}_base`, ...names].map((each) => `  using ${id}_base::${each};\n`);
      return `typedef ${name} ${id}_base;\nstruct ${id} : ${id}_base {\n${usings.join('')}};`;
    });
    const position = (member: Cursor): number => clang.location(member).position;
    return members.sort((one, other) => position(one) - position(other));
  }

  /** What the using-declarations of a class bring into it. */
  brought(key: string, write: (identifier: string) => string): Cursor[] {
    const { clang } = this.#cursors;
    const answer = this.#ask(key, write);
    const usings = answer ? clang.children(answer).filter(({ kind }) => kind === CursorKind.Using) : [];
    return usings.flatMap((using) => this.#cursors.usedBy(using));
  }

  /** An enum with no name is reached by one of its members. */
  #namesOf(member: Cursor): string[] {
    const { clang } = this.#cursors;
    const isUnnamed = member.kind === CursorKind.Enum && this.#cursors.isUnnamed(member);
    return (isUnnamed ? clang.children(member) : [member]).map((each) => clang.name(each));
  }

  #ask(key: string, write: (identifier: string) => string): Cursor | undefined {
    return this.#answers.get(this.#questions.ask(key, write));
  }
}
