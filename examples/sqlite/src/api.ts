import { libversion, ROW, Sqlite3, UTF8, Value } from 'sqlite3/api';
import { arrayAt, copyBytes } from 'sqlite3/core';
import { FRUIT } from './fruit.js';

function insertRows(db: Sqlite3): void {
  db.exec('CREATE TABLE fruit (name TEXT, price REAL, colour BLOB)', null);
  using insert = db.prepare('INSERT INTO fruit VALUES (?, ?, ?)');
  for (const { name, price, colour } of FRUIT) {
    insert.bindText(1, name);
    insert.bindDouble(2, price);
    insert.bindBlob(3, colour);
    insert.step();
    insert.reset();
  }
}

function selectRows(db: Sqlite3): void {
  using select = db.prepare('SELECT name, price, colour FROM fruit ORDER BY price');
  while (select.step() === ROW) {
    const colour = Buffer.from(copyBytes(select.columnBlob(2), select.columnBytes(2))).toString('hex');
    console.log(`  ${select.columnText(0)?.padEnd(8)}${select.columnDouble(1).toFixed(2)}  #${colour}`);
  }
}

function printQuery(db: Sqlite3, sql: string): void {
  using query = db.prepare(sql);
  while (query.step() === ROW) {
    const cells = Array.from(
      { length: query.columnCount() },
      (_, i) => `${query.columnName(i)} = ${query.columnText(i)}`,
    );
    console.log(`  ${cells.join(', ')}`);
  }
}

/** The closure lasts as long as the database does. */
function defineEuros(db: Sqlite3): void {
  const format = new Intl.NumberFormat('en', { style: 'currency', currency: 'EUR' });
  db.createFunction(
    'euros',
    1,
    UTF8,
    null,
    (context, count, values) => {
      const [amount = null] = values ? arrayAt(values, count) : [];
      context?.resultText(format.format(Value.from(amount)?.double() ?? 0));
    },
    null,
    null,
  );
}

async function sumOffThread(db: Sqlite3): Promise<void> {
  using sum = db.prepare(
    'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1000000) SELECT sum(i) FROM n',
  );
  const step = sum.async.step();
  console.log('  the main thread is free meanwhile');
  await step;
  console.log(`  1 + 2 + … + 1000000 = ${sum.columnInt64(0)}`);
}

using db = Sqlite3.open(':memory:');
console.log(`SQLite ${libversion()}, called from TypeScript`);

console.log('\nRows from prepared statements:');
insertRows(db);
selectRows(db);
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
