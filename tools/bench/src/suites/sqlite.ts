import * as sqlite from 'sqlite3';
import { type Out, text } from 'sqlite3/core';
import { compare, faster, once, type Row } from '../harness.js';
import { requirePeer } from '../subject/peers.js';

const ROWS = 50_000;
const CREATE = 'CREATE TABLE item (id INTEGER PRIMARY KEY, name TEXT, price REAL)';
const CLEAR = 'DELETE FROM item';
const INSERT = 'INSERT INTO item VALUES (?, ?, ?)';
const SCAN = 'SELECT id, name, price FROM item';
const GET = `${SCAN} WHERE id = ?`;

interface Item {
  id: number;
  name: string | null;
  price: number;
}

/** Each works through all the rows, and returns a checksum. */
interface Table {
  insert(): number;
  get(): number;
  scan(): number;
}

const items = Array.from({ length: ROWS }, (_, id) => ({ id, name: `item number ${id}`, price: id / 4 }));

const checksum = ({ id, name, price }: Item): number => id + (name?.length ?? 0) + price;
const total = (rows: readonly Item[]): number => rows.reduce((sum, row) => sum + checksum(row), 0);

function throughPackage(): Table {
  const out: Out<sqlite.sqlite3> = [null];
  // The peer's SQLite is built without the mutex of each connection.
  sqlite.sqlite3_open_v2(':memory:', out, sqlite.SQLITE_OPEN_READWRITE | sqlite.SQLITE_OPEN_NOMUTEX, null);
  const [db] = out;
  const exec = (sql: string): number => sqlite.sqlite3_exec(db, sql, null, null, null);
  const prepare = (sql: string): sqlite.sqlite3_stmt | null => {
    const statement: Out<sqlite.sqlite3_stmt> = [null];
    sqlite.sqlite3_prepare_v2(db, sql, -1, statement, null);
    return statement[0];
  };
  const read = (statement: sqlite.sqlite3_stmt | null): Item => ({
    id: sqlite.sqlite3_column_int(statement, 0),
    name: text(sqlite.sqlite3_column_text(statement, 1)),
    price: sqlite.sqlite3_column_double(statement, 2),
  });
  exec(CREATE);
  const [insert, get, scan] = [prepare(INSERT), prepare(GET), prepare(SCAN)];
  return {
    insert() {
      let inserted = 0;
      exec(`${CLEAR}; BEGIN`);
      for (const { id, name, price } of items) {
        sqlite.sqlite3_bind_int(insert, 1, id);
        sqlite.sqlite3_bind_text(insert, 2, name, -1, sqlite.SQLITE_TRANSIENT);
        sqlite.sqlite3_bind_double(insert, 3, price);
        if (sqlite.sqlite3_step(insert) === sqlite.SQLITE_DONE) inserted++;
        sqlite.sqlite3_reset(insert);
      }
      exec('COMMIT');
      return inserted;
    },
    get() {
      let sum = 0;
      for (let id = 0; id < ROWS; id++) {
        sqlite.sqlite3_bind_int(get, 1, id);
        if (sqlite.sqlite3_step(get) === sqlite.SQLITE_ROW) sum += checksum(read(get));
        sqlite.sqlite3_reset(get);
      }
      return sum;
    },
    scan() {
      const rows: Item[] = [];
      while (sqlite.sqlite3_step(scan) === sqlite.SQLITE_ROW) rows.push(read(scan));
      sqlite.sqlite3_reset(scan);
      return total(rows);
    },
  };
}

function throughPeer(): Table {
  const Database = requirePeer('better-sqlite3');
  const db = new Database(':memory:');
  db.exec(CREATE);
  const [insert, get, scan] = [db.prepare(INSERT), db.prepare(GET), db.prepare(SCAN)];
  const insertAll = db.transaction(() => {
    let inserted = 0;
    for (const { id, name, price } of items) inserted += insert.run(id, name, price).changes;
    return inserted;
  });
  return {
    insert() {
      db.exec(CLEAR);
      return insertAll();
    },
    get() {
      let sum = 0;
      for (let id = 0; id < ROWS; id++) sum += checksum(get.get(id));
      return sum;
    },
    scan: () => total(scan.all()),
  };
}

export default async function* (): AsyncGenerator<Row> {
  const [ours, theirs] = [throughPackage(), throughPeer()];
  ours.insert();
  theirs.insert();
  for (const [work, step] of [
    ['SQLite: insert a row', 'insert'],
    ['SQLite: get by key', 'get'],
    ['SQLite: scan, each row', 'scan'],
  ] as const) {
    yield* await compare({
      work,
      ours: once(ours[step], { per: ROWS }),
      peers: [{ name: 'better-sqlite3 12', run: once(theirs[step], { per: ROWS }), goal: faster() }],
      rounds: 13,
    });
  }
}
