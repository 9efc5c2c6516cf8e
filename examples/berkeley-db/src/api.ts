import { BTREE, CREATE, Db, Dbt, NEXT, RDONLY } from 'berkeley-db/api';
import { text } from 'berkeley-db/core';

const toEntry = (data: string): Dbt => Dbt.alloc({ data, size: Buffer.byteLength(data) });
const fromEntry = ({ data, size }: Dbt): string => text(data, size) ?? '';

function write(db: Db): void {
  const get = (key: string, value = Dbt.alloc()): string =>
    db.get(null, toEntry(key), value, 0) === 0 ? fromEntry(value) : 'gone';
  const colours = { plum: 'purple', apple: 'red', lime: 'green', açaí: 'violet' };
  for (const [key, value] of Object.entries(colours)) db.put(null, toEntry(key), toEntry(value), 0);
  console.log(`lime is ${get('lime')}`);
  db.del(null, toEntry('lime'), 0);
  console.log(`lime is ${get('lime')}`);
}

function read(db: Db): void {
  using cursor = db.cursor(null, 0);
  const [key, value] = [Dbt.alloc(), Dbt.alloc()];
  while (cursor.get(key, value, NEXT) === 0) console.log(`${fromEntry(key)}: ${fromEntry(value)}`);
}

const [command, file] = process.argv.slice(2);
if ((command === 'write' || command === 'read') && file) {
  using db = Db.create(null, 0);
  db.open(null, file, null, BTREE, command === 'write' ? CREATE : RDONLY, 0o644);
  (command === 'write' ? write : read)(db);
} else {
  console.error('Usage: api.js write|read <file>');
  process.exitCode = 2;
}
