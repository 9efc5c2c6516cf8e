import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { lasting, outputOfC } from '../../../../test/support/harness.js';
import { spell } from '../../src/model/spell.js';
import { openHeaders } from '../../src/parse/index.js';

/** Every libclang that is installed where Debian puts it. */
export const CLANGS = readdirSync('/usr/lib')
  .flatMap((name) => /^llvm-(\d+)$/.exec(name)?.[1] ?? [])
  .map((major) => ({ major, lib: `/usr/lib/llvm-${major}/lib` }))
  .map(({ major, lib }) => ({ major, lib, libclang: `${lib}/libclang-${major}.so.1` }))
  .filter(({ lib, libclang }) => existsSync(libclang) && existsSync(`${lib}/clang`))
  .map(({ major, lib, libclang }) => ({
    major,
    libclang,
    builtins: join(lib, 'clang', readdirSync(`${lib}/clang`)[0], 'include'),
  }));
if (CLANGS.length === 0) throw new Error('No libclang is installed: run `npm run setup`.');

/** Writes the files into a new folder, and gives the path of the first. */
export function write(given) {
  const files = typeof given === 'string' ? { 'main.h': given } : given;
  return join(lasting(files), Object.keys(files)[0]);
}

export const inputFor = (clang, path, flags = []) => ({
  libclang: clang.libclang,
  umbrella: `#include "${path}"\n`,
  flags: [...flags, '-isystem', clang.builtins],
});

/** Reads a header, with the macros that it defines itself. */
export function parse(clang, files, { flags = [], signatures = {}, withoutGateway = false } = {}) {
  const path = write(files);
  const headers = openHeaders(inputFor(clang, path, flags));
  try {
    const macros = headers.readMacros({ wanted: (_, file) => file === path, signatures, withoutGateway });
    const { model } = headers;
    return {
      path,
      model,
      macros,
      get: (name, kind?) => model.declarations.find((d) => d.name === name && (!kind || d.kind === kind)),
      tag: (type) => model.declarations.find((d) => 'id' in d && d.id === type.id),
      macro: (name) => macros.find((macro) => macro.name === name),
      meanings: Object.fromEntries(macros.map(({ name, meaning }) => [name, meaning])),
    };
  } finally {
    headers.close();
  }
}

export const inC = (type) => spell(type, '', (id) => id);

/** Compiles the statements after the header with the system's compiler, and gives the lines that they print. */
export const runC = (header, statements) =>
  outputOfC(
    `#include <stdio.h>\n#include <string.h>\n#include "${header}"\nint main(void) {\n${statements.join('\n')}\n}\n`,
  );
