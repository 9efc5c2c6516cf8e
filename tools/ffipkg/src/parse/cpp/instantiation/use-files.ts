// Reads the recipe's `use` files, each alone, and notes what they instantiate. They are only parsed, never run.
// What comes out is text, by which probes find the same instantiations among the headers.
import { readFileSync } from 'node:fs';
import { splitOutsideBrackets } from '../../../model/cpp/names.js';
import type { SourceLocation } from '../../../model/declarations.js';
import { FfipkgError } from '../../../support/error.js';
import type { ClangType, Cursor } from '../../libclang/abi.js';
import { CursorKind, TypeKind } from '../../libclang/kinds.js';
import type { Unit } from '../../libclang/unit.js';
import { Cursors, isClass, isStandardName, isValid } from '../cursors.js';
import { isMethod } from '../functions.js';
import { isReference } from '../traits.js';

/** One instantiation of a function template. */
export interface UsedFunction {
  readonly kind: 'function' | 'friend' | 'method' | 'constructor' | 'conversion';
  /** Qualified. */
  readonly name: string;
  /** Of a method: the type of the expression before the dot. */
  readonly object: string | undefined;
  readonly templateArguments: readonly string[];
  /** How many of those the file writes. */
  readonly written: number;
  readonly parameters: readonly string[];
  /** The arguments as JavaScript would give them, where that differs: values, strings and functions. */
  readonly values: readonly string[] | undefined;
  /** Its canonical type, by which it is known again. */
  readonly type: string;
  readonly place: SourceLocation;
}

export interface Uses {
  /** The instantiated classes, each with whether a file declares something of it. The others are temporaries. */
  readonly classes: Map<string, { readonly isDeclared: boolean; readonly place: SourceLocation }>;
  /** The qualified names of the members of instantiated classes. */
  readonly members: Set<string>;
  readonly functions: Map<string, UsedFunction>;
}

const ERRORS_SHOWN = 5;
/** libclang shows nothing of `template int f<int>(int);`, but it does of the same with `template<>`. */
const EXPLICIT_INSTANTIATION = /(?<=(?:^|[;{}])[ \t]*)template\b(?!\s*(?:<|class\b|struct\b|union\b))/gm;
const SPECIALIZED_LATE = /^explicit specialization of .* after instantiation/;

const FUNCTIONS: ReadonlySet<number> = new Set([
  CursorKind.Function,
  CursorKind.Method,
  CursorKind.Constructor,
  CursorKind.Conversion,
]);
const DECLARATIONS: ReadonlySet<number> = new Set([
  CursorKind.Variable,
  CursorKind.Parameter,
  CursorKind.Field,
  CursorKind.Typedef,
  CursorKind.TypeAlias,
  CursorKind.Base,
  CursorKind.Class,
  CursorKind.Struct,
]);
const isExpression = ({ kind }: Cursor): boolean =>
  kind >= CursorKind.UnexposedExpression && kind < CursorKind.FirstStatement;

const parameterTypes = ({ clang }: Cursors, type: ClangType): ClangType[] =>
  Array.from({ length: clang.parameterCount(type) }, (_, at) => clang.parameterType(type, at));

class UseReader {
  readonly #unit: Unit;
  readonly #cursors: Cursors;
  readonly #path: string;
  readonly #uses: Uses;
  readonly #isOfALibrary: (path: string) => boolean;
  readonly #entered = new Set<number>();

  constructor(unit: Unit, path: string, uses: Uses, isOfALibrary: (path: string) => boolean) {
    this.#unit = unit;
    this.#cursors = new Cursors(unit);
    this.#path = path;
    this.#uses = uses;
    this.#isOfALibrary = isOfALibrary;
  }

