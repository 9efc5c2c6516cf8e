// Runs on Bun or Deno. Compares a scalar call with that runtime's own FFI, and prints the rows as JSON.
import { add } from 'bench-subject';
import { compare, loop, within } from './harness.js';
import type { Untyped } from './subject/generate.js';

const [work = '', library] = process.argv.slice(2);
const { Deno } = globalThis as Untyped;
const { symbols } = Deno
  ? Deno.dlopen(library, { add: { parameters: ['i32', 'i32'], result: 'i32' } })
  : (await import('bun:ffi' as string)).dlopen(library, { add: { args: ['i32', 'i32'], returns: 'i32' } });
const theirAdd = symbols.add;

const theirs = loop((n) => {
  let sum = 0;
  for (let i = 0; i < n; i++) sum = theirAdd(sum & 0xffff, i & 7);
  return sum;
});
const rows = await compare({
  work,
  ours: loop((n) => {
    let sum = 0;
    for (let i = 0; i < n; i++) sum = add(sum & 0xffff, i & 7);
    return sum;
  }),
  peers: [{ name: Deno ? 'Deno.dlopen' : 'bun:ffi', run: theirs, goal: within(3) }],
  rounds: 21,
});
console.log(JSON.stringify(rows));
