// Applies the recipe's `callbacks`: what C gets when a JavaScript function of that type, field or parameter throws.
import { Catalog } from '../model/catalog.js';
import type { Declaration, Model } from '../model/declarations.js';
import { type FunctionType, isFloating, type OnThrow, type Type } from '../model/types.js';
import type { Recipe } from '../recipe/recipe.js';
import { FfipkgError, noMatch, type OnUnmatched } from '../support/error.js';
import { nameMatcher } from '../support/glob.js';

/** What `onThrow` can be for a function of this type, if that does not include the value. */
function complaint(catalog: Catalog, { result }: FunctionType, value: OnThrow): string | undefined {
  const type = catalog.resolve(result);
  const expect = (suits: boolean, kind: string) => (suits || value === 'unwind' ? undefined : kind);
  if (type.kind === 'pointer') return expect(value === null, 'null or "unwind"');
  if (type.kind !== 'scalar' && type.kind !== 'enum') return expect(false, '"unwind"');
  const name = type.kind === 'scalar' ? type.name : 'int';
  if (name === 'bool') return expect(typeof value === 'boolean', 'true, false or "unwind"');
  if (isFloating(name)) return expect(typeof value === 'number', 'a number or "unwind"');
  return expect(Number.isSafeInteger(value), 'an integer or "unwind"');
}

/** Later entries win over earlier ones, and a field or a parameter over its typedef. */
export function withCallbackRules(model: Model, { callbacks }: Recipe, onUnmatched: OnUnmatched): Model {
  const entries = Object.entries(callbacks).map(([pattern, { onThrow }]) => ({
    pattern,
    onThrow,
    matches: nameMatcher(pattern),
    isUsed: false,
    refusal: undefined as string | undefined,
  }));
  if (entries.length === 0) return model;
  const catalog = new Catalog(model);
  const known: string[] = [];

  const annotated = (names: readonly string[], type: Type): Type => {
    const resolved = catalog.resolve(type);
    let target = catalog.pointee(type) ?? resolved;
    if (target.kind !== 'function') return type;
    const original = target;
    known.push(...names);
    for (const entry of entries.filter(({ matches }) => names.some((name) => matches(name)))) {
      const expected = complaint(catalog, original, entry.onThrow);
      if (expected) entry.refusal ??= `${names[0]} takes only ${expected}`;
      else target = { ...original, onThrow: entry.onThrow };
      entry.isUsed ||= !expected;
    }
    if (target === original) return type;
    return resolved.kind === 'pointer' ? { ...resolved, target } : target;
  };

  const declarations = model.declarations.map((declaration): Declaration => {
    const { name } = declaration;
    if (declaration.kind === 'typedef') return { ...declaration, type: annotated([name], declaration.type) };
    if (declaration.kind === 'record') {
      const owners = [name, ...catalog.typedefsOf(declaration.id).map((it) => it.name)].filter(Boolean);
      const fields = declaration.fields.map((field) => {
        const names = owners.map((owner) => `${owner}.${field.name}`);
        return { ...field, type: annotated(names, field.type) };
      });
      return { ...declaration, fields };
    }
    if (declaration.kind !== 'function') return declaration;
    const parameters = declaration.type.parameters.map((parameter, index) => {
      const names = [parameter.name, index + 1].filter(Boolean).map((each) => `${name}.${each}`);
      return { ...parameter, type: annotated(names, parameter.type) };
    });
    return { ...declaration, type: { ...declaration.type, parameters } };
  });

  for (const { pattern, onThrow, refusal } of entries.filter(({ isUsed }) => !isUsed)) {
    if (refusal === undefined) {
      onUnmatched(
        noMatch('"callbacks"', pattern, 'typedef, field or parameter of a C function type', known),
        pattern,
      );
      continue;
    }
    throw new FfipkgError(
      'recipe',
      `The recipe's callbacks[${JSON.stringify(pattern)}] has the "onThrow" ${JSON.stringify(onThrow)}, but ${refusal}.`,
      'Correct the entry, or remove it.',
    );
  }
  return { ...model, declarations };
}
