// Every package is bundled, because Node spends about a millisecond on each module that it imports.
// Each `dist/<name>.js` that a package exports is built from its `src/<name>.ts`, or from
// `src/entries/<name>.ts` where there is such a folder; tsc adds the types.
import { existsSync, readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { defineConfig } from 'rolldown';

const { exports, imports } = JSON.parse(readFileSync('package.json', 'utf8'));
const folder = existsSync('src/entries') ? 'src/entries' : 'src';
const entries = JSON.stringify([exports, imports]).matchAll(/\.\/dist\/([\w-]+)\.js/g);

/** Importing one of Node's modules as ESM runs all its lazy getters, which for `node:fs` takes 5 ms. */
const builtinsWithoutFacades = {
  name: 'builtins-without-facades',
  renderChunk: (code: string) =>
    code.replace(
      /^import (\{.*\}) from ("node:.*");$/gm,
      (_, names: string, id: string) =>
        `const ${names.replaceAll(' as ', ': ')} = process.getBuiltinModule(${id});`,
    ),
};

export default defineConfig({
  input: [...entries].map(([, name]) => `${folder}/${name}.ts`),
  external: (id) => !id.startsWith('.') && !isAbsolute(id),
  platform: 'node',
  plugins: [builtinsWithoutFacades],
  transform: { target: 'node20' },
  output: {
    dir: 'dist',
    format: 'esm',
    chunkFileNames: 'shared-[name].js',
    minifyInternalExports: false,
    // What a library's entries share is one file. A program's own parts stay apart, to load when they are needed.
    codeSplitting: imports ? true : { groups: [{ name: 'parts', minShareCount: 2 }] },
  },
});
