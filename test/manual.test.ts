// Compiles and runs the TypeScript in the manual. A comment behind `console.log` is what it must print.
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { must, ROOT } from './support/harness.js';
import { project } from './support/packages.js';

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const blocks = (page, language) =>
  [...read(page).matchAll(/^```(\w+)\n(.*?)^```/gms)]
    .filter(([, kind]) => kind === language)
    .map(([, , code]) => code);

const examples = [
  'README.md',
  'docs/api.md',
  'docs/c.md',
  'docs/control.md',
  'docs/memory.md',
  'docs/event-loops.md',
  'docs/migrating.md',
].flatMap((page) =>
  blocks(page, 'ts').map((code, index) => ({ name: `${page.replace(/\W/g, '-')}-${index + 1}`, code })),
);

const app = project({
  ...Object.fromEntries(examples.map(({ name, code }) => [`src/${name}.ts`, code])),
  'tsconfig.json': {
    compilerOptions: {
      strict: true,
      module: 'nodenext',
      target: 'es2022',
      types: ['node'],
      rootDir: 'src',
      outDir: 'out',
    },
    include: ['src'],
  },
});
for (const command of blocks('docs/c.md', 'sh')[0].trim().split('\n')) {
  const [, , name, ...headers] = command.split(' ');
  await app.generate(name, name === 'sqlite3' ? [...headers, '--api'] : headers);
}
symlinkSync(join(ROOT, 'packages/runtime/node_modules/koffi'), join(app.folder, 'node_modules/koffi'));
must(app.folder, join(ROOT, 'node_modules/.bin/tsc'), []);

test('the rule file in docs/rules.md does what it says', async () => {
  app.write({ 'rules.json': blocks('docs/rules.md', 'json')[1] });
  await app.generate('ruled', ['sqlite3.h'], { formatVersion: 2, api: ['../rules.json'] });
  const { stdout } = app.script(`import { Sqlite3 } from 'ruled/api';
    const query = Sqlite3.open(':memory:').query('SELECT length(?)');
    query.bindText(1, 'açaí');
    query.step();
    console.log(query.columnInt(0), query.bindParameterCount());`);
  expect(stdout).toBe('4 1\n');
});

test.each(examples)('$name prints what it says', ({ name, code }) => {
  const expected = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line]) => `${line}\n`);
  expect(expected).not.toEqual([]);
  expect(must(app.folder, process.execPath, [`out/${name}.js`])).toBe(expected.join(''));
});

test('every link in the manual leads to a file, and to a heading in it', () => {
  const pages = [
    'README.md',
    'CONTRIBUTING.md',
    ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`),
  ];
  const tracked = must(ROOT, 'git', ['ls-files', '--cached', '--others', '--exclude-standard']).split('\n');
  const broken = pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      [
        ...read(page)
          .replace(/^```.*?^```|`.*?`/gms, '')
          .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
      ].flatMap(([link, path, anchor]) => {
        const target = path ? relative(ROOT, join(ROOT, dirname(page), path)) : page;
        const exists = tracked.some((file) => file === target || file.startsWith(`${target}/`));
        const slugs = () =>
          [...read(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
            title
              .toLowerCase()
              .replace(/[^\w -]/g, '')
              .replaceAll(' ', '-'),
          );
        return exists && (!anchor || slugs().includes(anchor)) ? [] : [`${page}: ${link}`];
      }),
    );
  expect(broken).toEqual([]);
});
