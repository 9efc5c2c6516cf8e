// A class may read `char` as Latin-1, or by the locale. So text beyond ASCII prefers an overload that is sure to get it whole.
import type { OverloadTraits } from '../../abi/descriptors.js';
import { asStated, type Codec, NO_MATCH } from '../codecs/codec.js';

/** Both lie below the rank of any narrow text. Wide characters come second, since a class may take them for UTF-16. */
const [AS_UTF8, AS_WIDE] = [-8, -4];

export const isBeyondAscii = (value: unknown): boolean =>
  typeof value === 'string' && Buffer.byteLength(value) !== value.length;

/** A number after the text may be its length or its encoding, which would not hold for other characters. */
const mayDescribe = (value: unknown): boolean =>
  typeof value === 'number' || typeof value === 'bigint' || asStated(value) !== undefined;

/** The rank of an argument, given that of its codec. */
export function rankText(
  rank: number,
  codec: Codec,
  traits: OverloadTraits,
  args: readonly unknown[],
  index: number,
): number {
  if (traits.utf8) return isBeyondAscii(args[index]) ? AS_UTF8 + rank : NO_MATCH;
  if (rank === NO_MATCH || !traits.unicode?.includes(index) || !isBeyondAscii(args[index])) return rank;
  if (args.slice(index + 1).some(mayDescribe)) return rank;
  return codec.takesObject ? AS_UTF8 : AS_WIDE + Math.min(rank, 3);
}
