import { sqlite3_memory_used, sqlite3_step } from 'sqlite3';
import { dispose } from 'sqlite3/core';
import { expect, test } from 'vitest';
import { linesFrom } from '../../../test/support/examples.js';
import { open, prepare } from '../dist/database.js';

test.each([
  ['sqlite', 'no such table: vegetables (code 1)'],
  ['sqlite/api', 'sqlite3_prepare_v2() failed with 1: no such table: vegetables'],
])('%s prints the results of its queries', async (program, message) => {
  const [title, ...lines] = await linesFrom(program);
  expect(title).toMatch(/^SQLite 3\.\d+\.\d+,/);
  expect(lines.filter((line) => line.startsWith('  ')).map((line) => line.trim())).toEqual([
    'banana  0.25  #ffe135',
    'apple   0.50  #d02020',
    'açaí    3.25  #4b0082',
    'kinds = 3, dearest = 3.25',
    'total = €4,000.00',
    'the main thread is free meanwhile',
    '1 + 2 + … + 1000000 = 500000500000',
    `Error: ${message}`,
  ]);
});

test('closing a database finalizes its statements first', () => {
  const before = sqlite3_memory_used();
  const db = open(':memory:');
  const statement = prepare(db, 'SELECT 1');
  expect(sqlite3_memory_used()).toBeGreaterThan(before);
  dispose(db);
  expect(sqlite3_memory_used()).toBe(before);
  expect(() => sqlite3_step(statement)).toThrow(/sqlite3_step/);
});
