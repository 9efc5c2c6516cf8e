// What was loaded ahead of Node, to replace functions for the whole process.
import { addressIn, fileContaining, hasSanitizer, openHandle } from '../backend/libraries.js';
import { filesBefore } from './loaded-object.js';
import { withoutTag } from './locate.js';
import { isSharedWithNode } from './platform.js';

/** With glibc: the libraries that must come before a package's own. */
export function preloadedFiles(): string[] {
  const named = (process.env.LD_PRELOAD ?? '').split(/[: ]/).filter(Boolean);
  // The variable may be gone by now, or may never have been set. Memory from two allocators must not mix.
  const mallocIn = (file: string) => addressIn(openHandle(file), 'malloc');
  const usual = mallocIn('libc.so.6');
  const others = filesBefore('libc.so.6').filter((file) => file.includes('/') && !isSharedWithNode(file));
  const replaced = others.map(mallocIn).find((address) => address !== undefined && address !== usual);
  return replaced === undefined ? named : [...named, fileContaining(replaced)];
}

/** A sanitizer's runtime ends the process if it is loaded late. */
export function refuseLateSanitizer(files: readonly string[]): void {
  const runtime = files.find((file) => /^lib([atl]|hwa)san\.so|^libclang_rt\.[at]san/.test(withoutTag(file)));
  if (runtime === undefined || hasSanitizer()) return;
  throw new Error(`it was built with a sanitizer, so start the program with LD_PRELOAD=${runtime}`);
}
