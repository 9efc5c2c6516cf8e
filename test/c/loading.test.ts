// Node exports a zlib, an OpenSSL and a libuv of its own. A C program says what the system's would answer.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { must, run } from '../support/harness.js';
import { project } from '../support/packages.js';

const { folder, generate, library } = project({
  'all.h': `#include <zlib.h>
    #include <uv.h>
    #include <openssl/crypto.h>
    #include <stdlib.h>
    extern char **environ;
    static inline const char *zlib_inline(void) { return zlibVersion(); }
    static inline const char *uv_inline(void) { return uv_version_string(); }
    static inline const char *ssl_inline(void) { return OpenSSL_version(OPENSSL_DIR); }
    static inline const char *first_variable(void) { return environ[0]; }`,
  'print.c': `#include "all.h"
    int main(void) { printf("%s\\n%s\\n%s", zlib_inline(), uv_inline(), ssl_inline()); }`,
  'which.h': 'int which(void);',
  'which.c': 'int which(void) { return WHICH; }',
});
const LIBRARIES = ['-lz', '-luv', '-lcrypto'];
must(folder, 'cc', ['print.c', '-o', 'print', ...LIBRARIES]);
const [zlib, uv, ssl] = must(folder, './print', []).split('\n');
const node = (code, env) => run(folder, process.execPath, ['--input-type=module', '-e', code], env);

test("the system's libraries answer, directly and through the gateway, and environ is Node's", async () => {
  const only = '{*_inline,first_variable,environ,zlibVersion,uv_version_string,OpenSSL_version,OPENSSL_DIR}';
  const { lib } = await generate('system', ['all.h', ...LIBRARIES, '--only', only]);
  expect([lib.zlibVersion(), lib.uv_version_string(), lib.OpenSSL_version(lib.OPENSSL_DIR)]).toEqual([
    zlib,
    uv,
    ssl,
  ]);
  expect([lib.zlib_inline(), lib.uv_inline(), lib.ssl_inline()]).toEqual([zlib, uv, ssl]);
  const first = Object.entries(process.env)[0].join('=');
  expect([lib.first_variable(), String(lib.environ.value.get(0))]).toEqual([first, first]);
});

test.each(['1', '0'])(
  'workers that come and go leave no descriptor open, with FFIPKG_HELPER=%s',
  (helper) => {
    const { stdout, stderr } = node(
      `import { once } from 'node:events';
    import { readdirSync } from 'node:fs';
    import { Worker } from 'node:worker_threads';
    const work = "import('./system/dist/index.js').then((lib) => console.log(lib.zlibVersion()))";
    const counts = [];
    for (let turn = 0; turn < 4; turn++) {
      await once(new Worker(work, { eval: true, execArgv: [] }), 'exit');
      counts.push(readdirSync('/proc/self/fd').length);
    }
    console.log(counts[3] - counts[1]);`,
      { FFIPKG_HELPER: helper },
    );
    expect(stdout + stderr).toBe(`${`${zlib}\n`.repeat(4)}0\n`);
  },
);

test("a library that depends on them gets the system's", async () => {
  await generate('curl', ['curl/curl.h', '--only', 'curl_version']);
  const { stdout } = node("import { curl_version } from 'curl'; console.log(String(curl_version()))");
  expect(stdout).toContain(` zlib/${zlib} `);
});

test('a variable overrides the path, and a failure names what was tried', async () => {
  library('other', 'which.c', '-DWHICH=2');
  library('which', 'which.c', '-DWHICH=1');
  await generate('c-which', ['which.h', '-L.', '-lwhich']);
  const code = "import { which } from 'c-which'; console.log(which())";
  expect(node(code).stdout).toBe('1\n');
  expect(node(code, { FFIPKG_C_WHICH_PATH: join(folder, 'libother.so') }).stdout).toBe('2\n');
  expect(node(code, { FFIPKG_C_WHICH_PATH: join(folder, 'which.h') }).stderr).toMatch(/which\.h/);
});
