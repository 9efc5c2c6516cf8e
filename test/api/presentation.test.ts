// `<name>/api` of a C library, row by row of the table in docs/api.md.
import { inspect } from 'node:util';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { rolldown } from 'rolldown';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { FFIPKG, must, read, readJson } from '../support/harness.js';
import { collect } from '../support/packages.js';
import { importApi, shopProject, WITH_RULES } from './shop.js';

const app = shopProject();
const { lib, core } = await app.generate('shop', ['shop.h', 'shop.c'], WITH_RULES);
const api = await importApi(app, 'shop');
const { Frame, Shelf, Shop, Tag, Ticket, Token } = api;
const { dispose } = core;

let shop = null;
beforeEach(() => {
  shop = Shop.open('corner');
  api.log();
});
afterEach(() => {
  dispose(shop);
  expect(api.objectCount()).toBe(0);
});

describe('names', () => {
  test('api.json says where each function is', () => {
    const entries = readJson(app.folder, 'shop/dist/api.json');
    expect(entries).toContainEqual({ name: 'sh_shop_open', api: 'Shop.open', owns: true, throws: true });
    expect(entries).toContainEqual({ name: 'sh_shop_tag', api: 'Shop#tag', owns: false, throws: false });
    const places = Object.fromEntries(entries.map(({ name, api }) => [name, api]));
    expect(
      Object.keys(places)
        .filter((name) => !name.includes('.'))
        .sort(),
    ).toEqual(
      Object.keys(lib)
        .filter(
          (name) =>
            lib[name].name === name && lib[name].prototype === undefined && typeof lib[name] === 'function',
        )
        .sort(),
    );
    expect(places).toMatchObject({
      sh_shop_is_empty: 'Shop#isEmpty',
      sh_shop_find: 'Shop#find',
      sh_shelf_new: 'Shelf.new',
      sh_shelf_count: 'Shelf.count',
      sh_count_bytes: 'countBytes',
      sh_live: 'objectCount',
      sh_delete: 'delete',
      // A field, a member of every class, and one another.
      sh_frame_width: 'Frame#frameWidth',
      sh_shop_from: 'Shop.shopFrom',
      sh_get_level: 'sh_get_level',
      sh_getLevel: 'sh_getLevel',
    });
    for (const place of Object.values(places)) {
      const found = place
        .replace('#', '.prototype.')
        .split('.')
        .reduce((object, key) => object[key], api);
      expect(found, place).toBeTypeOf('function');
    }
  });

  test('types and constants lose the prefix', () => {
    expect([api.MORE, api.GREEN, api.Colour, api.Point]).toEqual([100, 2, lib.sh_colour, lib.sh_point]);
    expect([api.twice(4), api.delete(3), api.sh_get_level(), api.sh_getLevel()]).toEqual([8, 3, 1, 2]);
  });
});

