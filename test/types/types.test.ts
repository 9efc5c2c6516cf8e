// Holds the generated types to strict tsc, which here also checks the declaration files themselves.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT, read } from '../support/harness.js';
import { project } from '../support/packages.js';

const HERE = join(ROOT, 'test/types');
const FROM_WORKSPACE = ['sqlite3', 'berkeley-db', 'curl'];
const LIBC =
  'complex dirent fcntl math netdb poll pthread regex signal stdatomic stdio stdlib string sys/mman sys/socket sys/stat termios time unistd wchar';

const ANNOTATIONS = {
  handle_new: { result: { free: 'handle_free' }, throws: { when: 'null' } },
  handle_open: { parameters: { opened: { free: 'handle_free' } } },
  handle_name: { parameters: { it: { nonnull: true } }, result: { string: true, free: 'free' } },
  handle_paint: { parameters: { with: { enum: 'colour' } }, result: { enum: 'colour' } },
  handle_watch: { parameters: { visit: { kept: true }, tag: { kept: true }, buffer: { kept: true } } },
};

// Nothing here is called, so the library needs only one symbol of each header.
const { folder, generate, typeErrors } = project({ 'library.c': 'int verbosity; long module;' });

beforeAll(async () => {
  for (const name of FROM_WORKSPACE)
    symlinkSync(join(ROOT, 'packages', name), join(folder, 'node_modules', name));
  await generate('shapes', [join(HERE, 'headers/shapes.h'), 'library.c'], { functions: ANNOTATIONS });
  await generate('awkward', [join(HERE, 'headers/awkward.h'), 'library.c']);
  await generate(
    'libc',
    LIBC.split(' ').map((name) => `${name}.h`),
  );
  await generate('openssl', ['openssl/ssl.h']);
  await generate('uv', ['uv.h']);
});

test('the types of real libraries are sound', () => {
  const imports = [...FROM_WORKSPACE, 'libc', 'openssl', 'uv'].flatMap((name) => [
    name,
    `${name}/async`,
    `${name}/core`,
  ]);
  expect(typeErrors(imports.map((path, index) => `export * as p${index} from '${path}';\n`).join(''))).toBe(
    '',
  );
});

test.each(['accepted', 'rejected', 'awkward', 'inferred'])('programs/%s.ts compiles', (name) => {
  expect(typeErrors(read(HERE, 'programs', `${name}.ts`), { declaration: true })).toBe('');
});
