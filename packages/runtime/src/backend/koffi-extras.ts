// koffi never frees a function type, so one for each list of extra arguments would leak where the lists come from
// data. Where extra arguments travel as declared ones do, only the register or stack word that each lands in
// matters. So they are sorted by that, which leaves a few hundred types at most.
import { MOST_PARAMETERS } from './limits.js';
import type { Native } from './signature.js';

const [WORD_REGISTERS, FLOAT_REGISTERS] =
  process.arch === 'ia32' ? [0, 0] : [process.arch === 'x64' ? 6 : 8, 8];
const STACK_WORD = process.arch === 'ia32' ? 4 : 8;

const staging = new DataView(new ArrayBuffer(8 * MOST_PARAMETERS + 8));

const isFloat = (type: Native): boolean => type === 'float' || type === 'double';

interface Sorted {
  readonly types: readonly Native[];
  /** Gives the values for those types. */
  arrange(values: readonly unknown[]): unknown[];
}

/** Other extra arguments, which put the same bits in the same places. */
export function sortExtras(parameters: readonly Native[], extras: readonly Native[]): Sorted {
  const freeFloats = FLOAT_REGISTERS - parameters.filter(isFloat).length;
  const freeWords = WORD_REGISTERS - parameters.filter((type) => !isFloat(type)).length;
  const [words, floats, stacked]: [number[], number[], number[]] = [[], [], []];
  for (const [index, type] of extras.entries()) {
    const [registers, free] = isFloat(type) ? [floats, freeFloats] : [words, freeWords];
    (registers.length < free ? registers : stacked).push(index);
  }
  // The values are written side by side in their new order, and read back eight bytes at a time.
  let size = 0;
  const positions = [...words, ...floats, ...stacked].map((index) => {
    const [type, offset] = [extras[index] as Native, size];
    size += type.endsWith('32') ? STACK_WORD : 8;
    return { index, type, offset };
  });
  // While a register for words is free, only doubles can have gone to the stack, and a word would not.
  const floatsEnd = words.length < freeWords ? extras.length : words.length + floats.length;
  const types = Array.from({ length: Math.ceil(size / 8) }, (_, slot) =>
    slot >= words.length && slot < floatsEnd ? 'double' : 'int64',
  );
  const arrange = (values: readonly unknown[]): unknown[] => {
    for (const { index, type, offset } of positions) {
      if (isFloat(type)) staging.setFloat64(offset, values[index] as number, true);
      else staging.setBigInt64(offset, BigInt(values[index] as number), true);
    }
    return types.map((type, slot) =>
      type === 'double' ? staging.getFloat64(8 * slot, true) : staging.getBigInt64(8 * slot, true),
    );
  };
  return { types, arrange };
}
