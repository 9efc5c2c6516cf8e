// The law of the C++ fast path: whatever the arguments, it does what the general path does. The same calls are
// made in two processes, and one of them may not generate code, so it has only the general path.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project } from '../support/packages.js';

const app = project();
cpSync(join(import.meta.dirname, 'fast-path'), app.folder, { recursive: true });
await app.generate('probe', ['probe.hpp']);

function observe(...flags) {
  const { status, stdout, stderr } = app.script("import './observe.js';", flags);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

const PATHS = { fast: observe(), general: observe('--disallow-code-generation-from-strings') };

test('the two processes take different paths', () => {
  const { fast, general } = PATHS;
  const kinds = ['scalar', 'text', 'object', 'method', 'converted', 'fields', 'inConversion'];
  const all = (value) => Object.fromEntries(kinds.map((kind) => [kind, value]));
  expect(fast.throughGeneratedCode).toEqual(all(true));
  expect(general.throughGeneratedCode).toEqual(all(false));
});

test('random calls give the same results, errors, errno and effects', () => {
  const { fast, general } = PATHS;
  expect(fast.calls.filter((line) => !line.includes('Error: ')).length).toBeGreaterThan(1000);
  expect(fast.calls.filter((line) => line.includes('Error: ')).length).toBeGreaterThan(500);
  expect(fast.calls.length).toBe(general.calls.length);
  for (const [index, line] of fast.calls.entries()) expect(line).toBe(general.calls[index]);
});

test('a nested call does not fall to the const overload', () => {
  expect([PATHS.fast.nestedTwin, PATHS.general.nestedTwin]).toEqual([1, 1]);
});

test('an argument that throws when it is read does not close the fast path', () => {
  expect([PATHS.fast.isSlowAfterThrow, PATHS.general.isSlowAfterThrow]).toEqual([false, true]);
});

test.each(Object.keys(PATHS))('the %s path reads back what a call writes through a proxy', (path) => {
  expect(PATHS[path].throughProxy).toEqual([7, [1, 7]]);
});

test.each(Object.keys(PATHS))('the %s path hands errno over, in and out', (path) => {
  expect(PATHS[path].errno).toEqual({ function: [11, 12], method: [12, 13], afterThrow: 14 });
});

test.each(Object.keys(PATHS))('the %s path destroys nothing that the call is using', (path) => {
  // How many boxes there were at the end of the call, and how many after it.
  expect(PATHS[path].disposedInCall).toEqual({
    reference: [1, 0],
    pointer: [1, 0],
    second: [2, 0],
    this: [1, 0],
    thisAndArgument: [2, 0],
    derived: [1, 0],
    member: [1, 0],
    memberAsThis: [1, 0],
    behindProxy: [2, 0],
    inConversion: [1, 0],
    thenThrows: ['CppException', 0],
    callbackThrows: ['SyntaxError', 0],
    stackRunsOut: ['RangeError', 0],
  });
});