describe('handles', () => {
  test("instances pass to the root, and the root's to /api", () => {
    expect(lib.sh_shop_name(shop)).toBe('corner');
    const out = [null];
    lib.sh_shop_open(out, 'plain');
    expect([out[0] instanceof Shop, shop instanceof Shop, shop instanceof lib.sh_shop]).toEqual([
      false,
      true,
      true,
    ]);
    dispose(Shelf.new(out[0]));
    expect(Shop.from(out[0]).name()).toBe('plain');
    // The root is unchanged, so nothing owns this one.
    Shop.from(out[0])[Symbol.dispose]();
    lib.sh_shop_close(out[0]);
    expect(api.log()).toBe('sS');
    expect(Shop.from(null)).toBe(null);
    expect(() => Shop.from(shop.tag())).toThrow('Shop.from(): expected sh_shop *');
    expect(() => new Shop()).toThrow('only the library can make a Shop');
    expect(inspect(shop)).toMatch(/^Shop\(0x[\da-f]+\)$/);
  });

  test.each([
    ['dispose', () => shop[Symbol.dispose]()],
    ['its destructor', () => shop.close()],
    ["the root's destructor", () => lib.sh_shop_close(shop)],
    ['another function that takes it over', () => shop.abandon()],
  ])('%s ends the children, and then the object, once', (_, end) => {
    const [shelf, tag] = [Shelf.new(shop), shop.tag()];
    expect(tag.number()).toBe(42);
    end();
    shop[Symbol.dispose]();
    expect(api.log()).toBe('sS');
    for (const use of [() => shop.name(), () => shelf.free(), () => tag.number()])
      expect(use).toThrow('disposed');
  });

  test('a child keeps its parent alive, owned or borrowed', async () => {
    const held = [Shelf.new(Shop.open('a')), Shop.open('b').tag()];
    await collect();
    expect([api.log(), held.pop().number()]).toEqual(['', 42]);
    await collect();
    expect(api.log()).toBe('S');
    held.pop();
    await collect();
    expect(api.log()).toBe('sS');
  });

  test('a record keeps its fields, and is freed by an expression', () => {
    const frame = Frame.alloc(3);
    frame.width++;
    expect([frame.width, frame.frameWidth()]).toEqual([4, 40]);
    dispose(frame);
    expect(api.log()).toBe('f');
  });

  test.each([
    ['an array', (frame) => [frame]],
    ['memory', (frame) => Object.assign(core.alloc(core.c.pointer(lib.sh_frame)), { value: frame })],
  ])('freeing it by hand through %s counts', (_, holding) => {
    const frame = Frame.alloc(3);
    lib.sh_frame_free(holding(frame));
    dispose(frame);
    expect(api.log()).toBe('f');
    expect(() => frame.width).toThrow('disposed');
  });

  test('what another object takes over stays usable, and ends with that one', () => {
    const frame = Frame.alloc(5);
    shop.install(frame);
    frame[Symbol.dispose]();
    expect([api.log(), frame.width]).toEqual(['', 5]);
    dispose(shop);
    expect(api.log()).toBe('fS');
  });

  test('the function pointers that rules name are methods', async () => {
    const till = api.Till.new();
    expect([till.addUp(2), await till.async.addUp(3), till.total]).toEqual([2, 5, 5]);
    expect(() => till.addUp(-1)).toThrow('sh_till.add_up() failed with -3: code -3');
    expect(() => till.ring()).toThrow('sh_till.ring is null');
    till.close();
    dispose(till);
    dispose(api.Till.new());
    expect(api.log()).toBe('ll');
  });

  test('a typedef of void * is a class', () => {
    const token = Token.new(7);
    expect([token.value(), lib.sh_token_value(token)]).toEqual([7, 7]);
    token[Symbol.dispose]();
    expect(api.log()).toBe('k');
  });

  test('an integer is a class', async () => {
    const ticket = Ticket.take(true);
    const child = ticket.reserve();
    const number = ticket.valueOf();
    expect([ticket.number(), lib.sh_ticket_number(ticket), await child.async.number()]).toEqual([
      number,
      number,
      number + 1,
    ]);
    expect(Ticket.from(6).number()).toBe(6);
    ticket.return();
    ticket[Symbol.dispose]();
    expect(api.log()).toBe('tT');
    expect(() => child.number()).toThrow('disposed');
    expect(() => Ticket.take(false)).toThrow('sh_ticket_take() failed with -9: code -9');
  });
});

describe('results', () => {
  test('a failure throws with its message, and what it made is destroyed', async () => {
    expect(() => Shop.open('')).toThrow('sh_shop_open() failed with -1: a shop needs a name');
    await expect(Shop.async.open('')).rejects.toThrow('a shop needs a name');
    expect(api.log()).toBe('SS');
    expect(() => Frame.alloc(-2)).toThrow('no frame is -2 wide');
    expect(() => api.refuseInSilence()).toThrow(/failed with -1$/);
  });

  test('a status stays only if it says more than that the call succeeded', () => {
    expect(shop.write('x')).toBe(undefined);
    expect([shop.step(), shop.step(), api.refuse(6), api.compare(1, 3)]).toEqual([api.MORE, 0, 6, -2]);
    expect(() => shop.step()).toThrow('code 5');
  });

  test('several results are an object', () => {
    const { letters, corner, area } = shop.measure();
    expect([letters, corner.x, corner.y, area]).toEqual([6, 3, 4, 12.5]);
    expect(api.digest()).toEqual(Uint8Array.of(1, 2, 3, 255));
  });

  test('a handle that should have come out, and did not, throws', () => {
    expect(shop.find('any')).toBeInstanceOf(Tag);
    expect(() => shop.find('')).toThrow(`left null in 'out'; if it may, give that "nonnull": false`);
  });

  test('predicates and boolean typedefs are booleans', () => {
    expect([shop.isEmpty(), shop.stocked()]).toEqual([true, false]);
  });

  test('what is copied is freed at once', () => {
    expect([shop.describe(), api.primes(), api.log()]).toEqual([
      'the shop corner',
      Int32Array.of(2, 3, 5),
      'mm',
    ]);
  });
});

