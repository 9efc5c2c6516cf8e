import { expect, test } from 'vitest';
import { ROOT } from '../support/harness.js';
import { nodeOn } from './emulators.js';

test("prints the computer's name, then the system's sentence for a buffer that is too small", () => {
  const [first, ...rest] = nodeOn('win32-x64', ROOT, 'examples/win32/dist/main.js').trimEnd().split('\n');
  const name = nodeOn('win32-x64', ROOT, '-p', 'process.env.COMPUTERNAME').trim();
  expect(first).toBe(`This computer is ${name}.`);
  expect(rest).toEqual([
    `The name needs ${name.length + 1} characters, and the buffer has 1.`,
    // ERROR_BUFFER_OVERFLOW, which wine and Windows word differently.
    expect.stringMatching(/^Error 111: [A-Z][a-z ]+\.$/),
  ]);
});
