// The fixed C and C++ of `native/`. It is copied into the source of a gateway or a probe, which then compiles on its own.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { posix } from 'node:path';

const OWN_INCLUDE = /^#include "(.+)"\n/gm;

/** The text of these files of one folder, each once and after those that it includes. */
export function nativeSource(folder: 'gateway' | 'confirm' | 'verify', files: Iterable<string>): string {
  const { resolve } = createRequire(import.meta.url);
  const texts = new Map<string, string>();
  const add = (file: string): void => {
    if (texts.has(file)) return;
    // A checkout on Windows may have changed the line ends.
    const text = readFileSync(resolve(`#native/${folder}/${file}`), 'utf8').replaceAll('\r\n', '\n');
    for (const [, included] of text.matchAll(OWN_INCLUDE))
      add(posix.join(posix.dirname(file), included as string));
    const own = text
      .replace('#pragma once\n', '')
      .replace(OWN_INCLUDE, '')
      .replace(/\n{3,}/g, '\n\n');
    texts.set(file, `/* ffipkg's native/${folder}/${file} */\n\n${own}`);
  };
  for (const file of files) add(file);
  return [...texts.values()].join('\n');
}
