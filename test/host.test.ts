// The command as a first user runs it, with whatever compiler this machine has. Unlike the other tests, this one uses
// nothing of Linux's, so `npm run test:host` runs it on macOS and Windows too.
import { expect, test } from 'vitest';
import { FFIPKG, lasting, must, readJson } from './support/harness.js';

const folder = lasting(
  {
    'shape.h': `struct size { int width, height; };
      int area(struct size size);
      static inline int square(int side) { struct size size = { side, side }; return area(size); }`,
    'shape.c': '#include "shape.h"\nint area(struct size size) { return size.width * size.height; }',
    'use.mjs': `import { area, square } from './shape/dist/index.js';
      console.log(area({ width: 2, height: 3 }), square(4));`,
  },
  'with a space ',
);
const node = (...args) => must(folder, process.execPath, args);

test('the command finds its tools, and makes a package that works and states its floor', () => {
  expect(JSON.parse(node(FFIPKG, 'doctor', '--json')).ok).toBe(true);
  node(FFIPKG, '-p', 'shape', 'shape.h', 'shape.c', '--bundle');
  expect(node('use.mjs').trim()).toBe('6 16');
  const [platform] = Object.keys(readJson(folder, 'shape/dist/report.json').requires);
  expect(platform).toContain(`${process.platform}-${process.arch}`);
  expect(JSON.parse(node(FFIPKG, 'verify', 'shape', '--json')).ok).toBe(true);
});
