// `--project` as a user meets it: each build system, through the command, to calls.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ENV, FFIPKG, lasting, ROOT, read, readJson, run, snapshot } from '../support/harness.js';
import { project } from '../support/packages.js';

const work = project();
const VENDOR = 'my vendor';
const cache = lasting();
ENV.FFIPKG_CACHE_DIR = cache;
for (const name of ['meter', 'shapes'])
  cpSync(join(ROOT, 'test/projects', name), join(work.folder, VENDOR, name), { recursive: true });
const sources = snapshot(join(work.folder, VENDOR));

test.each([
  ['cmake', 'meter', '-DMETER_WITH_PEAK=1', []],
  ['meson', 'meter/meson.build', '-Dpeak=true', [`${VENDOR}/meter/include/meter.h`]],
  ['autotools', 'meter', '--enable-peak', ['meter.h']],
])('%s builds a C project into a package that holds all of it', async (name, path, option, headers) => {
  const args = ['--project', `${VENDOR}/${path}`, '--project-option', option, ...headers, '-v'];
  const { lib, report, stderr } = await work.generate(name, args);
  expect(stderr).toMatch(new RegExp(`project: .* \\(${name}\\)`, 'i'));
  expect(stderr).not.toMatch(/warning: (The project|pkg-config)/);

  const meter = lib.meter.alloc();
  for (const reading of [5, 30, 7]) lib.meter_add(meter, reading);
  expect([Number(meter.total), Number(meter.peak), lib.meter_readings.value]).toEqual([42, 30, 3]);
  expect([lib.METER_VERSION, lib.METER_LONG_SIZE]).toEqual(['1.4.2', lib.meter_long_size()]);
  expect(lib.meter.size).toBe(lib.meter_size());
  expect(lib.meter_power(2, 10)).toBe(1024);

  expect(report.linking).toBe('static');
  expect(readJson(work.folder, name, 'package.json').version).toBe('1.4.2');
  expect(read(work.folder, name, 'dist/licenses/meter/LICENSE')).toBe(sources['meter/LICENSE']);
  expect(report.shipped).toMatchObject([{ name: 'libmeter.a', texts: ['licenses/meter/LICENSE'] }]);
  expect(readJson(work.folder, name, 'ffipkg.json')).toMatchObject({
    project: `../${VENDOR}/${path}`,
    projectOptions: [option],
  });
  expect(snapshot(join(work.folder, VENDOR))).toEqual(sources);
  expect(lib.meter_file()).toBe('./src/meter.c');
  const leaks = Object.entries(snapshot(join(work.folder, name, 'dist'))).filter(([, text]) =>
    [cache, work.folder].some((folder) => text.includes(folder)),
  );
  expect(leaks.map(([file]) => file)).toEqual([]);
});

describe('a C++ project', () => {
  const args = ['--project', `${VENDOR}/shapes`];

  test('gets the definitions and the libraries that CMake gives its users', async () => {
    const { shapes } = (await work.generate('shapes', [...args, 'shapes/shapes.hpp'])).lib;
    const triangle = new shapes.Polygon([3, 4, 5]);
    expect([triangle.tag, triangle.perimeter(), triangle.describe()]).toEqual([7, 12, 'a polygon of 3']);
    expect(() => new shapes.Polygon([1])).toThrow('only 1 sides');
  });

  test('serves a C header from the same build', async () => {
    const { lib, stderr } = await work.generate('shapes-c', [...args, 'shapes_c.h', '-v']);
    expect([lib.shapes_closes(2), lib.shapes_closes(3)]).toEqual([0, 1]);
    expect(stderr).not.toMatch(/--build|The static code needs/);
  });
});

describe('a package that exists', () => {
  const ffipkg = (...args) => run(work.folder, FFIPKG, args);
  const source = `${VENDOR}/meter/src/meter.c`;
  const original = sources['meter/src/meter.c'];

  test('is rebuilt from the cache alone, and passes verify', () => {
    const before = snapshot(join(work.folder, 'cmake/dist'));
    const { status, stderr } = ffipkg('build', 'cmake', '-v');
    expect([status, stderr]).toEqual([0, expect.stringContaining('the bindings are up to date')]);
    expect(stderr).not.toMatch(/--build|Reading the headers/);
    expect(snapshot(join(work.folder, 'cmake/dist'))).toEqual(before);
    expect(ffipkg('verify', 'cmake').stderr).toContain('cmake agrees with');
  });

  test('stays as it is if the project does not compile', () => {
    const before = snapshot(join(work.folder, 'cmake'));
    work.write({ [source]: `${original}int broken = ;\n` });
    const { status, stdout } = ffipkg('build', 'cmake', '--json');
    const { code, message } = JSON.parse(stdout).error;
    expect([status, code]).toEqual([1, 'project-failed']);
    expect(message).toContain('failed while compiling');
    expect(message).toContain(`${join(work.folder, source)}:${original.split('\n').length}:14: error`);
    const log = readFileSync(/The whole log is (.*)/.exec(message)[1], 'utf8');
    expect(log).toMatch(/Configuring done[\s\S]*int broken/);
    expect(snapshot(join(work.folder, 'cmake'))).toEqual(before);
  });

  test('gets the mended source', () => {
    work.write({ [source]: original.replace('pow(base, exponent)', 'base + exponent') });
    expect(ffipkg('build', 'cmake').status).toBe(0);
    expect(work.script("import { meter_power } from 'cmake'; console.log(meter_power(2, 10));").stdout).toBe(
      '12\n',
    );
  });
});
