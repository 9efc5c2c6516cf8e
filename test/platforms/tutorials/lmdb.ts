import { Env, NOSUBDIR, RDONLY, Txn, Val } from 'lmdb/api';
import { text } from 'lmdb/core';

const val = (data: string) => Val.alloc({ mv_data: data, mv_size: Buffer.byteLength(data) });
using env = Env.create();
env.open('tutorial.mdb', NOSUBDIR, 0o644);
const writing = Txn.begin(env, null, 0);
const dbi = writing.dbiOpen(null, 0);
writing.put(dbi, val('plum'), val('purple'), 0);
writing.commit();
using reading = Txn.begin(env, null, RDONLY);
const { mv_data, mv_size } = reading.get(dbi, val('plum'));
console.log(text(mv_data, mv_size), reading.stat(dbi).ms_entries);
try {
  reading.get(dbi, val('lime'));
} catch (error) {
  console.log(String(error));
}
