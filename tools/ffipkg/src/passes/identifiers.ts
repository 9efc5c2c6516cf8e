// Which names generated code may use as they are, and what it uses for the others.
const words = (text: string): string[] => text.split(/\s+/);

const NOT_FOR_PARAMETERS: ReadonlySet<string> = new Set(
  words(`break case catch class const continue debugger default delete do else enum export extends false
  finally for function if import in instanceof new null return super switch this throw true try typeof
  var void while with arguments eval await yield let static implements interface package private
  protected public`),
);

/** What JavaScript or TypeScript will not have as a name, and the globals that generated code uses. */
const RESERVED: ReadonlySet<string> = new Set([
  ...NOT_FOR_PARAMETERS,
  ...words(`abstract accessor any as asserts async bigint boolean constructor declare global globalThis
  infer intrinsic is keyof module namespace never number object readonly require string symbol
  type undefined unique unknown exports Infinity NaN Object Promise Uint8Array`),
]);

/** TypeScript's own types, and JavaScript's keywords, cannot be declared again. */
export const canNameType = (name: string): boolean =>
  !NOT_FOR_PARAMETERS.has(name) &&
  !/^(?:any|as|bigint|boolean|never|number|object|string|symbol|undefined|unknown)$/.test(name);

/** The first pattern spares most runs the second, which is slow to compile. */
export const isIdentifier = (name: string): boolean =>
  /^[A-Za-z_$][\w$]*$/.test(name) || (name !== '' && /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name));

/** Hands out identifiers. Generated code marks its own with `$`, so a C name with one is changed too. */
export class Scope {
  readonly #taken = new Set<string>();

  /** `isShadowed` where the plain name would mean something else in some places. */
  claim(name: string, isShadowed = false): string {
    const isFit = !isShadowed && isIdentifier(name) && !name.includes('$') && !RESERVED.has(name);
    const base = isFit ? name : `${name.replace(/[^\w]/g, '_').replace(/^(?=\d)/, '_')}$`;
    let identifier = base;
    for (let count = 2; this.#taken.has(identifier); count++) identifier = `${base}$${count}`;
    this.#taken.add(identifier);
    return identifier;
  }
}

/** The names in messages and in the types. A parameter that C leaves unnamed is `arg1`, `arg2` and so on. */
export function parameterNames(
  parameters: readonly { readonly name: string }[],
  isForTypes = false,
): string[] {
  const taken = parameters.map(({ name }) => name);
  return parameters.map(({ name }, index) => {
    if (isIdentifier(name) && !(isForTypes && NOT_FOR_PARAMETERS.has(name))) return name;
    let fresh = isIdentifier(name) ? `${name}_` : `arg${index + 1}`;
    while (taken.includes(fresh)) fresh += '_';
    taken.push(fresh);
    return fresh;
  });
}
