// What it costs an app to have a package: at start-up, in memory, and in the type checker.
import { symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  addsUnder,
  type Contender,
  compare,
  faster,
  type Row,
  scratch,
  selfTimed,
  wanted,
  wholeProcess,
  within,
} from '../harness.js';
import { stopwatch } from '../measure/clock.js';
import { install, program } from '../subject/generate.js';
import {
  CALLED,
  type Exports,
  eagerDeclarations,
  hollowExports,
  plainFunctions,
} from '../subject/openssl-by-hand.js';
import { peerModules } from '../subject/peers.js';

const OPENSSL = ['--pkg-config', 'openssl', 'openssl/ssl.h'];

function app(file: string, from: string): Contender {
  const source = `import { ${CALLED} } from '${from}';\nconsole.log(${CALLED}());`;
  return wholeProcess([process.execPath, program(file, source)], { result: (stdout) => stdout });
}

function typeCheck(name: string, source: string): Contender {
  const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    target: 'es2022',
    skipLibCheck: true,
    types: [],
  };
  const config = program(
    `${name}.json`,
    JSON.stringify({ compilerOptions, files: [program(`${name}.mts`, source)] }),
  );
  return wholeProcess([join(typescript, 'bin/tsc'), '-p', config]);
}

const SQLITE_ROW = 'import sqlite3 and run a query, inside the process';
const SAME_ROW = "import only the peer's functions and make one call";
const WHOLE_ROW = "import OpenSSL's package and make one call";
const TYPES_ROW = "tsc on an app that imports OpenSSL's package";

/** A new Node that times `source`, which must leave its answer in `result`. */
function timedInside(file: string, source: string): Contender {
  const report = "console.log(JSON.stringify({ value: elapsed(), unit: 'ms', result }));";
  return selfTimed([
    process.execPath,
    program(file, `const elapsed = (${stopwatch})();\n${source}\n${report}`),
  ]);
}

function sqlite(): Promise<Row[]> {
  install('c-sqlite3', ['sqlite3.h']);
  symlinkSync(join(peerModules('better-sqlite3'), 'better-sqlite3'), scratch('node_modules/better-sqlite3'));
  const ours = `
    const sqlite = await import('c-sqlite3');
    const { text } = await import('c-sqlite3/core');
    const [db, statement] = [[null], [null]];
    sqlite.sqlite3_open(':memory:', db);
    sqlite.sqlite3_prepare_v2(db[0], "SELECT 6 * 7, 'answer'", -1, statement, null);
    sqlite.sqlite3_step(statement[0]);
    const result = [sqlite.sqlite3_column_int(statement[0], 0), text(sqlite.sqlite3_column_text(statement[0], 1))];
    sqlite.sqlite3_finalize(statement[0]);
    sqlite.sqlite3_close(db[0]);`;
  const theirs = `
    const { default: Database } = await import('better-sqlite3');
    const db = new Database(':memory:');
    const result = db.prepare("SELECT 6 * 7, 'answer'").raw().get();
    db.close();`;
  return compare({
    work: SQLITE_ROW,
    ours: timedInside('query.mjs', ours),
    peers: [{ name: 'better-sqlite3 12', run: timedInside('peer-query.mjs', theirs), goal: within(1.5) }],
    rounds: 21,
  });
}

async function* openssl(): AsyncGenerator<Row> {
  install('c-openssl', OPENSSL);
  symlinkSync(dirname(fileURLToPath(import.meta.resolve('koffi'))), scratch('node_modules/koffi'));
  const all: Exports = await import(pathToFileURL(scratch('c-openssl/dist/index.js')).href);
  const functions = plainFunctions(all);
  install('c-functions', [...OPENSSL, ...functions.map(({ name }) => `--only=${name}`)]);
  program('eager.mjs', eagerDeclarations(functions));
  program('hollow.mjs', hollowExports(all));
  const eager = { name: 'eager koffi', run: app('theirs.mjs', './eager.mjs'), goal: faster() };
  yield* await compare({
    work: SAME_ROW,
    ours: app('same.mjs', 'c-functions'),
    peers: [eager],
    rounds: 21,
  });
  yield* await compare({
    work: WHOLE_ROW,
    ours: app('ours.mjs', 'c-openssl'),
    peers: [
      eager,
      { name: 'its exports, hollow', run: app('floor.mjs', './hollow.mjs') },
      {
        name: 'Node alone',
        run: wholeProcess([process.execPath, program('empty.mjs', '')]),
        differentWork: true,
      },
    ],
    rounds: 21,
  });
  const checked = await compare({
    work: TYPES_ROW,
    ours: typeCheck(
      'with',
      "import { SSL_CTX_new, TLS_method } from 'c-openssl';\nexport const context = SSL_CTX_new(TLS_method());",
    ),
    peers: [
      {
        name: 'the app without it',
        run: typeCheck('without', 'export const context = null;'),
        goal: addsUnder(1000),
      },
    ],
    rounds: 5,
  });
  yield* checked.slice(0, 1);
}

export default async function* (): AsyncGenerator<Row> {
  if (wanted(SQLITE_ROW)) yield* await sqlite();
  if (wanted(SAME_ROW, WHOLE_ROW, TYPES_ROW)) yield* openssl();
}
