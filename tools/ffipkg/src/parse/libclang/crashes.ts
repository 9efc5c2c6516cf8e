// A crash inside libclang ends the process. The next one notes each declaration before it reads it, so that the
// supervisor learns which is at fault, and the one after that leaves it out.
import { closeSync, openSync, writeSync } from 'node:fs';
import type { Declared } from '../../model/declared.js';
import type { Cursor } from './abi.js';
import { CursorKind } from './kinds.js';
import type { Unit } from './unit.js';

export interface Culprit extends Pick<Declared, 'name' | 'place'> {
  readonly kind: (typeof KINDS)[keyof typeof KINDS] | 'record';
  /** Tells it from its overloads, in every run. */
  readonly key: string;
}

export interface CrashWatch {
  /** The first line of this file has the declaration that is being read, as JSON. */
  readonly notes: string;
  readonly avoided: readonly Culprit[];
}

const KINDS = {
  [CursorKind.Function]: 'function',
  [CursorKind.Variable]: 'variable',
  [CursorKind.Typedef]: 'typedef',
  [CursorKind.TypeAlias]: 'typedef',
  [CursorKind.Field]: 'field',
  [CursorKind.Constructor]: 'constructor',
  [CursorKind.Method]: 'method',
  [CursorKind.Conversion]: 'method',
  [CursorKind.FunctionTemplate]: 'template',
  [CursorKind.ClassTemplate]: 'template',
} as const;

/** Like libclang itself, this is one for the process. */
let watch: (CrashWatch & { readonly file: number }) | undefined;
let reading: Culprit | null = null;

export async function watchingForCrashes<T>(
  given: CrashWatch | undefined,
  work: () => Promise<T>,
): Promise<T> {
  watch = given && { ...given, file: openSync(given.notes, 'w') };
  try {
    return await work();
  } finally {
    if (watch) closeSync(watch.file);
    watch = undefined;
  }
}

export const avoidedDeclarations = (): readonly Culprit[] => watch?.avoided ?? [];

/** It asks libclang only for names and places. */
function culpritOf(unit: Unit, cursor: Cursor): Culprit {
  const { clang } = unit;
  const { file, line, offset } = unit.position(clang.location(clang.canonical(cursor)));
  const names = [];
  for (let step = cursor; step.kind < CursorKind.FirstReference; step = clang.semanticParent(step))
    names.unshift(clang.name(step));
  const [name, path] = [names.filter(Boolean).join('::'), clang.fileName(file)];
  const kind = KINDS[cursor.kind as keyof typeof KINDS] ?? 'record';
  return { name, kind, place: { file: path, line }, key: `${path}:${offset}:${name}` };
}

const isListed = ({ key }: Culprit): boolean => avoidedDeclarations().some((each) => each.key === key);

export const isAvoided = (unit: Unit, cursor: Cursor): boolean =>
  avoidedDeclarations().length > 0 && isListed(culpritOf(unit, cursor));

function note(file: number, culprit: Culprit | null): void {
  reading = culprit;
  writeSync(file, `${JSON.stringify(culprit)}\n`, 0);
}

/** Reads a declaration. Gives nothing for one that has crashed an earlier process. */
export function guarded<T>(unit: Unit, cursor: Cursor, read: () => T): T | undefined {
  if (!watch || cursor.kind >= CursorKind.FirstReference) return read();
  const [{ file }, outer, culprit] = [watch, reading, culpritOf(unit, cursor)];
  if (isListed(culprit)) return undefined;
  note(file, culprit);
  try {
    return read();
  } finally {
    note(file, outer);
  }
}
