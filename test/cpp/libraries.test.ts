// Debian's C++ libraries, with no recipe: how much of each is bound, and that it does its first tutorial.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, readJson, scratch } from '../support/harness.js';
import { census, collect, project } from '../support/packages.js';

const app = project();

/** The share of the declared functions, constructors and methods that are bound. */
function coverage({ bound, skipped }) {
  const lost = skipped.filter(({ kind }) => ['function', 'constructor', 'method'].includes(kind));
  return bound.functions / (bound.functions + lost.length);
}

test.each(['tinyxml2', 'leveldb'])('95 in 100 of packages/%s are bound, and all else is reported', (name) => {
  const folder = join(ROOT, 'packages', name);
  expect(coverage(readJson(folder, 'dist/report.json'))).toBeGreaterThan(0.95);
  expect(census(folder).unaccounted).toEqual([]);
});

test('a database of leveldb holds none of the batches that it has written', async () => {
  const { leveldb } = await import('../../packages/leveldb/dist/index.js');
  const { dispose } = await import('../../packages/leveldb/dist/core.js');
  const opened = [null];
  expect(leveldb.DB.Open({ create_if_missing: true }, join(scratch(), 'db'), opened).ok()).toBe(true);
  const [db] = opened;
  const batches = Array.from({ length: 200 }, (_, index) => {
    const batch = new leveldb.WriteBatch();
    batch.Put('last', String(index));
    db.Write({}, batch);
    return new WeakRef(batch);
  });
  await collect();
  const value = [''];
  db.Get({}, 'last', value);
  expect([batches.filter((batch) => batch.deref()).length, value[0]]).toEqual([0, '199']);
  dispose(db);
});

test('snappy, linked statically, takes binary data through std::string * and back', async () => {
  const { lib, core, report } = await app.generate('c-snappy', [
    '--static',
    'snappy.h',
    'snappy-sinksource.h',
  ]);
  const data = Buffer.concat([
    Buffer.alloc(70_000),
    Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)),
  ]);
  const [packed, unpacked] = [[''], ['']];
  expect(core.raw(lib.snappy.Compress)(data, data.length, packed)).toBe(packed[0].length);
  expect(packed[0].length).toBeLessThan(data.length / 10);
  expect(core.raw(lib.snappy.Uncompress)(packed[0], packed[0].length, unpacked)).toBe(true);
  expect(data.equals(unpacked[0])).toBe(true);
  expect([report.linking, coverage(report)]).toEqual(['static', 1]);
});

test('pugixml loads, walks, queries, edits and saves', async () => {
  const { lib, core } = await app.generate('c-pugixml', ['pugixml.hpp']);
  const { pugi } = lib;
  const document = new pugi.xml_document();
  const result = document.load_string(
    '<Tools><Tool Name="a" Timeout="3"/><Tool Name="b" Timeout="0"/></Tools>',
  );
  expect([result['operator bool'](), result.description()]).toEqual([true, 'No error']);
  const tools = document.child('Tools');
  expect([...tools.children('Tool')].map((tool) => tool.attribute('Timeout').as_int())).toEqual([3, 0]);
  const found = [...document.select_nodes('//Tool[@Timeout > 0]')];
  expect(found.map((each) => each.node().attribute('Name').value())).toEqual(['a']);
  expect(() => document.select_nodes('//[')).toThrow(
    expect.objectContaining({ typeName: 'pugi::xpath_exception' }),
  );
  tools.remove_child(tools.first_child());
  tools.append_child('Tool').append_attribute('Timeout')['operator='](1.5);

  class Collector extends pugi.xml_writer {
    text = '';
    write(data, size) {
      this.text += Buffer.from(core.bytes(data, size));
    }
  }
  const writer = new Collector();
  document.save(writer, '', pugi.format_raw | pugi.format_no_declaration);
  expect(writer.text).toBe('<Tools><Tool Name="b" Timeout="0"/><Tool Timeout="1.5"/></Tools>');
  expect(app.unaccounted('c-pugixml')).toEqual([]);
});

test('jsoncpp reads, changes and writes', async () => {
  const { lib, core } = await app.generate('c-json', ['--pkg-config', 'jsoncpp', 'json/json.h']);
  const { Json } = lib;
  const root = new Json.Value();
  expect(new Json.Reader().parse('{ "name": "colin", "plugins": ["c++", "ruby"] }', root)).toBe(true);
  expect(root.get('encoding', 'UTF-8').asString()).toBe('UTF-8');
  expect([...root['operator[]']('plugins')].map((plugin) => plugin.asString())).toEqual(['c++', 'ruby']);
  root['operator[]']('age')['operator='](20);
  root['operator[]']('plugins').append(true);
  root['operator[]']('empty')['operator='](new Json.Value(core.arg(Json.ValueType, Json.arrayValue)));
  expect(root.getMemberNames()).toEqual(['age', 'empty', 'name', 'plugins']);
  expect(() => root.asInt()).toThrow(expect.objectContaining({ typeName: 'Json::LogicError' }));
  const builder = new Json.StreamWriterBuilder();
  builder['operator[]']('indentation')['operator=']('');
  expect(Json.writeString(builder, root)).toBe(
    '{"age":20,"empty":[],"name":"colin","plugins":["c++","ruby",true]}',
  );

  const [errors, chunks] = [[''], []];
  const read = (text) => Json.parseFromStream(new Json.CharReaderBuilder(), text, root, errors);
  expect([read('{ "a": '), errors[0], read(Buffer.from('["é"]'))]).toEqual([
    false,
    expect.stringMatching(/Syntax error/),
    true,
  ]);
  builder['operator[]']('emitUTF8')['operator='](true);
  const writer = core.own(builder.newStreamWriter());
  writer.write(root, (chunk) => chunks.push(chunk));
  Json['operator>>']('7', root);
  Json['operator<<']((chunk) => chunks.push(chunk), root);
  expect(Buffer.concat(chunks).toString()).toBe('["é"]7');
  expect(app.unaccounted('c-json')).toEqual([]);
});
