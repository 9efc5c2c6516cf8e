import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build as bundle } from 'rolldown';
import { beforeAll, expect, test } from 'vitest';
import { compileTo, lasting } from '../../../../test/support/harness.js';
import { library } from '../../src/loading/library.js';

const root = lasting({}, 'ffipkg loading é-');
const path = (name) => join(root, name);
const source = (name) => fileURLToPath(new URL(name, import.meta.url));

beforeAll(async () => {
  symlinkSync(source('../../node_modules'), path('node_modules'));
  const input = source('../../src/loading/library.ts');
  await bundle({ input, platform: 'node', output: { file: path('loading.mjs') } });
});

const build = (...args) => compileTo(root, ...args);

const returning = (name, value) => `int ${name}(void) { return ${value}; }`;

/** What is loaded stays loaded, so each story runs in a process of its own, and returns its result. */
function inNode(body, env = {}) {
  const script = `
    import { readFileSync } from 'node:fs';
    import koffi from 'koffi';
    import { library, systemLibrary } from './loading.mjs';
    const platforms = [process.platform + '-' + process.arch];
    const open = (plan) => library({ name: '@a/c-b', url: import.meta.url, platforms, ...plan });
    const call = (it, name, result = 'int', ...args) =>
      koffi.decode(BigInt(it.functionAddress(name)), koffi.proto(result, args.map(() => 'int')))(...args);
    const mapped = (name) => readFileSync('/proc/self/maps', 'utf8').includes(name);
    const result = await (async () => { ${body} })().catch((error) => error.message);
    console.log(JSON.stringify(result));`;
  const options = { cwd: root, env: { ...process.env, ...env } };
  const output = execFileSync(
    process.execPath,
    ['--expose-gc', '--input-type=module', '-e', script],
    options,
  );
  return JSON.parse(output.toString().trim().split('\n').at(-1));
}

const systemVersion = (module) => execFileSync('pkg-config', ['--modversion', module]).toString().trim();

test('throws at once on another platform', () => {
  const options = { name: 'c-x', url: import.meta.url, platforms: ['aix-ppc', 'sunos-x64'], libraries: [] };
  expect(() => library(options)).toThrow('c-x was built for aix-ppc, sunos-x64');
});

test("the system's zlib, libuv and OpenSSL answer, directly and through a library that uses them", () => {
  const [curl, z, uv] = inNode(`return [
    call(open({ libraries: ['libcurl.so.4'], dependencies: ['libz.so.1', 'libgone.so.9'] }), 'curl_version', 'str'),
    call(open({ libraries: ['libz.so.1'] }), 'zlibVersion', 'str'),
    call(open({ libraries: ['libuv.so.1'] }), 'uv_version_string', 'str'),
  ];`);
  expect([z, uv]).toEqual([systemVersion('zlib'), systemVersion('libuv')]);
  expect(curl).toContain(`zlib/${z} `);
  const OPENSSL_DIR = 4;
  expect(
    inNode(
      `return call(open({ libraries: ['libssl.so'], dependencies: ['libcrypto.so'] }), 'OpenSSL_version', 'str', ${OPENSSL_DIR});`,
    ),
  ).toBe(execFileSync('openssl', ['version', '-d']).toString().trim());
});

test("a gateway gets the system's zlib, and Node's environ and std::cout", () => {
  const code = `#include <iostream>
    #include <unistd.h>
    #include <zlib.h>
    extern "C" const char *ffipkg_all() { std::cout << environ[0] << std::endl; return zlibVersion(); }`;
  build('all.so', code, '-lz');
  const plan = `{ libraries: ['libz.so.1', 'libstdc++.so.6', 'libc.so.6'], gateway: './all.so' }`;
  expect(inNode(`return call(open(${plan}), 'ffipkg_all', 'str');`)).toBe(systemVersion('zlib'));
});

