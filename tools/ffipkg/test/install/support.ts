import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { must, ROOT, scratch } from '../../../../test/support/harness.js';

/** The working tree as a fresh clone would have it. */
export function freshCheckout(folder = scratch()) {
  for (const path of must(ROOT, 'git', [
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  ]).split('\0')) {
    if (path && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(folder, path));
  }
  return folder;
}

export function commit(folder) {
  must(folder, 'git', ['init', '--quiet', '--initial-branch=main']);
  must(folder, 'git', ['add', '--all']);
  must(folder, 'git', [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '-qm',
    'Test',
  ]);
}

/** Prints 42. */
export const QUERY = `
  import { sqlite3_column_int, sqlite3_open, sqlite3_prepare_v2, sqlite3_step } from 'sqlite3';
  const [db, statement] = [[null], [null]];
  sqlite3_open(':memory:', db);
  sqlite3_prepare_v2(db[0], 'select 6 * 7', -1, statement, null);
  sqlite3_step(statement[0]);
  console.log(sqlite3_column_int(statement[0], 0));`;
