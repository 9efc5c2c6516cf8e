// No Mac runs these tests. clang's own driver for macOS works on a mock SDK, and scripts give the answers of Xcode's tools.
import { chmodSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { FFIPKG, must, read, readJson, run } from '../support/harness.js';
import { project } from '../support/packages.js';

const stub = (
  name,
  symbols,
) => `--- !tapi-tbd\ntbd-version: 4\ntargets: [ x86_64-macos ]\ninstall-name: '${name}'
exports:\n  - targets: [ x86_64-macos ]\n    symbols: [ ${symbols} ]\n...\n`;

const DEVELOPER = 'Xcode 16.app/Contents/Developer';
const TOOLS = `${DEVELOPER}/Toolchains/XcodeDefault.xctoolchain/usr`;
const FRAMEWORKS = 'sdk/System/Library/Frameworks';
const installName = (name) => `/System/Library/Frameworks/${name}.framework/Versions/A/${name}`;

const app = project({
  'sdk/usr/include/stdio.h': '',
  'sdk/usr/lib/libSystem.tbd': stub('/usr/lib/libSystem.B.dylib', 'dyld_stub_binder'),
  [`${FRAMEWORKS}/Clock.framework/Clock.tbd`]: stub(installName('Clock'), '_ClockNow'),
  [`${FRAMEWORKS}/Clock.framework/Headers/Clock.h`]: '#include <Clock/Now.h>\n#include <Power/Power.h>\n',
  [`${FRAMEWORKS}/Clock.framework/Headers/Now.h`]:
    'int ClockNow(void);\nstatic inline int ClockNext(void) { return ClockNow() + 1; }',
  [`${FRAMEWORKS}/Power.framework/Power.tbd`]: stub(installName('Power'), '_PowerLevel'),
  [`${FRAMEWORKS}/Power.framework/Headers/Power.h`]: 'int PowerLevel(void);',
  [`${TOOLS}/lib/libclang.dylib`]: '',
  [`${TOOLS}/lib/clang/160/include/stddef.h`]: '',
  'brew/include/beer.h': 'int pour(void);',
  'beer.c': 'int pour(void) { return 1; }',
  'battery.h': 'int battery(void);',
  'battery.c': '#include <Power/Power.h>\nint battery(void) { return PowerLevel(); }',
});
const at = (path) => join(app.folder, path);
const CLANG = [
  must('.', 'which', ['clang']).trim(),
  '-fuse-ld=lld',
  '-mlinker-version=609',
  '--target=x86_64-apple-macos11',
];
const ENV = { SDKROOT: at('sdk'), CC_x86_64_apple_darwin: CLANG.join(' ') };

function buildBeer(output, name) {
  mkdirSync(at(join(output, '..')), { recursive: true });
  must(
    app.folder,
    CLANG[0],
    [...CLANG.slice(1), '-shared', 'beer.c', '-o', output, '-install_name', name],
    ENV,
  );
}

function generate(name, ...args) {
  must(app.folder, FFIPKG, ['-p', name, ...args, '--target', 'darwin-x64'], ENV);
  const libraries = JSON.parse(
    /libraries: (\[.*?\])/s.exec(read(app.folder, name, 'dist/index.js'))[1].replace(/,\s*\]/, ']'),
  );
  return { libraries, report: readJson(app.folder, name, 'dist/report.json') };
}

test("a framework's header leads to its library, and another framework's is left out", () => {
  const { libraries, report } = generate('clock', 'Clock/Clock.h');
  expect(libraries).toEqual([installName('Clock')]);
  expect(report).toMatchObject({
    bound: { functions: 2 },
    absent: [],
    skipped: [],
    leftOut: [{ file: 'Power/Power.h' }],
  });
});

test('-framework links a source with one, and names one that is missing', () => {
  const { libraries } = generate('battery', 'battery.h', 'battery.c', '-framework', 'Power');
  expect(libraries).toEqual(['./gateway.dylib', installName('Power')]);
  expect(readJson(app.folder, 'battery/ffipkg.json').frameworks).toEqual(['Power']);
  expect(run(app.folder, FFIPKG, ['-o', 'battery', '-framework', 'Powder'], ENV).stderr).toMatch(
    /framework Powder was not found.*-F/s,
  );
});

test("a vendor's framework is found with -F, and shipped", () => {
  buildBeer('vendor/Beer.framework/Beer', '@rpath/Beer.framework/Beer');
  app.write({ 'vendor/Beer.framework/Headers/Beer.h': 'int pour(void);' });
  expect(generate('beer', 'Beer/Beer.h', '-F', 'vendor', '--no-gateway').libraries).toEqual(['./lib/Beer']);
});

test("on a Mac, Xcode's libclang and SDK are found, and so is what Homebrew installed", async () => {
  const scripts = {
    'xcode-select': `echo '${at(DEVELOPER)}'`,
    xcrun: `echo '${at('sdk')}'`,
    cc: `SDKROOT='${at('sdk')}' exec ${CLANG.join(' ')} "$@"`,
  };
  for (const [name, line] of Object.entries(scripts)) {
    app.write({ [`bin/${name}`]: `#!/bin/sh\n${line}\n` });
    chmodSync(at(`bin/${name}`), 0o755);
  }
  const installed = at('brew/opt/beer/lib/libbeer.1.dylib');
  buildBeer('brew/opt/beer/lib/libbeer.1.dylib', installed);
  mkdirSync(at('brew/lib'));
  symlinkSync(installed, at('brew/lib/libbeer.dylib'));

  const { platform } = process;
  Object.defineProperty(process, 'platform', { value: 'darwin' });
  vi.stubEnv('PATH', at('bin'));
  vi.stubEnv('HOMEBREW_PREFIX', at('brew'));
  onTestFinished(() => {
    Object.defineProperty(process, 'platform', { value: platform });
    vi.unstubAllEnvs();
  });
  const { findToolchain, resolveInputs, resolveLinkage } = await import(
    '../../tools/ffipkg/src/toolchain/index.js'
  );
  const { resolveRecipe } = await import('../../tools/ffipkg/src/recipe/file.js');
  const toolchain = findToolchain({});
  expect(toolchain).toMatchObject({
    libclang: at(`${TOOLS}/lib/libclang.dylib`),
    target: { platform: 'darwin-x64', isHost: true },
  });
  expect(toolchain.cc().frameworkDirs).toContain(at(FRAMEWORKS));

  const resolved = (keys) => {
    const recipe = resolveRecipe({ name: 'beer', headers: ['beer.h'], ...keys }, app.folder);
    const inputs = resolveInputs(recipe, toolchain);
    return {
      inputs,
      load: resolveLinkage(recipe, inputs, toolchain, { named: ['pour'], reached: ['pour'] }).load,
    };
  };
  const { inputs, load } = resolved({});
  expect(inputs.compilerFlags).toContain(at('brew/include'));
  expect(inputs.parserFlags).toEqual(expect.arrayContaining([at('sdk/usr/include'), at(FRAMEWORKS)]));
  expect(load.libraries).toEqual([installed]);
  expect(resolved({ bundle: true }).load.libraries).toEqual(['./lib/libbeer.1.dylib']);
});