test("files in Node's own folder answer only where the system has none", () => {
  // No build of Node has libsndfile, so the only copy of its own is this one.
  const [name, version] = ['libsndfile.so.1', 'char *sf_version_string(void)'];
  const own = build(`node/lib/${name}`, `${version} { return "own"; }`, `-Wl,-soname,${name}`);
  const code = `${version}; char *ask(void) { return sf_version_string(); }`;
  const user = build('libuser.so', code, '-xnone', own);
  const only = build('node/lib/libonly.so.1', code, '-Wl,-soname,libonly.so.1', '-xnone', own);
  const answer = (libraries, symbol, env) =>
    inNode(
      `process.execPath = ${JSON.stringify(path('node/bin/node'))};
      globalThis.loaded = ${JSON.stringify([own, only])}.map((file) => koffi.load(file));
      return call(open(${JSON.stringify({ libraries, dependencies: [name] })}), '${symbol}', 'str');`,
      env,
    );
  const system = `libsndfile-${systemVersion('sndfile')}`;
  expect([answer([name], 'sf_version_string'), answer([user], 'ask')]).toEqual([system, system]);
  expect(answer([name], 'sf_version_string', { LD_LIBRARY_PATH: dirname(own) })).toBe('own');
  expect(answer(['libonly.so.1'], 'sf_version_string')).toBe('own');
});

test("variables are the live copies, and Node's own symbols are not found", () => {
  const result =
    inNode(`return [systemLibrary(), open({ libraries: ['libz.so.1'] }), open({ libraries: ['libc.so.6'] })]
    .map((it) => [
      koffi.decode(BigInt(it.variableAddress('environ')), 'uintptr_t') > 0,
      it.functionAddress('strlen') > 0,
      typeof it.functionAddress('uv_run'),
      typeof it.variableAddress('no_such_variable'),
    ]);`);
  expect(result).toEqual(Array(3).fill([true, true, 'undefined', 'undefined']));
});

test('loads nothing until it is needed, and never unloads', () => {
  build('liblazy.so', returning('lazy', 1));
  build('lazy-gateway.so', returning('ffipkg_lazy', 2));
  const result = inNode(`
    const state = () => [mapped('liblazy.so'), mapped('lazy-gateway.so')];
    let it = open({ libraries: ['./liblazy.so'], gateway: './lazy-gateway.so' });
    const states = [state(), call(it, 'lazy'), state(), call(it, 'ffipkg_lazy')];
    it = undefined;
    gc();
    await new Promise(setImmediate);
    return [...states, state()];`);
  expect(result).toEqual([[false, false], 1, [true, false], 2, [true, true]]);
});

test("embedded code wins over the C library's function of that name", () => {
  build('embedded.so', returning('rand', -5));
  const plan = `{ libraries: ['./embedded.so', 'libz.so.1'], gateway: './embedded.so' }`;
  expect(inNode(`return call(open(${plan}), 'rand');`)).toBe(-5);
});

test('two packages may ship different libraries of one name, with dependencies beside them', () => {
  for (const n of [1, 2]) {
    build(`p${n}/libdep.so`, returning('dep', n));
    const flags = ['-Wl,-soname,libsame.so', `-Lp${n}`, '-ldep', '-Wl,-rpath,/gone'];
    build(`p${n}/libsame.so`, `int dep(void); ${returning('same', `dep() + ${n * 10}`)}`, ...flags);
  }
  const plan = `{ libraries: [p + '/libsame.so'], dependencies: [p + '/libdep.so'] }`;
  expect(inNode(`return ['./p1', './p2'].map((p) => call(open(${plan}), 'same'));`)).toEqual([11, 22]);
});

