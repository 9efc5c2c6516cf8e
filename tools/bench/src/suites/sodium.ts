import { compare, loop, type Row, within } from '../harness.js';
import { load } from '../subject/generate.js';
import { requirePeer } from '../subject/peers.js';

export default async function* (): AsyncGenerator<Row> {
  const sodium = requirePeer('sodium-native');
  const [{ crypto_generichash, sodium_init }] = await load('c-sodium', [
    '--pkg-config=libsodium',
    'sodium.h',
  ]);
  sodium_init();
  const message = Buffer.alloc(32, 'message');
  const hash = Buffer.alloc(32);

  const theirs = loop((n) => {
    hash.fill(0);
    for (let i = 0; i < n; i++) {
      message[0] = i;
      sodium.crypto_generichash(hash, message);
    }
    return hash.toString('hex');
  });
  yield* await compare({
    work: 'libsodium: hash 32 bytes',
    ours: loop((n) => {
      hash.fill(0);
      for (let i = 0; i < n; i++) {
        message[0] = i;
        crypto_generichash(hash, hash.length, message, message.length, null, 0);
      }
      return hash.toString('hex');
    }),
    peers: [{ name: 'sodium-native', run: theirs, goal: within(0.8) }],
    rounds: 21,
  });
}
