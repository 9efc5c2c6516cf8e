// `/api` of a package for several platforms, merged from two builds and then packed.
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FFIPKG, must, ROOT, read, readJson } from '../support/harness.js';
import { project } from '../support/packages.js';

const HERE = `${process.platform}-${process.arch}`;

const app = project({
  'lamp.h': `typedef struct lamp lamp;
    lamp *lamp_new(const char *name);
    void lamp_free(lamp *self);
    #ifdef _WIN32
    int lamp_window(lamp *self);
    int lamp_registry(void);
    #else
    int lamp_descriptor(lamp *self);
    #endif`,
  'lamp.c': `#include <stdlib.h>
    void *lamp_new(void) { return malloc(1); }
    void lamp_free(void *self) { free(self); }
    int lamp_descriptor(void) { return 3; }`,
  'rules.json': {
    types: { lamp: { free: 'lamp_free' } },
    functions: { lamp_new: { result: { owned: true }, throws: { when: 'null' } } },
  },
});

test('has what each platform has, and says where the rest is', () => {
  const { folder } = app;
  app.library('lamp', 'lamp.c');
  const platforms = { 'linux-*': { libraries: ['../liblamp.so'] }, 'win32-*': { library: false } };
  for (const target of [HERE, 'win32-x64']) {
    const recipe = {
      formatVersion: 2,
      name: 'lamp',
      headers: ['../lamp.h'],
      gateway: false,
      api: ['../rules.json'],
      platforms,
    };
    app.write({ [`${target}/ffipkg.json`]: { ...recipe, targets: [target] } });
    must(folder, FFIPKG, ['-p', 'lamp', '-o', target]);
  }
  must(folder, FFIPKG, ['merge', HERE, 'win32-x64', '-o', 'all']);
  const tarballs = must(folder, FFIPKG, ['pack', 'all', '-o', 'out']).trim().split('\n');
  for (const [name, tarball] of [
    [`lamp-${HERE}`, tarballs.find((it) => it.includes(HERE))],
    ['lamp', tarballs.at(-1)],
  ]) {
    mkdirSync(join(folder, 'node_modules', name));
    must(folder, 'tar', ['xzf', tarball, '--strip-components=1', '-C', `node_modules/${name}`]);
  }
  symlinkSync(join(ROOT, 'packages/runtime/node_modules/koffi'), join(folder, 'node_modules/koffi'));

  const { stdout, stderr } = app.script(`import { Lamp, registry } from 'lamp/api';
    const lamp = Lamp.new('desk');
    console.log(lamp.descriptor(), await lamp.async.descriptor(), lamp.window);
    try { registry(); } catch (error) { console.log(error.message); }`);
  expect(stderr + stdout).toBe(`3 3 undefined\nlamp has registry only on win32-x64, and this is ${HERE}\n`);
  const places = readJson(folder, 'node_modules/lamp/dist/api.json').map(({ api }) => api);
  expect(places.sort()).toEqual(['Lamp#descriptor', 'Lamp#free', 'Lamp#window', 'Lamp.new', 'registry']);
  expect(read(folder, 'node_modules/lamp/dist/api.d.ts')).toMatch(/Only on win32-x64\.\n.*\n.*lamp_window/);
  const program = `import { Lamp, registry } from 'lamp/api';
    using lamp = Lamp.new('desk');
    export const sum: number = lamp.window() + lamp.descriptor() + registry() + (await lamp.async.window());`;
  expect(app.typeErrors(program)).toBe('');
});
