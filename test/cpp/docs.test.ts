// Compiles and runs the TypeScript in docs/cpp.md. A comment behind `console.log` is what it must print.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { must, ROOT, read } from '../support/harness.js';
import { project } from '../support/packages.js';

const blocks = (language) =>
  read(ROOT, 'docs/cpp.md')
    .split(`\`\`\`${language}\n`)
    .slice(1)
    .map((rest) => rest.split('```')[0]);

test('the examples in docs/cpp.md print what they say', async () => {
  const examples = blocks('ts');
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', types: ['node'] };
  const app = project({
    'shapes.hpp': blocks('cpp')[0],
    'tsconfig.json': { compilerOptions, include: ['*.ts'] },
    ...Object.fromEntries(examples.map((code, index) => [`example${index}.ts`, code])),
  });
  symlinkSync(join(ROOT, 'packages/tinyxml2'), join(app.folder, 'node_modules/c-tinyxml2'));
  await app.generate('c-shapes', ['shapes.hpp'], JSON.parse(blocks('json')[0]));
  must(app.folder, join(ROOT, 'node_modules/.bin/tsc'), []);
  for (const [index, code] of examples.entries()) {
    const expected = [...code.matchAll(/console\.log\(.*\); \/\/ (.*\n)/g)].map(([, line]) => line);
    expect(must(app.folder, process.execPath, [`example${index}.js`])).toBe(expected.join(''));
  }
});
