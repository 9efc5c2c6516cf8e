import { describe, expect, test } from 'vitest';
import { must, write } from '../support/harness.js';
import { project } from '../support/packages.js';
import { fixtures, reasons } from './support.js';

const files = fixtures('macros.h');
const { folder, generate, typeErrors } = project(files);
const { lib, report } = await generate('plain', ['macros.h']);
const entry = (name) => report.skipped.find((skipped) => skipped.name === name);

describe('constants', () => {
  test('integers have the values that the compiler prints', () => {
    const names = Object.keys(lib).filter((name) => /^N_(?!128)/.test(name));
    const prints = names.map(
      (name) =>
        `${name} < 0 ? printf("%lld ", (long long)${name}) : printf("%llu ", (unsigned long long)${name});`,
    );
    write(folder, {
      'print.c': `#include <stdio.h>\n#include "macros.h"\nint main(void) { ${prints.join('\n')} }`,
    });
    must(folder, 'cc', ['-w', 'print.c', '-o', 'print']);
    expect(names).toHaveLength(15);
    expect(names.map((name) => `${lib[name]} `).join('')).toBe(must(folder, './print', []));
    expect([lib.N_DECIMAL, lib.N_HUGE, lib.RED]).toEqual([42, 2n ** 64n - 1n, 0]);
  });

  test.each(
    Object.entries({
      N_128: 2n ** 100n,
      F_SINGLE: Math.fround(0.1),
      F_HEX: 3,
      F_LONG: 1.5,
      F_INFINITE: -Infinity,
      F_ZERO: -0,
      F_COMPLEX: { re: 1, im: 2 },
      B_CAST: true,
      B_VARIABLE: false,
      S_JOINED: 'ab\n',
      S_NUL: 'a\0b',
      S_WIDE: 'é𝄞',
      S_BYTES: Uint8Array.of(0x89, 80, 78, 71),
      S_CAST: 'cast',
      P_NULL: null,
    }),
  )('%s', (name, value) => expect(lib[name]).toEqual(value));

  test('a string cast to a handle', () => expect(lib.first_byte(lib.P_TEXT)).toBe(115));
  test('a pointer', () => expect(lib.is_none(lib.P_NONE)).toBe(1));

  test.each(
    Object.entries({
      OPTIONS_INIT: 5.5,
      OPTIONS_NAMED: 10.25,
      OPTIONS_LITERAL: 4,
      OPTIONS_ZERO: 0,
      OPTIONS_COMPUTED: 3,
      OPTIONS_POINTER: 6,
    }),
  )('%s initialises a record', (name, weight) => {
    expect([lib.weigh(lib.options.alloc(lib[name])), lib.weigh(lib[name])]).toEqual([weight, weight]);
  });
});

test('designators tell the record, and so what 0 and 1 stand for', () => {
  expect(lib.switches.alloc(lib.SWITCHES_INIT)).toMatchObject({ is_on: true, parent: null });
});

test('aliases of functions, variables, macros and types', () => {
  expect([lib.total(1, 2, 3), lib.plus(1, 2), lib.Count.size]).toEqual([6, 3, 2]);
  lib.verbosity.value = 4;
  expect([lib.level.value, lib.DOUBLE_LEVEL.value]).toEqual([4, 8]);
});

test('member macros are fields', () => {
  const packet = lib.packet.alloc({ p_high: 0x102 });
  packet.p_flag = 1;
  expect([packet.u.halves.high, packet.p_last, packet.u.halves.low]).toEqual([0x102, 1, 1]);
});

test('a function-like macro takes its types from its body', () => {
  const queue = lib.queue.alloc({ length: 4, next: lib.queue.alloc({ length: 5 }) });
  const out = new Int32Array(1);
  lib.get_length(queue, out);
  expect([lib.set_mode(queue, 2 ** 40), out[0], lib.queue_length(queue)]).toEqual([2 ** 40 + 33, 4, 4]);
  expect([lib.queue_next(queue).length, lib.name_length('four'), lib.constant_call()]).toEqual([5, 4, 7]);
  lib.queue_clear(queue);
  expect(queue.next).toBe(null);
});

test('a compound literal gives its parameters the types of its fields', () => {
  expect(lib.make_pair(1, 0.5)).toMatchObject({ first: 1, second: 0.5 });
  expect(lib.weigh(lib.make_options(2, 0.5))).toBe(2.5);
});

test('of several records with a member, a macro takes the one that it is named after', () => {
  expect(lib.big_float_sign(lib.big_float.alloc({ sign_word: -3 }))).toBe(-1);
  expect(lib.big_int_sign(lib.big_int.alloc({ sign_word: -3 }))).toBe(-1);
});

test('a pointer takes the type of what is stored through it', () => {
  const out = [0];
  lib.TRUNCATE(2 ** 40 + 0.5, out);
  expect(out).toEqual([2 ** 40]);
});

test("the report's recipe lines work as they stand", async () => {
  const macros = Object.assign(
    { OPTIONS_FLAT: 'struct options', OPTIONS_HOOKED: 'struct options' },
    ...report.skipped.map(({ recipe }) => recipe?.macros),
  );
  const { lib: typed, report: after } = await generate('typed', ['macros.h'], { macros });
  expect(Object.keys(macros).filter((name) => name in reasons(after))).toEqual(['SUM_TWO']);
  expect(entry('SUM_TWO').message).toMatch(/needs correcting: too few arguments/);
  expect([typed.PACK(1, 2), typed.HALF(3), typed.READ16(Uint8Array.of(1, 2))]).toEqual([258, 1.5, 258]);
  expect([typed.WIDEN(1), typed.weigh(typed.OPTIONS_FLAT)]).toEqual([2 ** 36, 1.5]);
  expect([typed.sign_of(typed.big_int.alloc({ sign_word: -3 })), typed.SUM_ALL(3)]).toEqual([-1, 6]);
  expect([typed.IS_FINITE(0.5), typed.IS_FINITE(Infinity)]).toEqual([1, 0]);
  const hooked = typed.options.alloc(typed.OPTIONS_HOOKED);
  expect([hooked.version, hooked.hook()]).toEqual([9, undefined]);
  const [a, b] = [[1], [2]];
  typed.SWAP(a, b);
  expect([a, b]).toEqual([[2], [1]]);
});

