// What a generated package loads as it starts. The benchmark has how long that takes.
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { must, read, scratch } from '../support/harness.js';
import { project } from '../support/packages.js';

const { folder, attempt } = project({
  'digits.h': `
    typedef struct { int at[3]; } digits;
    static inline int digits_sum(const digits *d) { return d->at[0] + d->at[1] + d->at[2]; }
    static inline const char *digits_name(void) { return "digits"; }`,
});
const { status, stderr } = attempt('c-digits', ['digits.h']);
if (status !== 0) throw new Error(stderr);

const CORE = 'dist/@ffipkg';
const BINDINGS = 'runtime/dist/bindings.js';

function copyOfPackage() {
  const copy = scratch();
  cpSync(join(folder, 'c-digits'), copy, { recursive: true, verbatimSymlinks: true });
  return copy;
}

const printed = (cwd, source) =>
  must(cwd, process.execPath, [
    '--input-type=module',
    '-e',
    `import * as it from './dist/index.js';${source}`,
  ]).trim();

test('a C package needs one file of the core, which has no C++ in it', () => {
  const copy = copyOfPackage();
  for (const file of readdirSync(join(copy, CORE), { recursive: true }))
    if (file.endsWith('.js') && file !== BINDINGS) rmSync(join(copy, CORE, file));
  expect(printed(copy, 'console.log(it.digits_sum({ at: [1, 2, 3] }))')).toBe('6');
  expect(read(folder, 'c-digits', CORE, 'runtime/dist/cpp.js')).toContain('function declareClass(');
  expect(read(copy, CORE, BINDINGS).includes('function declareClass(')).toBe(false);
});

test('the classes of /core are those of the values that the package makes', () => {
  const source = `
    import { FixedStorableArray, StorableArray } from './dist/core.js';
    console.log(it.digits.array(2) instanceof StorableArray, it.digits.alloc().at instanceof FixedStorableArray);`;
  expect(printed(join(folder, 'c-digits'), source)).toBe('true true');
});

test('calls, strings and pointers need no koffi where there is a helper', () => {
  const copy = copyOfPackage();
  const source = `
    import { alloc, bytes, c, raw, text } from './dist/core.js';
    const name = raw(it.digits_name)();
    console.log(it.digits_sum(it.digits.alloc({ at: [1, 2, 3] })), text(name), bytes(name, 2)[1], alloc(c.int).value);`;
  rmSync(join(copy, 'node_modules'), { recursive: true });
  expect(printed(copy, source)).toBe('6 digits 105 0');
});
