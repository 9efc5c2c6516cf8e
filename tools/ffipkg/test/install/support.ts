import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { evaluate, must, ROOT, scratch } from '../../../../test/support/harness.js';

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

export const APP = { 'package.json': { private: true } };

export function pack(folder, manager = 'npm') {
  const destination = scratch();
  must(folder, manager, ['pack', '--pack-destination', destination]);
  return join(destination, readdirSync(destination)[0]);
}

/** Generates the package, installs its tarball where nothing else is left, and queries. */
export function queryThrough(command, manager = 'npm') {
  const cwd = scratch();
  must(cwd, command, ['-p', 'sqlite3', 'sqlite3.h']);
  const tarball = pack(join(cwd, 'sqlite3'), manager);
  rmSync(cwd, { recursive: true });
  const app = scratch(APP);
  must(app, manager, ['add', '--prefer-offline', '--ignore-scripts', tarball]);
  return evaluate(app, QUERY);
}
