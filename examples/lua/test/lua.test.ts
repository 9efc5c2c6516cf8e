import { expect, test } from 'vitest';
import { linesFrom } from '../../../test/support/examples.js';

test("TypeScript's functions check their arguments, raise errors and yield", async () => {
  const script = `say(add(2, 40))
    say(pcall(add, 1, "two"))
    say(pcall(hostname, "no url"))
    say(pcall(sleep, 5))
    local failures = 0
    for _ = 1, 5000 do if not pcall(add, {}) then failures = failures + 1 end end
    say(failures, hostname("https://example.org/"))`;
  expect(await linesFrom('lua', [script])).toEqual([
    '42',
    "false bad argument #2 to 'add' (number expected, got string)",
    'false TypeError: Invalid URL',
    'true 5',
    '5000 example.org',
  ]);
});

test("a script's error is an exception", async () => {
  expect(await linesFrom('lua', ['sleep(1) error("no luck", 0)'])).toEqual(['caught in TypeScript: no luck']);
});
