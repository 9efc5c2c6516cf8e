import type { CppModel } from './cpp/declarations.js';
import type { Model } from './declarations.js';
import type { ExternalSymbol } from './declared.js';

/** The functions and variables of the headers that the linker knows by a symbol. */
export function externalSymbols(model: Model): ExternalSymbol[] {
  const ofC = model.declarations.flatMap((declaration) => {
    if (declaration.kind !== 'function' && declaration.kind !== 'variable') return [];
    const isDefined = declaration.kind === 'function' ? declaration.body === 'extern' : declaration.defined;
    const isExternal = declaration.kind === 'function' ? !declaration.body : declaration.storage !== 'static';
    return isDefined || isExternal ? { symbol: declaration.symbol, place: declaration.place, isDefined } : [];
  });
  return [...ofC, ...(model.cpp?.symbols ?? [])];
}

/** The declared name behind each symbol. */
export function namesBySymbol({ declarations, cpp }: Model): Map<string | undefined, string> {
  const ofCpp = cpp ? [...cpp.functions, ...[...cpp.classes.values()].flatMap(({ methods }) => methods)] : [];
  return new Map(
    [...declarations.filter((it) => 'symbol' in it), ...ofCpp].map((it) => [it.symbol, it.name]),
  );
}

/** A header-only C++ library may still leave a function or two undefined, for its users to define or to avoid. */
export function isMostlyInline({ classes, functions }: CppModel, headers: ReadonlySet<string>): boolean {
  const declared = [...functions, ...[...classes.values()].flatMap(({ methods }) => methods)].filter(
    ({ place }) => headers.has(place.file),
  );
  return declared.filter(({ symbol }) => symbol !== undefined).length * 8 < declared.length;
}
