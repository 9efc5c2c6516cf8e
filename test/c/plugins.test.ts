// A plugin that a library loads behaves as it does in a C program, although Node has its own zlib and OpenSSL.
import { expect, test } from 'vitest';
import { compileTo, must, run } from '../support/harness.js';
import { project } from '../support/packages.js';

const { folder, generate, write } = project({
  'host.h': 'const char *ask(const char *plugin, int lazy); int unloads(const char *plugin);',
});
const ASK = `#include <dlfcn.h>
  const char *ask(const char *plugin, int lazy) {
    void *it = dlopen(plugin, lazy ? RTLD_LAZY : RTLD_NOW);
    const char *error = dlerror();
    return error ? error : ((const char *(*)(void))dlsym(it, "answer"))();
  }`;
const host = compileTo(
  folder,
  'libhost.so',
  `${ASK} int unloads(const char *plugin) { dlclose(dlopen(plugin, RTLD_NOW)); return !dlopen(plugin, RTLD_NOW | RTLD_NOLOAD); }`,
  `-Wl,-rpath,${folder}/private`,
  ...['-Wl,--no-as-needed', '-luv'],
);
const plugin = (file, answer, before, ...flags) =>
  compileTo(folder, file, `${before}\nconst char *answer(void) { return ${answer}; }`, ...flags);
const ZLIB = '#include <zlib.h>';

plugin('lazy.so', 'zlibVersion()', ZLIB, '-lz');
plugin(
  'sealed.so',
  'OpenSSL_version(OPENSSL_DIR)',
  '#include <openssl/crypto.h>',
  '-lcrypto',
  '-Wl,-z,now,-z,relro',
);
plugin(
  'table.so',
  'table[0]()',
  `${ZLIB}\nconst char *(*const volatile table[])(void) = { zlibVersion };`,
  '-lz',
);
// Its dependency is the one that calls zlib.
plugin('deep.so', 'strstr(curl_version(), "zlib/")', '#include <curl/curl.h>\n#include <string.h>', '-lcurl');
plugin('unlinked.so', 'uv_version_string()', '#include <uv.h>');
plugin('private/bare.so', 'zlibVersion()', ZLIB, '-lz');
plugin('inner.so', 'zlibVersion()', ZLIB, '-lz');
plugin('nested.so', 'nested("./inner.so", 0)', ASK.replace('const char *ask', 'static const char *nested'));
plugin('private/origin.so', '"found"', '');
plugin('spare.so', '""', '');
compileTo(
  folder,
  'live.so',
  `#include <iostream>
  #include <unistd.h>
  extern "C" const char *answer() { std::cout << "out" << std::endl; return environ ? "environ" : "none"; }`,
);

test('whichever way it is loaded and linked', async () => {
  const cases = [
    ...[
      ['./live.so', 0],
      ['./lazy.so', 1],
      ['./sealed.so', 0],
      ['./table.so', 0],
      ['./deep.so', 1],
      ['./unlinked.so', 1],
    ],
    ...[
      ['bare.so', 0],
      ['./nested.so', 0],
      ['$ORIGIN/private/origin.so', 0],
      ['./gone.so', 0],
    ],
  ];
  const calls = cases.map(([file, lazy]) => `ask("${file}", ${lazy})`);
  write({
    'main.c': `#include <stdio.h>\n#include "host.h"
      int main(void) { ${calls.map((call) => `puts(${call});`).join('')} printf("%d\\n", unloads("./spare.so")); }`,
    'app.js': `import { ask, unloads } from 'host';
      ${calls.map((call) => `console.log(${call});`).join('')} console.log(unloads('./spare.so'));`,
  });
  must(folder, 'cc', ['main.c', host, '-o', 'main']);
  const expected = must(folder, './main', []);
  expect(expected).toMatch(/^out\nenviron\n(.+\n){7}found\n\.\/gone\.so: cannot open.*\n1\n$/);

  await generate('host', ['host.h', '-l', host]);
  const node = (env?) => run(folder, process.execPath, ['app.js'], { FFIPKG_HOST_PATH: host, ...env });
  expect(node()).toMatchObject({ stdout: expected, stderr: '' });
  expect(node({ FFIPKG_HELPER: '0' }).stdout).not.toBe(expected);
});
