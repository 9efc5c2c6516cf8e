// Loading, with real libraries, another compiler and an older C library.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FFIPKG, must, run } from '../support/harness.js';
import { project } from '../support/packages.js';
import { downloadFromConda, downloadNode } from './downloads.js';

const { folder, write, script } = project();
const generate = (name, ...args) => must(folder, FFIPKG, ['-p', name, ...args]);

test("embedded Python imports its extension modules, which use the system's OpenSSL", () => {
  const only = 'Py{_Initialize,Run_SimpleStringFlags,_FinalizeEx}';
  generate('python', 'Python.h', '--pkg-config', 'python3-embed', '--global', '--only', only);
  const program = `import _json, _ctypes, ssl
print(_json.encode_basestring('a'), ssl.get_default_verify_paths())`;
  const { stdout, stderr } = script(`import * as python from './python/dist/index.js';
    python.Py_Initialize();
    python.PyRun_SimpleStringFlags(${JSON.stringify(program)}, null);
    python.Py_FinalizeEx();`);
  expect(stdout, stderr).toBe(must(folder, '/usr/bin/python3', ['-c', program]));
});

test("a package of glibc's functions runs on glibc 2.28, and warns only where the function differs", () => {
  generate('libc', 'pthread.h', 'math.h', '--no-gateway');
  write({
    'old.mjs': `import * as libc from './libc/dist/index.js';
      const attributes = libc.pthread_attr_t.alloc();
      console.log(libc.pthread_attr_init(attributes), libc.pthread_attr_setstacksize(attributes, 2 ** 20), libc.pow(2, 3));`,
  });
  const system = join(downloadFromConda('sysroot_linux-64', '2.28'), 'x86_64-conda-linux-gnu/sysroot/lib64');
  const node = downloadNode('linux-x64', '22.22.3');
  const args = ['--library-path', `${system}:${join(node, '../../lib')}`, node, 'old.mjs'];
  const { stdout, stderr } = run(folder, join(system, 'ld-linux-x86-64.so.2'), args);
  expect(stdout, stderr).toBe('0 0 8\n');
  expect(stderr.match(/version \S+ of \w+/g)).toEqual(['version GLIBC_2.29 of pow']);
});

test.each(['-flto', '-flto=thin'])("an archive of clang's bitcode, from %s", (flag) => {
  write({ 'three.h': 'int three(void);', 'three.c': 'int three(void) { return 3; }' });
  must(folder, 'clang', ['-O2', '-fPIC', '-fvisibility=hidden', flag, '-c', 'three.c']);
  must(folder, 'ar', ['rcS', `three${flag}.a`, 'three.o']);
  const name = flag.replace(/\W/g, '');
  generate(name, 'three.h', '-a', `three${flag}.a`, '--with-cc', 'clang');
  expect(script(`import { three } from './${name}/dist/index.js'; console.log(three());`).stdout).toBe('3\n');
});

test("Debian's static libcurl brings the dozen libraries that it needs", () => {
  generate('curl', 'curl/curl.h', '-l', ':libcurl.a', '--only', 'curl_version');
  write({ 'curl.c': '#include <curl/curl.h>\nint main(void) { puts(curl_version()); }' });
  must(folder, 'cc', ['curl.c', '-lcurl', '-o', 'curl-version']);
  const { stdout } = script(
    "import * as curl from './curl/dist/index.js'; console.log(String(curl.curl_version()));",
  );
  expect(stdout).toBe(must(folder, './curl-version', []));
});

test('jemalloc serves a package when it is preloaded, and says so when it has to be', () => {
  generate('jemalloc', 'jemalloc/jemalloc.h', '-l', 'jemalloc', '--all', '--only', '{mallocx,sallocx,free}');
  write({
    'jemalloc.mjs': `import { free, mallocx, sallocx } from './jemalloc/dist/index.js';
      const block = mallocx(100, 0);
      console.log(sallocx(block, 0));
      free(block);`,
  });
  const node = (env) => run(folder, process.execPath, ['jemalloc.mjs'], env);
  expect(node({ LD_PRELOAD: 'libjemalloc.so.2' }).stdout).toBe('112\n');
  expect(node({}).stderr).toMatch(/set LD_PRELOAD to \S*libjemalloc\.so\.2/);
});