describe('a pointer and its length', () => {
  test('any text comes back as it went in, NULs included', () => {
    const texts = fc.string({ unit: fc.constantFrom('a', '\0', 'é', '€', '😀'), maxLength: 16 });
    const roundTrip = (text) => {
      shop.write(text);
      expect([shop.text(), shop.data()]).toEqual([text, new Uint8Array(Buffer.from(text))]);
    };
    fc.assert(fc.property(texts, roundTrip), { seed: 17 });
  });

  test('the length counts elements, of whatever holds them', () => {
    const values = core.alloc(core.c.double, 2);
    values.set(1, 4);
    const all = [[1, 2], Float64Array.of(9, 1, 2.5).subarray(1), values, core.arrayAt(values, 2), null];
    expect(all.map((each) => api.sum(each))).toEqual([3, 3.5, 4, 4, 0]);
    shop.write(Uint16Array.of(1, 2));
    expect(shop.data()).toHaveLength(4);
    expect(() => shop.write(lib.sh_shop_tag(shop))).toThrow("the length of C's memory is unknown");
    expect(() => api.sum(Float32Array.of(1, 2))).toThrow('use Float64Array');
  });

  test('a length that C writes back is the result, and a shared one stays', () => {
    shop.write('abc');
    const buffer = Buffer.alloc(8);
    expect([shop.read(buffer.subarray(0, 2)), shop.read(buffer), buffer[2]]).toEqual([2, 3, 99]);
    expect(api.dot([1, 2, 9], [3, 4], 2)).toBe(11);
  });
});

describe('closures', () => {
  test('get classes and strings, and no void *', async () => {
    const seen = [];
    const visit = (each, ...rest) => seen.push([each.name(), ...rest]);
    expect([shop.each(visit), await shop.async.each(visit)]).toEqual([3, 7]);
    expect(seen.slice(1, 3)).toEqual([
      ['corner', 'açaí'],
      ['corner', 'plum'],
    ]);
  });

  test.each(['watch', 'hook'])('one that C holds on to lasts as long as the object: %s', async (method) => {
    const sizes = [];
    const weak = (() => {
      const closure = (size) => void sizes.push(size);
      shop[method](closure);
      return new WeakRef(closure);
    })();
    await collect();
    shop.write('abc');
    shop.notify();
    dispose(shop);
    expect(sizes).toEqual(method === 'watch' ? [3, -1] : [3]);
    await collect();
    expect(weak.deref()).toBe(undefined);
  });

  test('a kept one lasts until it is disposed', () => {
    const watcher = core.keep(() => {});
    shop.watch(watcher);
    shop.notify();
    dispose(watcher);
    expect(() => shop.notify()).toThrow('after it was disposed');
    shop.watch(null);
  });
});

test('each asynchronous failure has the message of its own thread', async () => {
  const numbers = Array.from({ length: 300 }, (_, index) => index);
  const outcomes = await Promise.all(
    numbers.map((number) => api.async.refuse(number).catch(({ message }) => message)),
  );
  expect(outcomes).toEqual(
    numbers.map((number) => (number % 3 ? `sh_refuse() failed with -1: refused ${number}` : number)),
  );
  await expect(Frame.async.alloc(-4)).rejects.toThrow('no frame is -4 wide');
  await expect(shop.async.write(new Uint8Array(65))).rejects.toThrow('65 bytes are too many');
});

test("a function with no facts has C's types", () => {
  const [number, buffer] = [[4], Buffer.alloc(8)];
  expect([api.unknown(number, null), number, api.format(buffer, '<%s>', 'a'), core.text(buffer)]).toEqual([
    5,
    [5],
    3,
    '<a>',
  ]);
});

test('it all works where code cannot be generated', () => {
  const program = `import { Shop, Frame } from 'shop/api';
    console.log(Shop.open('a').tag().number(), Frame.alloc(2).width);`;
  expect(app.script(program, ['--disallow-code-generation-from-strings']).stdout).toBe('42 2\n');
});

