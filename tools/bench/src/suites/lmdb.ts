import { mkdirSync } from 'node:fs';
import { compare, once, type Row, scratch, within } from '../harness.js';
import { load } from '../subject/generate.js';
import { requirePeer } from '../subject/peers.js';

const ENTRIES = 50_000;
const MAP_SIZE = 2 ** 28;

const keys = Array.from({ length: ENTRIES }, (_, i) => Buffer.from(`key ${String(i).padStart(8, '0')}`));
const values = keys.map((_, i) => Buffer.alloc(64, i));

/** Each works through all the entries, and returns a checksum. */
interface Store {
  put(): number;
  get(): number;
  view(): number;
}

const checksum = (value: Uint8Array): number => value.length + (value[63] as number);

async function throughPackage(): Promise<Store> {
  const [lmdb, { bytes, copyBytes }] = await load('c-lmdb', ['--pkg-config=lmdb', 'lmdb.h']);
  const { MDB_val, mdb_get, mdb_put } = lmdb;
  const check = (status: number): void => {
    if (status !== 0) throw new Error(lmdb.mdb_strerror(status));
  };
  const created = [null];
  check(lmdb.mdb_env_create(created));
  const [env] = created;
  mkdirSync(scratch('ours'));
  check(lmdb.mdb_env_set_mapsize(env, MAP_SIZE));
  check(lmdb.mdb_env_open(env, scratch('ours'), lmdb.MDB_NOSYNC, 0o644));

  const transact = (flags: number, work: (txn: unknown, dbi: unknown) => number): number => {
    const [txn, dbi] = [[null], [0]];
    check(lmdb.mdb_txn_begin(env, null, flags, txn));
    check(lmdb.mdb_dbi_open(txn[0], null, 0, dbi));
    const result = work(txn[0], dbi[0]);
    check(lmdb.mdb_txn_commit(txn[0]));
    return result;
  };
  const [key, value] = [MDB_val.alloc(), MDB_val.alloc()];
  return {
    put: () =>
      transact(0, (txn, dbi) => {
        for (let i = 0; i < ENTRIES; i++) {
          const name = keys[i] as Buffer;
          const data = values[i] as Buffer;
          key.mv_size = name.length;
          key.mv_data = name;
          value.mv_size = data.length;
          value.mv_data = data;
          check(mdb_put(txn, dbi, key, value, 0));
        }
        const stat = lmdb.MDB_stat.alloc();
        check(lmdb.mdb_stat(txn, dbi, stat));
        return stat.ms_entries;
      }),
    get: () =>
      transact(lmdb.MDB_RDONLY, (txn, dbi) => {
        let sum = 0;
        for (const name of keys) {
          key.mv_size = name.length;
          key.mv_data = name;
          check(mdb_get(txn, dbi, key, value));
          sum += checksum(copyBytes(value.mv_data, value.mv_size));
        }
        return sum;
      }),
    view: () =>
      transact(lmdb.MDB_RDONLY, (txn, dbi) => {
        let sum = 0;
        for (const name of keys) {
          key.mv_size = name.length;
          key.mv_data = name;
          check(mdb_get(txn, dbi, key, value));
          sum += checksum(bytes(value.mv_data, value.mv_size));
        }
        return sum;
      }),
  };
}

function throughPeer(): Store {
  const options = { encoding: 'binary', keyEncoding: 'binary', noSync: true, mapSize: MAP_SIZE };
  const db = requirePeer('lmdb').open(scratch('theirs'), options);
  return {
    put() {
      db.transactionSync(() => {
        for (let i = 0; i < ENTRIES; i++) db.putSync(keys[i], values[i]);
      });
      return db.getStats().entryCount;
    },
    get() {
      let sum = 0;
      for (const name of keys) sum += checksum(db.getBinary(name));
      return sum;
    },
    view() {
      let sum = 0;
      for (const name of keys) sum += checksum(db.getBinaryFast(name));
      return sum;
    },
  };
}

export default async function* (): AsyncGenerator<Row> {
  const [ours, theirs] = [await throughPackage(), throughPeer()];
  ours.put();
  theirs.put();
  for (const [work, step] of [
    ['LMDB: put', 'put'],
    ['LMDB: get a copy', 'get'],
    ['LMDB: get as a view', 'view'],
  ] as const) {
    yield* await compare({
      work,
      ours: once(ours[step], { per: ENTRIES }),
      peers: [{ name: 'lmdb', run: once(theirs[step], { per: ENTRIES }), goal: within(1.2) }],
      rounds: 13,
    });
  }
}
