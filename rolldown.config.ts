// Every package is bundled, because Node spends about a millisecond on each module that it imports.
// Each `dist/<name>.js` that a package exports is built from its `src/<name>.ts`, or from
// `src/entries/<name>.ts` where there is such a folder; tsc adds the types.
import { existsSync, readFileSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import { defineConfig, type Plugin, type RolldownOptions } from 'rolldown';

const manifestIn = (folder: string) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** From the name of each entry of the package in `folder` to its source. */
function entriesIn(folder: string): [name: string, source: string][] {
  const { exports, imports } = manifestIn(folder);
  const sources = resolve(folder, existsSync(join(folder, 'src/entries')) ? 'src/entries' : 'src');
  const files = JSON.stringify([exports, imports]).matchAll(/\.\/dist\/([\w-]+)\.js/g);
  return [...files].map(([, name]) => [name, join(sources, `${name}.ts`)]);
}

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

const common = {
  platform: 'node',
  plugins: [builtinsWithoutFacades],
  transform: { target: 'node20' },
} satisfies RolldownOptions;

const manifest = manifestIn('.');

const own: RolldownOptions = {
  ...common,
  input: Object.fromEntries(entriesIn('.')),
  external: (id) => !id.startsWith('.') && !isAbsolute(id),
  output: {
    dir: 'dist',
    format: 'esm',
    chunkFileNames: 'shared-[name].js',
    minifyInternalExports: false,
    // What a library's entries share is one file. A program's own parts stay apart, to load when they are needed.
    codeSplitting: manifest.imports ? true : { groups: [{ name: 'parts', minShareCount: 2 }] },
  },
};

/**
 * The core's JavaScript as a generated package carries it. The four packages are bundled together, so that all
 * that `bindings` needs is in that one file, and each other entry has only what is its own. It is not minified:
 * that would save a millisecond, and cost every stack trace its meaning.
 */
function carriedCore(): RolldownOptions {
  const entries = ['runtime', 'storable', 'static-array', 'rangemin'].flatMap((core) =>
    entriesIn(`../../packages/${core}`).map(([name, source]) => ({
      file: `${core}/dist/${name}`,
      specifier: name === 'index' ? `@ffipkg/${core}` : `@ffipkg/${core}/${name}`,
      source,
    })),
  );
  const plugin: Plugin = {
    name: 'carried-core',
    resolveId: (id) => (id.startsWith('\0') ? id : entries.find(({ specifier }) => specifier === id)?.source),
    load(id) {
      const entry = entries.find(({ file }) => id === `\0${file}`);
      if (!entry) return null;
      // Once every entry imports `bindings`, what they share with it stays in its file. The one class that only
      // the others share goes there too, so that it needs no file of its own.
      const first =
        entry.file === 'runtime/dist/bindings'
          ? "export { CppException } from '@ffipkg/runtime';"
          : "import '\0runtime/dist/bindings';";
      // Likewise, what `cpp-api` shares with `cpp` stays there, so a package without `/api` loads no further file.
      const second = entry.file === 'runtime/dist/cpp-api' ? "import '\0runtime/dist/cpp';" : '';
      return { code: `${first} ${second} export * from '${entry.specifier}';`, moduleSideEffects: true };
    },
    // One character beyond Latin-1 makes V8 hold and scan the whole file at two bytes a character.
    renderChunk: (code) => code.replaceAll('…', '\\u2026'),
  };
  return {
    ...common,
    input: Object.fromEntries(entries.map(({ file }) => [file, `\0${file}`])),
    plugins: [plugin, ...common.plugins],
    preserveEntrySignatures: 'allow-extension',
    output: {
      dir: 'dist/carried-core',
      cleanDir: true,
      format: 'esm',
      chunkFileNames: 'runtime/dist/shared-[name].js',
      minifyInternalExports: false,
      comments: { jsdoc: false },
    },
  };
}

export default defineConfig(manifest.name === 'ffipkg' ? [own, carriedCore()] : own);