  read(): void {
    for (const cursor of this.#unit.topLevel())
      if (this.#placeOf(cursor).file === this.#path) this.#walk(cursor);
  }

  #placeOf(cursor: Cursor): SourceLocation {
    const { clang } = this.#unit;
    const { file, line } = this.#unit.position(clang.location(cursor));
    return { file: file ? clang.fileName(file) : '', line };
  }

  #isLibrarys(declaration: Cursor): boolean {
    const { file } = this.#placeOf(this.#cursors.patternOf(declaration) ?? declaration);
    const name = this.#cursors.qualifiedName(declaration);
    return file !== '' && file !== this.#path && !isStandardName(name) && this.#isOfALibrary(file);
  }

  /** `call` is the nearest call around the cursor. */
  #walk(cursor: Cursor, call?: Cursor): void {
    const { clang } = this.#unit;
    const isDeclaration = DECLARATIONS.has(cursor.kind);
    if (isDeclaration || isExpression(cursor)) this.#addType(clang.type(cursor), isDeclaration, cursor);
    const isName = cursor.kind === CursorKind.Reference || cursor.kind === CursorKind.MemberReference;
    const target = isName || cursor.kind === CursorKind.Call ? clang.referenced(cursor) : cursor;
    if (FUNCTIONS.has(target.kind)) {
      const isImplicit = target.kind === CursorKind.Constructor || target.kind === CursorKind.Conversion;
      const isCalled = call !== undefined && clang.referenced(call).a === target.a;
      if (cursor.kind !== CursorKind.Call) this.#addFunction(target, cursor, isCalled ? call : undefined);
      else if (isImplicit) this.#addFunction(target, cursor, cursor);
    }
    for (const child of clang.children(cursor))
      this.#walk(child, cursor.kind === CursorKind.Call ? cursor : call);
  }

  #addType(written: ClangType, isDeclared: boolean, at: Cursor): void {
    const cursors = this.#cursors;
    const { clang } = cursors;
    if (written.kind === TypeKind.Invalid) return;
    const type = cursors.innermost(clang.canonicalType(written));
    if (type.kind === TypeKind.ConstantArray) this.#addType(clang.element(type), isDeclared, at);
    if (type.kind !== TypeKind.Record) return;
    const declaration = clang.typeDeclaration(type);
    const name = cursors.spell(type);
    const known = this.#uses.classes.get(name);
    if (known && (known.isDeclared || !isDeclared)) return;
    if (isStandardName(name)) {
      // An iterator has its container among its arguments, and so on, but never itself.
      for (const argument of cursors.templateArguments(type)) this.#addType(argument, isDeclared, at);
    } else if (
      cursors.patternOf(declaration) &&
      cursors.isReachable(declaration) &&
      this.#isLibrarys(declaration)
    ) {
      if (!name.includes('type-parameter-'))
        this.#uses.classes.set(name, { isDeclared, place: this.#placeOf(at) });
    }
  }

  /** `site` names the function, or is the declaration of its explicit instantiation. */
  #addFunction(cursor: Cursor, site: Cursor, call: Cursor | undefined): void {
    const cursors = this.#cursors;
    const { clang } = cursors;
    const pattern = cursors.patternOf(cursor);
    if (!pattern) return;
    if (!this.#isLibrarys(cursor)) {
      // A template of the file's own uses the library in each of its instantiations.
      const isOwn = this.#placeOf(cursor).file === this.#path && cursor !== site;
      if (isOwn && !this.#entered.has(cursor.a) && this.#entered.add(cursor.a)) this.#walk(cursor);
      return;
    }
    const type = clang.canonicalType(clang.type(cursor));
    const parameters = parameterTypes(cursors, type);
    const parent = clang.semanticParent(cursor);
    for (const part of [
      clang.resultType(type),
      ...parameters,
      ...(isClass(parent) ? [clang.type(parent)] : []),
    ])
      this.#addType(part, false, site);
    const name = cursors.qualifiedName(cursor);
    if (pattern.kind !== CursorKind.FunctionTemplate) {
      this.#uses.members.add(name);
      return;
    }
    const templateArguments = this.#templateArgumentsOf(cursor);
    const qualifier = clang.referenceQualifier(type) === 2 ? '&&' : '&';
    const spelled = parameters.map((parameter) => cursors.spell(parameter));
    const values = parameters.map(
      (parameter, at) => this.#asValue(cursor, parameter, at, call) ?? (spelled[at] as string),
    );
    const used: UsedFunction = {
      kind: this.#kindOf(cursor, pattern),
      name,
      object:
        isMethod(cursor) && !clang.isStatic(cursor)
          ? `${clang.isConstMethod(cursor) ? 'const ' : ''}${cursors.spell(clang.type(parent))} ${qualifier}`
          : undefined,
      templateArguments:
        cursor.kind === CursorKind.Conversion
          ? [clang.typeSpelling(clang.resultType(type))]
          : templateArguments,
      written: site === cursor ? templateArguments.length : this.#writtenCount(site, clang.name(cursor)),
      parameters: spelled,
      values: values.join() === spelled.join() ? undefined : values,
      type: cursors.spell(type),
      place: this.#placeOf(site),
    };
    const key = `${name}<${templateArguments}>${used.type} ${used.written} ${used.values}`;
    if (!this.#uses.functions.has(key)) this.#uses.functions.set(key, used);
  }

  #kindOf(cursor: Cursor, pattern: Cursor): UsedFunction['kind'] {
    if (cursor.kind === CursorKind.Constructor) return 'constructor';
    if (cursor.kind === CursorKind.Conversion) return 'conversion';
    if (cursor.kind === CursorKind.Method) return 'method';
    return isClass(this.#cursors.clang.lexicalParent(pattern)) ? 'friend' : 'function';
  }

  /** libclang gives those of a method only as it prints them, where a pack has brackets of its own. */
  #templateArgumentsOf(cursor: Cursor): string[] {
    const printed = this.#unit.print(cursor);
    const name = this.#unit.clang.name(cursor);
    const starts = [...printed.matchAll(/(?<=^|[ *&:])(?=\S)/g)]
      .map(({ index }) => index)
      .filter((index) => printed.startsWith(`${name}<`, index));
    for (const start of starts) {
      const rest = printed.slice(start + name.length);
      const [list = ''] = splitOutsideBrackets(rest.replaceAll('>(', '>\n('), '\n');
      if (list === rest || splitOutsideBrackets(list.replaceAll('\n', ''), ' ').length > 1) continue;
      return splitOutsideBrackets(list.replaceAll('\n', '').slice(1, -1), ',')
        .map((argument) => argument.trim())
        .flatMap((argument) =>
          argument.startsWith('<') ? splitOutsideBrackets(argument.slice(1, -1), ',') : argument,
        )
        .flatMap((argument) => argument.trim() || []);
    }
    return [];
  }

  #writtenCount(site: Cursor, name: string): number {
    if (site.kind === CursorKind.Call) return 0;
    const tokens = this.#unit.tokens(site);
    const start = tokens.findLastIndex((token, at) => token === name && tokens[at + 1] === '<');
    const list = tokens.slice(start + 1).join('');
    const isLast = start >= 0 && list.endsWith('>') && splitOutsideBrackets(list, '.').length === 1;
    return isLast ? splitOutsideBrackets(list.slice(1, -1), ',').filter(Boolean).length : 0;
  }

  /**
   * A literal makes a template deduce an array of its length, and a variable makes `T &&` a reference, which would
   * be an out-parameter.
   */
  #asValue(cursor: Cursor, parameter: ClangType, at: number, call: Cursor | undefined): string | undefined {
    const cursors = this.#cursors;
    const { clang } = cursors;
    const target = isReference(parameter) ? clang.pointee(parameter) : parameter;
    const isText = (type: ClangType): boolean => /^(?:const )?char ?\[\d+\]$/.test(clang.typeSpelling(type));
    if (isText(target) && clang.isConst(target)) return 'const char *';
    const lambda = this.#signatureOfLambda(target);
    if (lambda) return `std::function<${lambda}>`;
    // The object of an operator counts among its arguments.
    const extra = call ? clang.argumentCount(call) - clang.parameterCount(clang.type(cursor)) : -1;
    const argument = call && extra >= 0 ? this.#asWritten(clang.argument(call, at + extra)) : undefined;
    if (target.kind === TypeKind.Record && argument && isText(clang.type(argument))) return 'const char *';
    const declared = clang
      .children(cursors.patternOf(cursor) as Cursor)
      .filter(({ kind }) => kind === CursorKind.Parameter);
    const isForwarded = /^type-parameter-\d+-\d+ &&/.test(
      clang.typeSpelling(clang.canonicalType(clang.type((declared[at] ?? declared.at(-1)) as Cursor))),
    );
    const name = cursors.spell(target);
    const isCopied = target.kind !== TypeKind.Record || (isStandardName(name) && !/stream/.test(name));
    const isVariable = parameter.kind === TypeKind.LValueReference && !clang.isConst(target);
    return isForwarded && isVariable && isCopied ? name : undefined;
  }

  #signatureOfLambda(type: ClangType): string | undefined {
    const cursors = this.#cursors;
    const { clang } = cursors;
    if (!cursors.spell(type).startsWith('(lambda ')) return undefined;
    const call = clang
      .children(clang.typeDeclaration(type))
      .find((it) => isMethod(it) && clang.name(it) === 'operator()');
    if (!call) return undefined;
    const own = clang.canonicalType(clang.type(call));
    const parameters = parameterTypes(cursors, own).map((parameter) => cursors.spell(parameter));
    return `${cursors.spell(clang.resultType(own))} (${parameters.join(', ')})`;
  }

  /** An argument without the conversions that the compiler has put around it. */
  #asWritten(expression: Cursor): Cursor {
    const { clang } = this.#unit;
    const inner = isValid(expression) ? clang.children(expression)[0] : undefined;
    const isImplicit =
      expression.kind === CursorKind.UnexposedExpression || expression.kind === CursorKind.Call;
    const [own, other] = [expression, inner ?? expression].map((each) => clang.extent(each));
    return inner && isImplicit && own?.position === other?.position && own?.end === other?.end
      ? this.#asWritten(inner)
      : expression;
  }
}

