// A function is declared by its prototype where that says all, and must then be what the general form makes of it.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { read } from '../support/harness.js';
import { project } from '../support/packages.js';

const BASES = [
  ...['_Bool', 'char', 'signed char', 'unsigned char', 'short', 'unsigned short', 'int', 'unsigned', 'long'],
  ...[
    'unsigned long',
    'long long',
    'unsigned long long',
    'float',
    'double',
    'size_t',
    'wchar_t',
    'enum tone',
  ],
  ...['void *', 'struct one *', 'struct as *', 'with', 'lib_int', 'lib_const', 'handle', 'int64_t'],
];
const type = fc
  .tuple(fc.boolean(), fc.constantFrom(...BASES), fc.array(fc.constantFrom('*', '*const '), { maxLength: 2 }))
  .map(([isConst, base, stars]) => `${isConst ? 'const ' : ''}${base} ${stars.join('')}`);
const parameter = fc
  .tuple(type, fc.boolean())
  .map(([spelled, isNonnull]) => (isNonnull && spelled.includes('*') ? `${spelled}_Nonnull ` : spelled));
const signatures = fc.sample(fc.tuple(type, fc.array(parameter, { maxLength: 4 }), fc.boolean()), {
  seed: 8,
  numRuns: 300,
});

/** Each function, and a typedef of its type, which is always written in the general form. */
const declarations = signatures.map(([result, parameters, isVariadic], index) => {
  const named = parameters.map((spelled, position) => spelled + ['value', 'string', 'größe', '$'][position]);
  const list = [...named, ...(isVariadic && named.length > 0 ? ['...'] : [])].join(', ') || 'void';
  return `${result} call${index}(${list}) __asm__("abs");\ntypedef ${result} type${index}(${list});`;
});

const app = project({
  'all.h': `
    #include <stddef.h>
    #include <stdint.h>
    struct one { int x; };
    struct as;
    enum tone { LOW };
    typedef float with, lib_int, lib_const;
    typedef struct one *handle;
    ${declarations.join('\n')}`,
});
const { lib } = await app.generate('all', ['./all.h', '--no-gateway', '--strip-prefix', 'lib_']);

function described({ result, parameters, options }) {
  const all = [result, ...parameters].map(({ name, type, rules }) => {
    const constness = [];
    for (let level = type; level.pointee; level = level.pointee) constness.push(level.writable);
    return [name, type.id, constness, rules];
  });
  return [all, Boolean(options.variadic)];
}

test('both forms give the same signature', () => {
  for (const [index, declaration] of declarations.entries()) {
    const fn = lib[`call${index}`];
    expect(fn.name).toBe(`call${index}`);
    expect(described(fn[Symbol.for('ffipkg.binding')].signature), declaration).toEqual(
      described(lib[`type${index}`].signature),
    );
  }
});

test('most functions take the short form', () => {
  const module = read(app.folder, 'all/dist/index.js');
  expect(module.match(/\$function\(/g).length).toBeGreaterThan(declarations.length / 2);
});
