// The command on Windows, under wine, with a gcc for Windows. No registry has a libclang for it, so no header is parsed
// there: a package that was made here is verified and packed, and the stages around the parser run by themselves.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { expect, test } from 'vitest';
import { FFIPKG, must, ROOT } from '../support/harness.js';
import { project } from '../support/packages.js';
import { downloadFromConda } from './downloads.js';
import { nodeOn } from './emulators.js';

const SLOW = { timeout: 600_000 };
const inWine = (path) => `Z:${path.replaceAll('/', '\\')}`;
const conda = downloadFromConda('m2w64-gcc', '5.3.0', 'win-64');

const app = project({
  'Program Files/LLVM/bin/libclang.dll': '',
  'Program Files/LLVM/lib/clang/18/include/stddef.h': '',
  'my headers/shape.h':
    '#include <stdio.h>\r\nstruct size { char c; long l; };\r\nint area(int a, int b);\r\n',
  'shape.c': 'int base(void); int area(int a, int b) { return base() * a * b; }',
  'base.c': 'int base(void) { return 10; }',
  'vendor/LICENSE': 'Terms',
});

/** Runs a module with the environment of a Windows machine whose compiler is not on the PATH. */
function onWindows(module, ...args) {
  const env = {
    ProgramFiles: inWine(join(app.folder, 'Program Files')),
    // wine sets ProgramFiles anew in each process.
    NODE_OPTIONS: '--require ./environment.cjs',
    CONDA_PREFIX: inWine(conda),
    FFIPKG_CACHE_DIR: inWine(join(app.folder, 'cache')),
  };
  // wine hides that pnpm's folders are links, so their dependencies are taken from where pnpm has them all.
  const modules = JSON.stringify(`;${inWine(join(ROOT, 'node_modules/.pnpm/node_modules'))}`);
  app.write({
    'environment.cjs': `Object.assign(process.env, ${JSON.stringify(env)});
      process.env.NODE_PATH += ${modules};
      require('node:module')._initPaths();`,
  });
  return nodeOn('win32-x64', app.folder, '--require', './environment.cjs', inWine(module), ...args);
}
const command = (...args) => JSON.parse(onWindows(FFIPKG, ...args, '--json'));

test('doctor finds libclang and a compiler where their installers put them', SLOW, () => {
  const { ok, checks } = command('doctor');
  expect(checks.slice(0, 4)).toMatchObject([
    { found: expect.stringMatching(/Program Files\\LLVM\\bin\\libclang\.dll$/), version: '18' },
    { found: expect.stringMatching(/clang\\18\\include$/) },
    { found: expect.stringMatching(/mingw-w64\\bin\\g?cc\.exe$/), version: 'gcc 5.3.0' },
    { found: expect.stringMatching(/mingw32\\include$/) },
  ]);
  expect(checks.find(({ name }) => name === 'pkg-config').install).toContain('winget install');
  expect(ok).toBe(true);
});

test('all stages but the parser build a gateway there, which works', SLOW, async () => {
  must(app.folder, 'x86_64-w64-mingw32-gcc', ['-shared', 'base.c', '-o', 'vendor/Base.dll']);
  const source = (path) => JSON.stringify(join(ROOT, 'tools/ffipkg/src', path));
  app.write({
    'stages.js': `import { mkdirSync, writeFileSync } from 'node:fs';
      import { createRequire } from 'node:module';
      import { dirname, resolve } from 'node:path';
      import { resolveRecipe } from ${source('recipe/file.ts')};
      import * as tools from ${source('toolchain/index.ts')};
      const stored = { name: 'shape', headers: ['./my headers/shape.h'], sources: ['shape.c'], libraryDirs: ['vendor'], libraries: ['base'], bundle: true };
      const recipe = resolveRecipe(stored, process.cwd());
      const toolchain = tools.findToolchain({});
      const inputs = tools.resolveInputs(recipe, toolchain);
      const linkage = tools.resolveLinkage(recipe, inputs, toolchain, { named: ['area'], reached: ['area'] });
      const units = [
        { symbol: 'wrong', code: 'int wrong(void) { return undeclared; }' },
        { symbol: 'square', code: 'int square(int side) { return area(side, side); }' },
      ];
      const gateway = await tools.buildGateway({ prelude: '', units }, recipe, inputs, linkage, toolchain);
      const { files, linkage: { load } } = tools.shipBinaries(recipe, linkage, gateway);
      for (const [name, bytes] of files) {
        mkdirSync(dirname('out/' + name), { recursive: true });
        writeFileSync('out/' + name, bytes);
      }
      const koffi = createRequire(${JSON.stringify(inWine(join(ROOT, 'package.json')))})('koffi');
      const loaded = load.libraries.toReversed().map((file) => koffi.load(resolve('out', file)));
      console.log(JSON.stringify({
        flags: inputs.parserFlags,
        umbrella: inputs.umbrella,
        origin: inputs.originOf(resolve(inputs.systemIncludeDirs.at(-1), 'stdio.h')),
        failures: [...gateway.failures],
        files: [...files.keys()],
        cached: (await import('node:fs')).readdirSync(process.env.FFIPKG_CACHE_DIR).length,
        square: loaded.at(-1).func('int square(int)')(3),
      }));`,
  });
  const file = join(app.folder, 'stages.mjs');
  await build({ input: join(app.folder, 'stages.js'), platform: 'node', output: { file } });
  const seen = JSON.parse(onWindows(file));
  expect(seen).toMatchObject({
    umbrella: '#include "shape.h"\n',
    origin: 'libc',
    failures: [['wrong', expect.stringMatching(/^'undeclared' undeclared[^\r]*$/)]],
    files: [expect.stringMatching(/^lib\/base-\w{8}\.dll$/i), 'gateway.dll', 'licenses/Base/LICENSE'],
    square: 90,
  });
  // The source's object and the gateway are cached only if the list of the files that gcc read was understood.
  expect(seen.cached).toBeGreaterThanOrEqual(2);
  expect(seen.flags).toContain('--target=x86_64-w64-mingw32');
  // Neither gcc's builtin headers nor those of the Linux underneath may reach the parser.
  expect(seen.flags.filter((flag) => /5\.3\.0\\include|^Z:\\usr/.test(flag))).toEqual([]);
});

test('a package that was made here is verified, judged and packed there', SLOW, () => {
  const args = [
    '-p',
    'shape',
    'my headers/shape.h',
    'shape.c',
    'base.c',
    '--license',
    'MIT',
    '--target',
    'win32-x64',
  ];
  must(app.folder, FFIPKG, args);
  expect(command('verify', 'shape')).toMatchObject({ ok: true, checked: { records: 1 } });
  expect(command('licenses', '--for', 'MIT', 'shape').packages).toMatchObject([{ verdict: 'yes' }]);
  command('pack', 'shape', '-o', 'tarballs');
  const listings = readdirSync(join(app.folder, 'tarballs')).map((it) =>
    must(app.folder, 'tar', ['-tzf', `tarballs/${it}`]),
  );
  expect(listings.join('')).toContain('package/dist/gateway.dll\n');
  expect(listings.join('')).not.toContain('\\');
});
