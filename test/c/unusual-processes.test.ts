// A package in a process that is not the usual one: with another allocator, a sanitizer, or few permissions.
import { expect, test } from 'vitest';
import { compileTo, FFIPKG, must, read, run } from '../support/harness.js';
import { project } from '../support/packages.js';

const { folder, generate, write } = project({
  'own.h': `#include <stdlib.h>
    char *copy(const char *text), *make(void); void drop(char *text); const char *version(void); int grow(void);
    int overrun(char *bytes), host_answer(void), load(const char *plugin);`,
});
// Memory goes from libc to the library, from the library to `free`, and both ways through libstdc++.
const CODE = `#include <dlfcn.h>
  #include <string>
  #include <string.h>
  #include <zlib.h>
  extern "C" {
  char *copy(const char *text) { return strdup(text); }
  char *make() { return (char *)calloc(100, 1); }
  void drop(char *text) { free(text); }
  const char *version() { return zlibVersion(); }
  int grow() { std::string text(100, 'x'); text.append(1000, 'y'); return text.size(); }
  int overrun(char *bytes) { memset(bytes, 1, 101); return 0; }
  int host_answer() { return 42; }
  int load(const char *plugin) { void *it = dlopen(plugin, RTLD_NOW); return it ? ((int (*)())dlsym(it, "ask"))() : -1; }
  }`;
const ONLY = ['--only', '{copy,make,drop,version,grow,overrun,host_answer,load,malloc,free}'];
const library = compileTo(folder, 'libown.so', CODE, '-O1', '-fno-builtin', '-lz');
await generate('own', ['own.h', 'stdlib.h', '-l', library, ...ONLY]);

const fileOf = (name) => must(folder, 'cc', [`-print-file-name=${name}`]).trim();
const zlib = must(folder, 'pkg-config', ['--modversion', 'zlib']).trim();
const EXCHANGE = `for (let i = 0; i < 1000; i++) { it.drop(it.copy('a')); it.free(it.copy('b')); it.free(it.make()); }
  console.log(it.version(), it.grow());`;
const FINE = { status: 0, stdout: `${zlib} 1100\n` };

function node(name, code, env = {}, flags = []) {
  write({ 'app.js': `import * as it from '${name}'; ${code}` });
  return run(folder, process.execPath, [...flags, 'app.js'], { ASAN_OPTIONS: 'detect_leaks=0', ...env });
}

test.each(['libtcmalloc_minimal.so', 'libasan.so'])(
  'with %s preloaded, even if the program hides that',
  (name) => {
    const env = { LD_PRELOAD: fileOf(name) };
    expect(node('own', `delete process.env.LD_PRELOAD; ${EXCHANGE}`, env)).toMatchObject(FINE);
  },
);

test('a preloaded ASan watches the library', () => {
  const { stderr } = node('own', 'it.overrun(it.make())', { LD_PRELOAD: fileOf('libasan.so') });
  expect(stderr).toContain('heap-buffer-overflow');
});

test("a library that links an allocator uses the process's, as libc does", async () => {
  const linked = compileTo(folder, 'liblinked.so', CODE, '-O1', '-fno-builtin', '-ltcmalloc_minimal', '-lz');
  await generate('linked', ['own.h', 'stdlib.h', '-l', linked, ...ONLY]);
  expect(node('linked', EXCHANGE)).toMatchObject(FINE);
});

test('code that was built with ASan says what to preload', () => {
  write({ 'safe.h': 'static inline int first(int *items) { return items[0]; }' });
  must(folder, FFIPKG, ['-p', 'safe', 'safe.h', '-c', '-fsanitize=address']);
  const code = 'console.log(it.first(Int32Array.of(4)))';
  expect(node('./safe/dist/index.js', code).stderr).toMatch(/start the program with LD_PRELOAD=libasan\.so/);
  expect(node('./safe/dist/index.js', code, { LD_PRELOAD: fileOf('libasan.so') }).stdout).toBe('4\n');
});

test("under Node's permission model", () => {
  const model = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission';
  const flags = [
    model,
    ...[
      'app.js',
      'package.json',
      'node_modules/*',
      'own/dist/*',
      'own/node_modules/*',
      'own/package.json',
    ].map((path) => `--allow-fs-read=${folder}/${path}`),
  ];
  expect(node('own', EXCHANGE, {}, [...flags, '--allow-addons'])).toMatchObject(FINE);
  expect(node('own', EXCHANGE, {}, flags).stderr).toContain('Start Node with --allow-addons');
  const elsewhere = node('own', EXCHANGE, { FFIPKG_OWN_PATH: library }, [...flags, '--allow-addons']);
  expect(elsewhere.stderr).toContain(`own must read ${library} to load its library`);
});

test('plugins see the symbols of a library only with --global, which the recipe keeps', async () => {
  compileTo(folder, 'plugin.so', 'int host_answer(void); int ask(void) { return host_answer(); }');
  const code = "console.log(it.load('./plugin.so'))";
  expect(node('own', code).stdout).toBe('-1\n');
  must(folder, FFIPKG, ['-p', 'host', 'own.h', '-l', library, '--global']);
  expect(JSON.parse(read(folder, 'host/ffipkg.json')).global).toBe(true);
  expect(node('./host/dist/index.js', code).stdout).toBe('42\n');
});
