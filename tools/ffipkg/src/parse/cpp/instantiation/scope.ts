// What a template writes, such as `const value_type &`, has a meaning only where it stands. So a probe repeats it in
// a class that lies in the same namespace, derives from the same class, and defines the template's parameters.
import { splitName } from '../../../model/cpp/names.js';
import type { Cursor } from '../../libclang/abi.js';
import { CursorKind } from '../../libclang/kinds.js';
import { type Cursors, isClass } from '../cursors.js';

/** The parts of the name of the namespace that a declaration lies in. */
export function namespaceAround(cursors: Cursors, cursor: Cursor): string[] {
  const parent = cursors.clang.semanticParent(cursor);
  if (isClass(parent)) return namespaceAround(cursors, parent);
  return splitName(cursors.qualifiedName(cursor, '')).filter(Boolean);
}

export const isInternal = (name: string): boolean =>
  splitName(name)
    .slice(0, -1)
    .some((part) => /^_*(?:details?|internal)_*$/i.test(part));

export const inNamespace = (namespace: readonly string[], declarations: string): string =>
  namespace.reduceRight((text, name) => `namespace ${name} { ${text} }`, declarations);

/** Defines the class `identifier` in that namespace, on one line. It derives from `base`, under the name `ffipkg_base`. */
export function scopeText(
  namespace: readonly string[],
  identifier: string,
  base: string | undefined,
  members: readonly string[],
): string {
  const head = base
    ? `struct ${identifier} : ::${base} { using ffipkg_base = ::${base};`
    : `struct ${identifier} {`;
  return inNamespace(namespace, `${head} ${members.join(' ')} };`);
}

export const isFinal = (cursors: Cursors, definition: Cursor): boolean =>
  cursors.writtenMembers(definition).members.some(({ kind }) => kind === CursorKind.Final);