test("the types, and the README's example", () => {
  const readme = read(app.folder, 'shop/README.md');
  const [, example] = /```ts\n(.*?)```/s.exec(readme);
  expect(example).toContain('using shop = Shop.open("name");\nconsole.log(shop.name());');
  expect(readme).toContain('| `Shelf` | `sh_shelf_t *` | 3 | yes |');
  expect(read(app.folder, 'shop/dist/api.d.ts')).toMatch(
    /Opens the shop of that name\.[^/]*\*\/\n {2}open\(/,
  );
  const program = `${example}
    import * as api from 'shop/api';
    import * as root from 'shop';
    import { dispose } from 'shop/core';
    const is = <T>(_: T) => {};
    is<string | null>(root.sh_shop_name(shop));
    using shelf = api.Shelf.new(shop);
    is<boolean>(shop.isEmpty());
    is<void>(shop.write('a'));
    is<Uint8Array>(shop.data());
    is<Int32Array | null>(api.primes());
    is<{ letters: number; corner: api.Point; area: number }>(shop.measure());
    is<Promise<string>>(shop.async.describe());
    is<Promise<api.Shop>>(Shop.async.open('a'));
    is<Promise<number>>(api.async.twice(2));
    shop.each((each, name) => each?.tag().number() ?? name?.length ?? 0);
    using frame = api.Frame.alloc(1);
    frame.width = root.sh_frame_width(frame);
    using ticket = api.Ticket.take(true);
    is<number>(root.sh_ticket_number(ticket) + ticket.valueOf());
    dispose(api.Token.new(api.MORE));
    using till = api.Till.new();
    is<number>(till.addUp(1) + till.total);
    is<Promise<void>>(till.async.close());
    declare const plain: root.sh_shop;
    api.Shelf.new(plain);
    Shop.from(plain).name();
    // @ts-expect-error: another handle
    api.Shelf.new(frame);
    // @ts-expect-error: nothing frees a tag
    using tag = shop.tag();
    // @ts-expect-error: the length goes with the data
    shop.write('a', 1);
    // @ts-expect-error: a field has no twin
    frame.async.width;
    // @ts-expect-error: only a type
    root.$types;`;
  expect(app.typeErrors(program)).toBe('');
});

test('a bundle has only the classes and functions that are used', async () => {
  app.write({ 'small.js': "import { Frame, twice } from 'shop/api'; console.log(Frame, twice);" });
  const entry = `${app.folder}/small.js`;
  const options = {
    entryPoints: [entry],
    bundle: true,
    write: false,
    platform: 'node',
    format: 'esm',
    external: ['koffi'],
  };
  const { output } = await (
    await rolldown({ input: entry, platform: 'node', external: ['koffi'] })
  ).generate();
  for (const code of [buildSync(options).outputFiles[0].text, output[0].code]) {
    expect(code).toContain('sh_frame_alloc');
    expect(code.match(/sh_(shop|shelf|ticket|token|sum|colour)\w*|SH_MORE/g)).toBe(null);
  }
});

test('the recipe states the same facts of the root, and a package without /api has none of it', async () => {
  const functions = {
    sh_frame_alloc: {
      result: { free: 'sh_frame_free(&$)' },
      throws: { when: 'null', message: 'sh_last_error()->message' },
    },
    sh_ticket_take: { result: { free: 'sh_ticket_return' } },
    sh_ticket_reserve: { parameters: { out: { free: 'sh_ticket_return' } } },
    sh_count_bytes: { parameters: { text: { length: 'length' } } },
  };
  const { lib, core, async } = await app.generate('plain', ['shop.h', 'shop.c'], {
    formatVersion: 2,
    functions,
  });
  await expect(async.sh_frame_alloc(-1)).rejects.toThrow('no frame is -1 wide');
  const [frame, ticket, out] = [lib.sh_frame_alloc(1), lib.sh_ticket_take(1), [0]];
  lib.sh_ticket_reserve(out, ticket);
  lib.sh_frame_free([frame]);
  for (const each of [frame, ticket, out[0], ticket]) core.dispose(each);
  const failed = lib.sh_ticket_take(0);
  failed[Symbol.dispose]();
  expect([lib.sh_log(), +failed]).toEqual(['fTt', -9]);
  expect([lib.sh_count_bytes('a\0b', 3), lib.sh_count_bytes('ab', -1)]).toEqual([3098, 2]);
  expect(() => lib.sh_count_bytes('a\0b', -1)).toThrow('cut this string off');
  expect(() => lib.sh_count_bytes('a\0b', 5)).toThrow('C uses 5 bytes');
  expect(read(app.folder, 'plain/package.json') + read(app.folder, 'plain/dist/index.js')).not.toMatch(
    /\bapi\b/,
  );
});

test('a rebuild follows the recipe in adding the entry', () => {
  app.write({ 'plain/ffipkg.json': { ...readJson(app.folder, 'plain/ffipkg.json'), api: [] } });
  must(app.folder, FFIPKG, ['build', 'plain']);
  const program =
    "import { Shop, twice } from 'plain/api'; console.log(twice(2), typeof Shop.prototype.name);";
  expect(app.script(program).stdout).toBe('4 function\n');
});
