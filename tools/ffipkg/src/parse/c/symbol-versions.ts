import type { Cursor } from '../libclang/abi.js';
import type { Unit } from '../libclang/unit.js';

/** The versions that a header asks for with `asm(".symver f, f@V1")`, as one does for its old API. */
export function readSymbolVersions(unit: Unit, statements: readonly Cursor[]): Map<string, string> {
  const directives = statements.flatMap((cursor) => [
    ...unit.print(cursor).matchAll(/\.symver(?:\s|\\t)+([\w$]+)\s*,\s*\1@+([\w.]+)/g),
  ]);
  return new Map(directives.map(([, symbol = '', version = '']) => [symbol, version]));
}
