import { expect, test } from 'vitest';
import { FFIPKG, must, ROOT, read } from '../support/harness.js';
import { project } from '../support/packages.js';

const block = (page, language) => read(ROOT, 'docs', page).split(`\`\`\`${language}\n`)[1].split('```')[0];

/** An example says what it prints in comments at the ends of its lines. */
function expectToPrintItsComments({ script }, program) {
  const { stdout, stderr } = script(program);
  expect(stderr + stdout).toBe([...program.matchAll(/; \/\/ (.*\n)/g)].map(([, line]) => line).join(''));
}

test('the example in docs/macros.md', async () => {
  const recipe = JSON.parse(block('macros.md', 'json'));
  const made = project();
  await made.generate(recipe.name, [], recipe);
  expectToPrintItsComments(made, block('macros.md', 'js'));
});

test('the example in docs/libraries.md', async () => {
  const made = project({ 'log.h': block('libraries.md', 'c') });
  await made.generate('c-log', ['log.h']);
  expectToPrintItsComments(made, block('libraries.md', 'js'));
});

test('the commands in docs/libraries.md', () => {
  const { folder } = project({
    'count.h': 'int next(void);',
    'vendor/count.h': 'int next(void);',
    'count.c': 'int next(void) { return 1; }',
    'tiny.h': '#ifdef TINY_IMPLEMENTATION\nint tiny(void) { return 1; }\n#endif',
  });
  must(folder, 'cc', ['-c', '-fPIC', 'count.c']);
  must(folder, 'cc', ['-shared', 'count.o', '-o', 'vendor/libcount.so']);
  const commands = [...read(ROOT, 'docs/libraries.md').matchAll(/`ffipkg ([^`]+)`/g)];
  expect(commands.length).toBeGreaterThan(5);
  for (const [index, [, command]] of commands.entries()) {
    const { bound } = JSON.parse(
      must(folder, FFIPKG, [...command.split(' '), '-o', `out${index}`, '--json']),
    );
    expect(bound.functions + bound.records, command).toBeGreaterThan(0);
  }
});
