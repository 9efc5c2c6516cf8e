// Packages that ship native files, and an app that uses them, as tests of installing and bundling need.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { build as esbuild } from 'esbuild';
import { build as vite } from 'vite';
import { must, ROOT, read, write } from '../support/harness.js';
import { project } from '../support/packages.js';

export const MANAGERS = { npm: 'npm', pnpm: join(ROOT, 'tools/setup/node_modules/.bin/pnpm') };

/** The code blocks of one language in a Markdown file. */
export const blocksOf = (path, language) =>
  [...read(ROOT, path).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, text]) => text);

/** Each line of a shell block, as its words. */
export const commandsOf = (block) =>
  block
    .trim()
    .split('\n')
    .map((line) => line.replace(/ +#.*/, '').split(' '));

export function pack(folder, destination, manager = 'npm') {
  const before = readdirSync(destination);
  must(folder, MANAGERS[manager], ['pack', '--pack-destination', destination]);
  return join(
    destination,
    readdirSync(destination).find((file) => !before.includes(file)),
  );
}

const SOURCES = {
  'vendor/include/shapes.h': `
    #include <assert.h>
    #include "detail/point.h"
    #define SHAPES_HEADER __FILE__
    static const char *const shapes_header = __FILE__;
    typedef struct { int count; } *tally;
    point shapes_scale(point p, int by);
    int shapes_each(int (*visit)(int), int times);
    const char *shapes_source(void);
    static inline int shapes_twice(int n) { assert(n >= 0); return 2 * n; }`,
  'vendor/include/detail/point.h': 'typedef struct { double x, y; union { int tag; } more; } point;\n',
  'vendor/base.c': 'double base_times(double a, int b) { return a * b; }\n',
  'vendor/shapes.c': `
    #include "shapes.h"
    double base_times(double, int);
    point shapes_scale(point p, int by) { return (point){ base_times(p.x, by), base_times(p.y, by) }; }
    int shapes_each(int (*visit)(int), int times) { int sum = 0; while (times) sum += visit(times--); return sum; }`,
  'glue/source.c': '#include "shapes.h"\nconst char *shapes_source(void) { return __FILE__; }\n',
  'answer.h': 'static inline int answer(void) { extern char **environ; return environ ? 42 : 0; }\n',
};

/**
 * `c-shapes` has a gateway, a source, private headers, and a vendor's library that needs another.
 * `@acme/answer` has only a gateway, whose file has the same name. The options are more arguments for each.
 */
export function nativePackages({ shapes = [], answer = [] } = {}) {
  const { folder, library, attempt } = project(SOURCES);
  const at = (path) => join(folder, path);
  library('base', 'vendor/base.c');
  library('shapes', '-Ivendor/include', 'vendor/shapes.c', '-L.', '-lbase');
  const inputs = [at('vendor/include/shapes.h'), at('glue/source.c'), '-I', at('vendor/include')];
  const runs = [
    attempt('c-shapes', [...inputs, '-L', folder, '-lshapes', ...shapes]),
    attempt('@acme/answer', ['answer.h', ...answer]),
  ];
  for (const { status, stderr } of runs) if (status !== 0) throw new Error(stderr);
  return { folder, packages: [at('c-shapes'), at('answer')] };
}

const USE = `
const sum = shapes_each((n) => shapes_twice(n), 3);
later({ x: 1, y: 2 }, 3).then(({ y }) => console.log([answer(), sum, y, alloc(c.int).value].join()));\n`;
const IMPORTS = `import { answer } from '@acme/answer';
import { shapes_each, shapes_twice } from 'c-shapes';
import { shapes_scale as later } from 'c-shapes/async';
import { alloc, c } from 'c-shapes/core';`;

export const APP = {
  'package.json': { private: true },
  'app.mjs': IMPORTS + USE,
  'app.cjs':
    IMPORTS.replace(' as ', ': ').replace(/import (.*) from (.*);/g, 'const $1 = require($2);') + USE,
};
export const APP_OUTPUT = '42,12,6,0\n';

/** A folder with the app, and these tarballs or folders installed. */
export function installApp(manager, sources) {
  const folder = join(project().folder, 'app');
  write(folder, APP);
  must(folder, MANAGERS[manager], ['add', '--prefer-offline', '--ignore-scripts', ...sources]);
  return folder;
}

const BUNDLERS = {
  esbuild: (root, entry, format, file) =>
    esbuild({
      absWorkingDir: root,
      entryPoints: [entry],
      bundle: true,
      platform: 'node',
      format,
      outfile: file,
      logLevel: 'error',
    }),
  vite: (root, entry, format, file) =>
    vite({
      root,
      configFile: false,
      logLevel: 'error',
      ssr: { noExternal: true },
      build: {
        ssr: entry,
        outDir: '.',
        emptyOutDir: false,
        rolldownOptions: { output: { format, entryFileNames: file } },
      },
    }),
};

export const BUNDLINGS = Object.keys(BUNDLERS).flatMap((name) => ['esm', 'cjs'].map((it) => [name, it]));

/** Gives the path of a bundle that holds all the JavaScript of an app and its packages. */
export async function bundle(root, entry, bundler, format) {
  const file = `out/${bundler}/bundle.${format === 'esm' ? 'mjs' : 'cjs'}`;
  await BUNDLERS[bundler](root, entry, format, file);
  return join(root, file);
}
