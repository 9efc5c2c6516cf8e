import { createRequire } from 'node:module';
import type Picomatch from 'picomatch';

export type NameMatcher = (name: string) => boolean;

function isGlob(pattern: string): boolean {
  return !/^[\p{ID_Continue}$]+$/u.test(pattern);
}

/** Matches C names. Most patterns are plain names, for which the glob library need not load. */
export function nameMatcher(pattern: string): NameMatcher {
  if (!isGlob(pattern)) return (name) => name === pattern;
  const picomatch = createRequire(import.meta.url)('picomatch') as typeof Picomatch;
  const matches = picomatch(pattern);
  return (name) => matches(name);
}
