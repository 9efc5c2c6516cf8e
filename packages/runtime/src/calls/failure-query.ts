// A library may keep its last failure for each thread, and a thread of the pool goes on to another call at once. So the
// helper asks for the message itself, right after a call that failed. This is what it needs to know.
import type { FailureRule } from '../abi/descriptors.js';
import { BINDING } from '../abi/keys.js';
import { allocate } from '../memory/heap.js';
import type { Region } from '../memory/region.js';
import type { Signature } from './signature.js';

type Range = readonly [first: bigint, last: bigint];

const [LEAST, GREATEST] = [-(2n ** 63n), 2n ** 63n - 1n];

function successes({ when }: FailureRule, bits: number): Range[] {
  if (when === 'negative') return [[0n, GREATEST]];
  if (when === 'nonzero') return [[0n, 0n]];
  if (typeof when === 'string')
    return [
      [LEAST, -1n],
      [1n, GREATEST],
    ];
  return when.unless.map((value) => BigInt.asIntN(bits, BigInt(value))).map((value) => [value, value]);
}

function writeQuery({ result, options: { throws, bridge } }: Signature): Region | undefined {
  const [describe, subject] = throws?.message ?? [];
  const binding = (describe as { [BINDING]?: { address: number; signature: Signature } } | undefined)?.[
    BINDING
  ];
  if (!throws || bridge || subject !== null || binding?.signature.result.pointee?.size !== 1)
    return undefined;
  // Text that must be freed is only read where that can be done.
  if (binding.signature.result.rules.free) return undefined;
  const bits = result.type.size * 8;
  const ranges = successes(throws, bits);
  const words = [binding.address, 64 - bits, ranges.length, ...ranges.flat()];
  const query = allocate(words.length * 8, 8);
  for (const [index, word] of words.entries())
    query.view.setBigInt64(query.start + index * 8, BigInt(word), true);
  return query;
}

const queries = new WeakMap<Signature, Region | undefined>();

/** The address of the helper's `FailureQuery`; 0 unless the message comes from a function that takes nothing. */
export function failureQueryOf(signature: Signature): number {
  if (!signature.options.throws) return 0;
  if (!queries.has(signature)) queries.set(signature, writeQuery(signature));
  const query = queries.get(signature);
  return query ? Number(query.addressOf(query.start)) : 0;
}
