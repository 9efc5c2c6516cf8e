// The forms of library that only Apple's and Microsoft's own tools write, and changing the names in one.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HOST, parseTarget } from '../../src/recipe/targets.js';
import { loaderFactsOf, readBinary } from '../../src/toolchain/binary/binary.js';
import { relocate } from '../../src/toolchain/binary/relocate.js';
import { project } from './project.js';

const YAML = `--- !tapi-tbd
install-name:    '/usr/lib/libz.1.dylib'
exports:
  - targets:         [ x86_64-macos, arm64-macos ]
    symbols:         [ '$ld$hide$os10.4$_old', _crc32, '_open$NOCANCEL',
                       __private ]
...`;
const JSON_FORM = JSON.stringify({
  main_library: {
    install_names: [{ name: '/usr/lib/libz.1.dylib' }],
    exported_symbols: [{ text: { global: ['_crc32', '_open$NOCANCEL'] }, data: { weak: ['__private'] } }],
  },
  tapi_tbd_version: 5,
});

test.each([YAML, JSON_FORM])('a .tbd file gives its library and symbols', (text) => {
  expect(readBinary(project().write('libz.tbd', text), parseTarget('darwin-arm64'))).toMatchObject({
    soname: '/usr/lib/libz.1.dylib',
    symbols: new Set(['crc32', 'open$NOCANCEL', '_private']),
  });
});

function shortImport(symbol, nameType) {
  const member = Buffer.concat([Buffer.alloc(20), Buffer.from(`${symbol}\0vendor.dll\0`)]);
  member.writeUInt32LE(0xffff0000, 0);
  member.writeUInt16LE(0x14c, 6);
  member.writeUInt16LE(nameType << 2, 18);
  const header = `${'vendor.dll/'.padEnd(48)}${String(member.length).padEnd(10)}\`\n`;
  return Buffer.concat([Buffer.from(header), member, Buffer.alloc(member.length % 2)]);
}

test('a .lib file gives its DLL, and leaves an export that has only a number to the linker', () => {
  const members = [shortImport('_plain', 2), shortImport('_called@8', 3), shortImport('_numbered', 0)];
  const path = project().write('vendor.lib', Buffer.concat([Buffer.from('!<arch>\n'), ...members]));
  expect(readBinary(path, parseTarget('win32-ia32')).libraries).toMatchObject([
    { soname: 'vendor.dll', symbols: new Set(['plain', 'called']), linkOnly: new Set(['numbered']) },
  ]);
  expect(readBinary(path, parseTarget('win32-x64'))).toBeUndefined();
});

test('however often an ELF library is renamed, it has the last names, and needs the same versions', () => {
  const code = 'double pow(double, double); double cube(double x) { return pow(x, 3); }';
  const original = readFileSync(project().build('libcube.so', code, '-lm', '-Wl,-rpath,/far/away'));
  const facts = loaderFactsOf(original, HOST);
  const name = fc.stringMatching(/^[a-zé_ +.-]{1,300}$/);
  fc.assert(
    fc.property(fc.array(fc.tuple(name, name), { minLength: 1, maxLength: 3 }), (rounds) => {
      let [bytes, before] = [original, facts.needed[0]];
      for (const [name, after] of rounds) {
        bytes = relocate(bytes, { name, needed: new Map([[before, after]]) }, HOST);
        before = after;
      }
      const needed = [before, ...facts.needed.slice(1)];
      expect(loaderFactsOf(bytes, HOST)).toEqual({
        ...facts,
        soname: rounds.at(-1)[0],
        needed,
        searchDirs: ['$ORIGIN'],
      });
    }),
    { seed: 1 },
  );
});