test('the environment overrides the library, for the gateway too', () => {
  build('own/libv.so.1', returning('v', 1), '-Wl,-soname,libv.so.1');
  build(
    'own/gateway.so',
    `int v(void); ${returning('ffipkg_v', 'v()')}`,
    '-Lown',
    '-l:libv.so.1',
    '-Wl,-rpath,$ORIGIN',
  );
  build('other/libextra.so', returning('extra', 2));
  const code = `int extra(void); ${returning('v', 'extra()')}`;
  build('other/libv.so', code, '-Wl,-soname,libv.so.1', '-Lother', '-lextra', '-Wl,-rpath,/gone');
  build('renamed/custom.so', returning('v', 3));
  const body = `const it = open({ libraries: ['./own/libv.so.1'], gateway: './own/gateway.so' });
    return [call(it, 'ffipkg_v'), call(it, 'v')];`;
  const using = (value) => inNode(body, { FFIPKG_A_C_B_PATH: value });
  expect(using('')).toEqual([1, 1]);
  expect(using(path('other/libv.so'))).toEqual([2, 2]);
  expect(using(`renamed:${path('other')}`)).toEqual([2, 2]);
  expect(using('renamed/custom.so')).toEqual([3, 3]);
  expect(using('renamed')).toContain('there is no libv.so.1 in');
  expect(using('/gone/libv.so')).toContain('/gone/libv.so does not exist');
});

test('a failure lists what was tried, and the cure', () => {
  const message = inNode(`open({ libraries: ['libgone.so.7', './lib/libx.so'] }).functionAddress('x');`, {
    LD_LIBRARY_PATH: '/a',
  });
  for (const part of [
    '@a/c-b',
    'libgone.so.7: cannot open',
    path('lib/libx.so'),
    '(/a)',
    'set FFIPKG_A_C_B_PATH',
  ]) {
    expect(message).toContain(part);
  }
  build('far/libfar.so', returning('far', 1));
  build('near/libnear.so', `int far(void); ${returning('near', 'far()')}`, '-Lfar', '-lfar');
  expect(
    inNode(
      `open({ libraries: ['./near/libnear.so'], dependencies: ['libfar.so'] }).functionAddress('near');`,
    ),
  ).toContain('libfar.so: cannot open');
});

test('LD_PRELOAD keeps its precedence', () => {
  build('libplain.so', returning('plain', 1));
  build('preload.so', `${returning('plain', 2)} ${returning('getpgrp', -2)}`);
  const body = `return [call(open({ libraries: ['./libplain.so'] }), 'plain'), call(systemLibrary(), 'getpgrp')];`;
  expect(inNode(body, { LD_PRELOAD: './preload.so' })).toEqual([2, -2]);
});

test('loads from a temporary file, or plainly, where it cannot from memory', () => {
  build('no-memfd.so', returning('memfd_create', -1));
  const body = `const it = open({ libraries: ['libz.so.1'] });
    return [call(it, 'zlibVersion', 'str'), mapped('scope.so'), koffi.decode(BigInt(it.variableAddress('environ')), 'uintptr_t') > 0];`;
  const z = systemVersion('zlib');
  expect(inNode(body, { LD_PRELOAD: './no-memfd.so' })).toEqual([z, true, true]);
  expect(inNode(body, { LD_PRELOAD: './no-memfd.so', TMPDIR: path('gone') })).toEqual([z, false, true]);
});

test('works in workers, and beside another copy of itself', () => {
  const result = inNode(`
    const { Worker } = await import('node:worker_threads');
    const { once } = await import('node:events');
    const url = new URL('./loading.mjs?copy', import.meta.url).href;
    const options = { name: 'z', url, platforms, libraries: ['libz.so.1'] };
    const code = \`import { parentPort, workerData } from 'node:worker_threads';
      const { library } = await import(workerData.url);
      parentPort.postMessage(library(workerData).functionAddress('deflate'));\`;
    const worker = new Worker(new URL('data:text/javascript,' + encodeURIComponent(code)), { workerData: options, execArgv: [] });
    const [[first]] = await Promise.all([once(worker, 'message'), once(worker, 'exit')]);
    const others = [library, (await import(url)).library].map((it) => it(options).functionAddress('deflate'));
    return [first, ...others];`);
  expect(result).toEqual(Array(3).fill(expect.any(Number)));
  expect(new Set(result).size).toBe(1);
});
