// A generated module as its statements. Only what `emit` itself writes is understood: each statement starts a line,
// and no string holds a line break.

export interface Statement {
  readonly local: string;
  /** The heading that it stands under. */
  readonly section: string;
  /** An expression. That of a function is also its declaration. */
  readonly value: string;
  /** Only for a function: the comment that marks it for bundlers, or empty text. */
  readonly mark?: string;
}

export interface Module {
  /** Imports, and exports of whole modules. */
  readonly links: readonly string[];
  readonly statements: readonly Statement[];
  /** From each exported name to its identifier. */
  readonly exports: ReadonlyMap<string, string>;
}

const BETWEEN_STATEMENTS = /(?<!^\/\*.*\*\/)\n+(?=[\w/])/m;
const STRING = /"(?:\\.|[^"\\])*"/.source;
const EXPORTED = new RegExp(`([^\\s,]+)(?: as (${STRING}|[^\\s,]+))?`, 'g');
const TOKEN = new RegExp(`${STRING}|=>|\\.\\.\\.|\\.?[\\p{ID_Continue}$]+|[()[\\]{},]`, 'gu');

export function readModule(text: string): Module {
  const links: string[] = [];
  const statements: Statement[] = [];
  const exports = new Map<string, string>();
  let section = '';
  // The first line is the banner.
  for (const statement of text.trimEnd().split(BETWEEN_STATEMENTS).slice(1)) {
    const [, mark = '', keyword, kind, local = '', rest = ''] =
      /^(\/\*.*?\*\/\n)?(export )?(const|function) ([^\s(]+)(.*)$/s.exec(statement) ?? [];
    if (keyword) exports.set(local, local);
    if (kind === 'const') statements.push({ local, section, value: rest.slice(' = '.length, -1) });
    else if (kind) statements.push({ local, section, value: `function ${local}${rest}`, mark });
    else if (statement.startsWith('// ')) section = statement.slice('// '.length);
    else if (/^(import|export \*) /.test(statement)) links.push(statement);
    else if (statement.startsWith('export {')) {
      for (const [, local = '', name = local] of statement.slice('export {'.length, -2).matchAll(EXPORTED))
        exports.set(name.startsWith('"') ? JSON.parse(name) : name, local);
    } else throw new Error(`A generated module has a statement that platforms cannot share: ${statement}`);
  }
  return { links, statements, exports };
}

/** The words of an expression that may be read as the module starts: those outside any arrow function. */
export function wordsReadAtOnce(value: string): string[] {
  const words: string[] = [];
  let depth = 0;
  let arrowDepth: number | undefined;
  for (const token of value.match(TOKEN) ?? []) {
    if ('([{'.includes(token)) depth++;
    else if (token === '=>') arrowDepth ??= depth;
    else if (')]},'.includes(token)) {
      if (depth === arrowDepth) arrowDepth = undefined;
      if (token !== ',') depth--;
    } else if (arrowDepth === undefined) words.push(token);
  }
  return words;
}
