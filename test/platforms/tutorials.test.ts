// Each library's first tutorial, in strict TypeScript, on the rules that were suggested and no others.
import { expect, test } from 'vitest';
import { must, ROOT, read } from '../support/harness.js';
import { project } from '../support/packages.js';

const app = project();

test.each([
  ['jansson', ['jansson.h'], ['Ada true 3', '{"born": 1815, "name": "Ada", "tags": [1, 2, "three"]}']],
  ['zip', ['zip.h'], ['hello.txt hello, zip', 'Error: zip_fopen() failed with null: No such file']],
  ['archive', ['archive.h', 'archive_entry.h'], ['one 3', 'three 5']],
  [
    'cairo',
    ['cairo.h', '--pkg-config=cairo'],
    [
      '{ x: 1, y: 2 }',
      '0000ffff',
      'Error: cairo_surface_write_to_png() failed with 11: error while writing to output stream',
    ],
  ],
  ['expat', ['expat.h'], ['a', '-b', '-c', '--é', 'Error: XML_Parse() failed with 0']],
  [
    'lmdb',
    ['lmdb.h'],
    ['purple 1', 'Error: mdb_get() failed with -30798: MDB_NOTFOUND: No matching key/data pair found'],
  ],
  [
    'xml2',
    ['libxml/parser.h', 'libxml/tree.h', '--pkg-config=libxml-2.0'],
    ['Ada 1', expect.stringMatching(/^Error: xmlReadMemory\(\) failed with null: Premature end/)],
  ],
  [
    'yaml-cpp',
    ['yaml-cpp/yaml.h'],
    ['name: Ada', 'n: [1, 2.5, true]', '1 y true', 'a: 1', 'b: [x, y]', 'c: 5', 'd: text'],
  ],
])('%s', { timeout: 300_000 }, async (name, args, lines) => {
  await app.generate(name, [...args, '--api']);
  const source = read(import.meta.dirname, 'tutorials', `${name}.ts`);
  expect(app.typeErrors(source, { noEmit: false })).toBe('');
  expect(must(app.folder, process.execPath, ['check.js']).trimEnd().split('\n')).toEqual(lines);
});

test("the manual's example for C++", () => {
  const [, code] = /^```js\n(.*?)^```/ms.exec(read(ROOT, 'docs/api.md'));
  expect(app.script(code).stdout).toBe(/\/\/ (.*\n)$/.exec(code)[1]);
});
