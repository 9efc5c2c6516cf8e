export function highestBit(bits: number): number {
  return 31 - Math.clz32(bits);
}

export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & ((0 - bits) | 0));
}

export function bitCount(bits: number): number {
  const pairs = (bits - ((bits >> 1) & 0x5555_5555)) | 0;
  const nibbles = (pairs & 0x3333_3333) + ((pairs >> 2) & 0x3333_3333);
  return Math.imul((nibbles + (nibbles >> 4)) & 0x0f0f_0f0f, 0x0101_0101) >> 24;
}

/** `left` for 0 and `right` for 1, with no branch: on unsorted values, half of them would be mispredicted. */
export function choose(left: number, right: number, bit: number): number {
  return left ^ ((left ^ right) & (0 - bit));
}

/**
 * A window has a bit for each of up to 32 items, the highest for the last. It is set if no item after it
 * in the window is less. This gives the leftmost minimum of the items `first` to `last`.
 */
export function minimumInWindow(window: number, first: number, last: number): number {
  return first + lowestBit(window >> (31 - (last - first)));
}
