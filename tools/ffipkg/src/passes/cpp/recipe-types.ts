// Sorts the recipe's `classes` into conversions and smart pointers.
import type { Context } from '../../marshal/marshaller.js';
import type { CppModel } from '../../model/cpp/declarations.js';
import { type ClassConversion, isSmartPointer, type Recipe, type SmartPointer } from '../../recipe/recipe.js';
import { noMatch } from '../../support/error.js';

export function recipeTypes(
  { classes }: Recipe,
  cpp: CppModel,
): Pick<Context, 'conversions' | 'smartPointers'> {
  const conversions = new Map<string, ClassConversion>();
  const smartPointers = new Map<string, SmartPointer>();
  for (const [name, entry] of Object.entries(classes)) {
    const spelling = cpp.recipeTypes.get(name);
    if (spelling === undefined) {
      throw isSmartPointer(entry)
        ? noMatch(
            '"classes"',
            name,
            'class template that a declaration uses',
            cpp.templates.map((each) => each.name),
          )
        : noMatch('"classes"', name, 'class or enum', cpp.classes.keys());
    }
    if (isSmartPointer(entry)) smartPointers.set(spelling, entry);
    else conversions.set(spelling, entry);
  }
  return { conversions, smartPointers };
}