function sourceOf(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (cause) {
    const problem = `The file ${path}, which "use" names, cannot be read (${(cause as NodeJS.ErrnoException).code}).`;
    throw new FfipkgError('source-not-found', problem, 'Give the path of a C++ file that uses the library.', {
      cause,
    });
  }
}

function rejectErrors(unit: Unit, path: string): void {
  const errors = unit.errors().filter(({ message }) => !SPECIALIZED_LATE.test(message));
  if (errors.length === 0) return;
  const shown = errors
    .slice(0, ERRORS_SHOWN)
    .map(({ file, line, message }) => `\n  ${file ? unit.clang.fileName(file) : path}:${line}: ${message}`);
  throw new FfipkgError(
    'syntax',
    `The file ${path}, which "use" names, does not compile:${shown.join('')}`,
    'It must compile alone, with its own #include lines. It gets the -I, -D and -c flags of the headers.',
  );
}

export function readUseFiles(
  paths: readonly string[],
  compile: (path: string, text: string) => Unit,
  isOfALibrary: (path: string) => boolean,
): Uses {
  const uses: Uses = { classes: new Map(), members: new Set(), functions: new Map() };
  for (const path of paths) {
    const unit = compile(path, sourceOf(path).replace(EXPLICIT_INSTANTIATION, 'template<>'));
    try {
      rejectErrors(unit, path);
      new UseReader(unit, path, uses, isOfALibrary).read();
    } finally {
      unit.dispose();
    }
  }
  return uses;
}
