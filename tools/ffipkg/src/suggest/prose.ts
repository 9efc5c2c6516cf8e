// Finds the parts of a function's comment. They are evidence, and none of their text goes into a rule.
const flat = (text: string): string => text.replace(/[@\\][acpe]\b|[`*]/g, '').replace(/\s+/g, ' ');

/** Up to the next tag or blank line. */
const CLAUSE = String.raw`((?:(?!\n\s*\n|[@\\](?:param|ret|note|see|since|sa|deprecated)|\n\s*@\w+:)[^])*)`;
const TAGGED_RESULT = new RegExp(
  String.raw`(?:[@\\]ret(?:urns?|val)\b|\bReturn value:|\bReturns?:)${CLAUSE}`,
  'g',
);
const RESULT = new RegExp(String.raw`\b[Rr]eturn(?:s|ed)?\b${CLAUSE}`, 'g');
const PARAMETER = new RegExp(String.raw`(?:[@\\]param\s*(\[[^\]]*\])?\s+(\w+)|@(\w+):)${CLAUSE}`, 'g');

export class Prose {
  /** The whole comment, on one line. */
  readonly all: string;
  /** What it says of the result. */
  readonly result: string;
  readonly #parameters = new Map<string, string>();

  constructor(comment = '') {
    const clauses = (pattern: RegExp): string =>
      flat([...comment.matchAll(pattern)].map(([, it]) => it).join('. '));
    this.all = flat(comment);
    this.result = clauses(TAGGED_RESULT) || clauses(RESULT);
    for (const [, direction = '', name, other, text] of comment.matchAll(PARAMETER))
      this.#parameters.set(name ?? other ?? '', flat(`${direction}${text}`));
  }

  /** It starts with Doxygen's `[in]` or `[out]`, where that is given. */
  parameter(name: string): string {
    return this.#parameters.get(name) ?? '';
  }
}
