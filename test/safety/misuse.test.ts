import { test } from 'vitest';
import { expectAllToHold, NODE, RUN } from './mistakes.js';

test('each mistake gives the right value or a clear error', () => expectAllToHold([...NODE, ...RUN]));

test('the same where code cannot be generated', () =>
  expectAllToHold([...NODE, '--disallow-code-generation-from-strings', ...RUN]));

test('the same without the helper', () => expectAllToHold(['env', 'FFIPKG_HELPER=0', ...NODE, ...RUN]));

test("the same where C's memory cannot be viewed", () => expectAllToHold([...NODE, ...RUN, 'no views']));
