import {
  SQLITE_ROW,
  SQLITE_TRANSIENT,
  SQLITE_UTF8,
  type sqlite3,
  sqlite3_bind_blob,
  sqlite3_bind_double,
  sqlite3_bind_text,
  sqlite3_column_blob,
  sqlite3_column_bytes,
  sqlite3_column_double,
  sqlite3_column_int64,
  sqlite3_column_text,
  sqlite3_create_function,
  sqlite3_exec,
  sqlite3_libversion,
  sqlite3_reset,
  sqlite3_result_text,
  sqlite3_step,
  sqlite3_value_double,
} from 'sqlite3';
import { sqlite3_step as stepOffThread } from 'sqlite3/async';
import { arrayAt, copyBytes, keep, text } from 'sqlite3/core';
import { check, open, prepare } from './database.js';
import { FRUIT } from './fruit.js';

function insertRows(db: sqlite3): void {
  check(db, sqlite3_exec(db, 'CREATE TABLE fruit (name TEXT, price REAL, colour BLOB)', null, null, null));
  using insert = prepare(db, 'INSERT INTO fruit VALUES (?, ?, ?)');
  for (const { name, price, colour } of FRUIT) {
    // SQLITE_TRANSIENT has SQLite copy the value. SQLITE_STATIC would need `keep`.
    check(db, sqlite3_bind_text(insert, 1, name, -1, SQLITE_TRANSIENT));
    check(db, sqlite3_bind_double(insert, 2, price));
    check(db, sqlite3_bind_blob(insert, 3, colour, colour.length, SQLITE_TRANSIENT));
    check(db, sqlite3_step(insert));
    sqlite3_reset(insert);
  }
}

function selectRows(db: sqlite3): void {
  using select = prepare(db, 'SELECT name, price, colour FROM fruit ORDER BY price');
  while (check(db, sqlite3_step(select)) === SQLITE_ROW) {
    const name = text(sqlite3_column_text(select, 0)) ?? 'NULL';
    const price = sqlite3_column_double(select, 1);
    const colour = copyBytes(sqlite3_column_blob(select, 2), sqlite3_column_bytes(select, 2));
    console.log(`  ${name.padEnd(8)}${price.toFixed(2)}  #${Buffer.from(colour).toString('hex')}`);
  }
}

/** A plain function is enough for a callback that C uses only during the call. */
function printQuery(db: sqlite3, sql: string): void {
  const code = sqlite3_exec(
    db,
    sql,
    (_, count, values, names) => {
      if (!values || !names) return 0;
      const cells = Array.from({ length: count }, (_, i) => `${text(names.get(i))} = ${text(values.get(i))}`);
      console.log(`  ${cells.join(', ')}`);
      return 0;
    },
    null,
    null,
  );
  check(db, code);
}

/** SQLite holds on to this callback, so it needs `keep`. */
function defineEuros(db: sqlite3): void {
  const format = new Intl.NumberFormat('en', { style: 'currency', currency: 'EUR' });
  const code = sqlite3_create_function(
    db,
    'euros',
    1,
    SQLITE_UTF8,
    null,
    keep((context, count, values) => {
      const [amount = null] = values ? arrayAt(values, count) : [];
      sqlite3_result_text(context, format.format(sqlite3_value_double(amount)), -1, SQLITE_TRANSIENT);
    }),
    null,
    null,
  );
  check(db, code);
}

async function sumOffThread(db: sqlite3): Promise<void> {
  using sum = prepare(
    db,
    'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1000000) SELECT sum(i) FROM n',
  );
  const step = stepOffThread(sum);
  console.log('  the main thread is free meanwhile');
  check(db, await step);
  console.log(`  1 + 2 + … + 1000000 = ${sqlite3_column_int64(sum, 0)}`);
}

using db = open(':memory:');
console.log(`SQLite ${sqlite3_libversion()}, called from TypeScript`);

console.log('\nRows from a prepared statement:');
insertRows(db);
selectRows(db);

console.log('\nRows through a callback:');
printQuery(db, 'SELECT count(*) AS kinds, max(price) AS dearest FROM fruit');

console.log('\nA SQL function written in TypeScript:');
defineEuros(db);
printQuery(db, 'SELECT euros(1000 * sum(price)) AS total FROM fruit');

console.log('\nA long query on another thread:');
await sumOffThread(db);

console.log('\nWhat SQLite says of a mistake:');
try {
  printQuery(db, 'SELECT * FROM vegetables');
} catch (error) {
  console.log(`  ${error}`);
}
