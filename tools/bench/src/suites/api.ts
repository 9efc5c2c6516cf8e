// `/api` beside the wrapper that a user would write on the root, with the same checks.
import { mkdirSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { compare, loop, peerFile, type Row, scratch, within } from '../harness.js';
import { load, type Untyped } from '../subject/generate.js';

const BYTES = Buffer.alloc(64, 7);

type Loop = (iterations: number) => number;

function wrapByHand(root: Untyped, { own }: Untyped): Untyped {
  const { kv_store_first, kv_store_free, kv_store_open, kv_store_put, kv_store_size, kv_strerror } = root;
  const check = (code: number): void => {
    if (code !== 0) throw new Error(kv_strerror(code));
  };
  return {
    open(path: string) {
      const out = [null];
      check(kv_store_open(out, path));
      return own(out[0], kv_store_free);
    },
    put: (store: unknown, data: Uint8Array) => check(kv_store_put(store, data, data.length)),
    size(store: unknown) {
      const out = [0];
      check(kv_store_size(store, out));
      return out[0];
    },
    first(store: unknown) {
      const entry = kv_store_first(store);
      if (entry === null) throw new Error('no entry');
      return entry;
    },
  };
}

export default async function* (): AsyncGenerator<Row> {
  const recipe = {
    formatVersion: 2,
    name: 'c-store',
    headers: [peerFile('store.h')],
    api: [peerFile('store.rules.json')],
  };
  mkdirSync(scratch('c-store'), { recursive: true });
  writeFileSync(scratch('c-store/ffipkg.json'), JSON.stringify(recipe));
  const [root, core] = await load('c-store', []);
  const { Store } = await import(pathToFileURL(scratch('c-store/dist/api.js')).href);
  const { kv_entry_value, kv_store_is_empty } = root;
  const { open, put, size, first } = wrapByHand(root, core);
  const [ours, theirs] = [Store.open('a'), open('a')];

  const cases: [work: string, ours: Loop, byHand: Loop][] = [
    [
      '/api: a predicate',
      (n) => {
        let sum = 0;
        for (let i = 0; i < n; i++) if (ours.isEmpty()) sum++;
        return sum;
      },
      (n) => {
        let sum = 0;
        for (let i = 0; i < n; i++) if (kv_store_is_empty(theirs) !== 0) sum++;
        return sum;
      },
    ],
    [
      '/api: a buffer and a status',
      (n) => {
        for (let i = 0; i < n; i++) ours.put(BYTES);
        return ours.size();
      },
      (n) => {
        for (let i = 0; i < n; i++) put(theirs, BYTES);
        return size(theirs);
      },
    ],
    [
      '/api: an out-parameter',
      (n) => {
        let sum = 0;
        for (let i = 0; i < n; i++) sum = (sum + ours.size()) | 0;
        return sum;
      },
      (n) => {
        let sum = 0;
        for (let i = 0; i < n; i++) sum = (sum + size(theirs)) | 0;
        return sum;
      },
    ],
    [
      '/api: borrow a handle and use it',
      (n) => {
        let sum = 0;
        for (let i = 0; i < n; i++) sum = (sum + ours.first().value()) | 0;
        return sum;
      },
      (n) => {
        let sum = 0;
        for (let i = 0; i < n; i++) sum = (sum + kv_entry_value(first(theirs))) | 0;
        return sum;
      },
    ],
    [
      '/api: open and dispose',
      (n) => {
        for (let i = 0; i < n; i++) Store.open('a')[Symbol.dispose]();
        return n;
      },
      (n) => {
        for (let i = 0; i < n; i++) open('a')[Symbol.dispose]();
        return n;
      },
    ],
  ];
  for (const [work, run, byHand] of cases) {
    const peers = [{ name: 'the root, checked by hand', run: loop(byHand), goal: within(1.2) }];
    yield* await compare({ work, ours: loop(run), peers, rounds: 21 });
  }
}