test('no macro is dropped silently', () => {
  const defined = [...files['macros.h'].matchAll(/^#define (\w+)/gm)].map(([, name]) => name);
  const valueless = report.valueless.map(({ name }) => name);
  const fields = lib.packet.alloc();
  expect(
    defined.filter((name) => !(name in lib || name in fields || entry(name) || valueless.includes(name))),
  ).toEqual([]);
  expect(valueless).toEqual(expect.arrayContaining(['MACROS_H', 'EXPORT']));
  expect(entry('QUOTE')).toMatchObject({ kind: 'macro', file: 'macros.h', reason: 'not-a-value' });
  expect(entry('first_of_name').message).toMatch(/member name/);
  expect(entry('CHECK').message).toMatch(/statement/);
  expect(entry('PARSE').message).toMatch(/undeclared_function/);
  expect(entry('RENAMED').message).toMatch(/never_declared, which the headers do not declare/);
});

test('the types take what the runtime takes', () => {
  const source = `import * as m from 'plain';
    m.weigh(m.OPTIONS_INIT); m.weigh(m.OPTIONS_NAMED); m.options.alloc(m.OPTIONS_LITERAL); m.options.alloc(m.OPTIONS_ZERO);
    const yes: boolean = m.B_CAST; m.switches.alloc(m.SWITCHES_INIT); m.first_byte(m.P_TEXT); m.is_none(m.P_NONE); m.packet.alloc().p_high.toFixed(); m.total(m.N_DECIMAL, m.RED, m.N_SIZE);`;
  expect(typeErrors(source)).toBe('');
});

describe("real headers' macros", () => {
  const only = (...names) => names.flatMap((name) => ['--only', name]);

  test('deflateInit', async () => {
    const { lib: z } = await generate('z', ['zlib.h', ...only('deflateInit', 'deflateEnd')]);
    const stream = z.z_stream.alloc();
    expect([z.deflateInit(stream, 6), z.deflateEnd(stream)]).toEqual([0, 0]);
  });

  test('SSL_CTX_set_mode and BIO_get_mem_data', async () => {
    const names = only('SSL_CTX_{new,[gs]et_mode}', 'TLS_method', 'BIO_{new,s_mem,puts,get_mem_data}');
    const { lib: ssl, core } = await generate('ssl', ['openssl/ssl.h', ...names]);
    const context = ssl.SSL_CTX_new(ssl.TLS_method());
    ssl.SSL_CTX_set_mode(context, 1);
    expect(ssl.SSL_CTX_get_mode(context) & 1).toBe(1);
    const bio = ssl.BIO_new(ssl.BIO_s_mem());
    ssl.BIO_puts(bio, 'held');
    const data = core.alloc(core.c.pointer(core.c.char));
    const length = ssl.BIO_get_mem_data(bio, data);
    expect(core.text(data.value, length)).toBe('held');
  });

  test('DefaultScreen', async () => {
    const { lib: x } = await generate('x', [
      'X11/Xlib.h',
      ...only('DefaultScreen', '_XPrivDisplay', 'Display'),
    ]);
    const memory = new Int32Array(128).fill(7);
    expect(x.DefaultScreen(memory)).toBe(7);
  });

  test('S_ISDIR, FD_SET, st_mtime and stdout', async () => {
    const args = [
      'sys/stat.h',
      'sys/select.h',
      'stdio.h',
      ...only('S_ISDIR', 'FD_*', 'stat', 'stdout', 'fileno'),
    ];
    const first = await generate('first', args);
    const macros = Object.assign({}, ...first.report.skipped.map(({ recipe }) => recipe?.macros));
    const { lib: os } = await generate('posix', args, { macros });
    const status = os.struct_stat.alloc();
    os.stat(folder, status);
    expect([os.S_ISDIR(status.st_mode), status.st_mtime]).toEqual([1, status.st_mtim.tv_sec]);
    const set = os.fd_set.alloc();
    os.FD_SET(70, set);
    expect([os.FD_ISSET(70, set), os.FD_ISSET(6, set)]).toEqual([1, 0]);
    os.FD_ZERO(set);
    expect([os.FD_ISSET(70, set), os.fileno(os.stdout.value)]).toEqual([0, 1]);
  });
});

test('a macro that gives braces is a function once the recipe names its record', async () => {
  const made = project({
    'step.h': `struct step { short code; char jumps[2]; unsigned operand; };
      #define STEP(code, operand) { (short)(code), { 0, 1 }, operand }
      #define NAMED(n) { .operand = (n) + 1 }
      #define UNSTATED(n) { n }`,
  });
  const macros = { STEP: 'struct step (int, unsigned)', NAMED: 'struct step (unsigned)' };
  const { lib, report } = await made.generate('steps', ['step.h'], { macros });
  const step = lib.STEP(6, 70_000);
  expect([step.code, step.jumps.get(1), step.operand, lib.NAMED(4).operand]).toEqual([6, 1, 70_000, 5]);
  expect(report.skipped).toMatchObject([
    { name: 'UNSTATED', message: expect.stringContaining('state its record') },
  ]);
});
