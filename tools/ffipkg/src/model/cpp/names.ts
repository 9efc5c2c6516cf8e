/** Splits at each separator that is in no brackets. What follows the word `operator` stays whole. */
export function splitOutsideBrackets(text: string, separator: string): string[] {
  const parts: string[] = [];
  let [start, depth] = [0, 0];
  for (let at = 0; at < text.length && !/^operator\b/.test(text.slice(start, start + 9)); at++) {
    if ('<('.includes(text.charAt(at))) depth++;
    else if ('>)'.includes(text.charAt(at))) depth--;
    else if (depth === 0 && text.startsWith(separator, at)) {
      parts.push(text.slice(start, at));
      start = at + separator.length;
      at = start - 1;
    }
  }
  return [...parts, text.slice(start)];
}

/** The parts of a qualified name. */
export const splitName = (name: string): string[] =>
  name.includes('::') ? splitOutsideBrackets(name, '::') : [name];

export const lastName = (name: string): string => splitName(name).at(-1) as string;

/** Empty for a name of the global scope. */
export const scopeOf = (name: string): string => splitName(name).slice(0, -1).join('::');

export const isOperator = (name: string): boolean => /^operator\b/.test(lastName(name));

/** Whether a name is that of a scope, or of something in it at any depth. */
export const isWithin = (name: string, scope: string): boolean =>
  name === scope || name.startsWith(`${scope}::`);

/** What a name may stand for where it is written in that scope, the innermost first. */
export function namesInScope(name: string, scope: string): string[] {
  return scope === '' ? [name] : [`${scope}::${name}`, ...namesInScope(name, scopeOf(scope))];
}

export const hasTemplateArguments = (name: string): boolean => name.includes('<');

/** Those of the last part of a name. */
export function writtenArguments(name: string): string[] {
  const last = lastName(name);
  return splitOutsideBrackets(last.slice(last.indexOf('<') + 1, -1), ',');
}

export const withoutTemplateArguments = (name: string): string => name.replace(/<.*>$/, '');

/** The compiler describes a type that has no name, and a program cannot repeat that. */
export const isSpellable = (spelling: string): boolean => !/\((?:unnamed|anonymous|lambda)/.test(spelling);

/** As a person would write it. */
export const readableName = (spelling: string): string =>
  spelling
    .replace(/std::(?:__\w+::)?basic_string(_view)?<char(?:, [^<>]+<char> ?)*>/g, 'std::string$1')
    .replace(/std::__\w+::/g, 'std::');
