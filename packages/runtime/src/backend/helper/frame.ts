// The memory through which arguments and results pass, and where each calling convention wants them in it.
// The layout is that of `Frame` in the helper's helper.h.
import type { Native, NativeSignature } from '../signature.js';

const TARGET = 0;
const RESULT_WORD = 16;
const RESULT_FLOAT = 24;
const WORDS = 32;
const FLOATS = 96;
const STACK = 160;

/** The fields of 32 bits, as indexes of `int32`. */
export const Field = {
  stackWords: 2,
  status: 3,
  id: 168,
  errno: 169,
  jumpValue: 172,
  returnsText: 173,
  valueCount: 174,
  values: 175,
  needsCatchPoint: 183,
  callingJob: 184,
} as const;

export const Status = {
  answered: -1,
  returned: 0,
  unwound: 1,
  jumped: 2,
  jumpedToDeadBuffer: 3,
  outOfStack: 4,
  outOfStackInC: 5,
  onFiber: 6,
} as const;

/** Added to the number of the word that gets a value's address. */
export const VALUE_IS_TEXT = 0x100;
export const VALUE_IS_ARRAY = 0x200;

const ARRAYS = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float: Float32Array,
  double: Float64Array,
} as const;

type Lane = keyof typeof ARRAYS;
export type Views = { readonly [Name in Lane]: InstanceType<(typeof ARRAYS)[Name]> };

export function viewsOf(buffer: ArrayBuffer): Views {
  const entries = Object.entries(ARRAYS).map(([name, Kind]) => [name, new Kind(buffer)]);
  return Object.fromEntries(entries) as Views;
}

/** Where a value lies in the frame. */
export interface Position {
  readonly type: Native;
  readonly offset: number;
  /** It has only its own size there. Anywhere else, a small integer is widened to 32 bits. */
  readonly isPacked?: boolean;
}

export const TARGET_POSITION: Position = { type: 'int64', offset: TARGET };
export const TEXT_RESULT: Position = { type: 'int64', offset: RESULT_WORD };
export const JUMP_BUFFER: Position = { type: 'int64', offset: 680 };

export const takesValue = (type: Native): boolean => type === 'str' || type === 'void *';
const isFloat = (type: Native): boolean => type === 'float' || type === 'double';
const laneOf = (type: Native): Lane =>
  type === 'bool' ? 'uint8' : takesValue(type) ? 'int64' : (type as Lane);
const sizeOf = (type: Native): number => ARRAYS[laneOf(type)].BYTES_PER_ELEMENT;

export function isKnown({ result, parameters, extras = [] }: NativeSignature): boolean {
  const fits = (type: Native): boolean => laneOf(type) in ARRAYS;
  return (result === 'void' || fits(result)) && parameters.every(fits) && extras.every(fits);
}

export type Abi = 'sysv' | 'win64' | 'aapcs' | 'apple';

const isX64 = process.arch === 'x64';
const HOST_ABI: Abi =
  process.platform === 'win32' ? 'win64' : isX64 ? 'sysv' : process.platform === 'darwin' ? 'apple' : 'aapcs';
const WORD_REGISTERS = { sysv: 6, win64: 4, aapcs: 8, apple: 8 };

export interface Placement {
  readonly positions: readonly Position[];
  readonly result: Position;
  /** How many of each the arguments use. */
  readonly words: number;
  readonly floats: number;
  readonly stackWords: number;
}

export function place(
  { result, parameters, extras = [] }: NativeSignature,
  isCallback: boolean,
  abi: Abi = HOST_ABI,
): Placement {
  let [words, floats, stack] = [0, 0, 0];
  const positions = [...parameters, ...extras].map((type, index): Position => {
    const isExtra = index >= parameters.length;
    if (abi === 'win64') {
      // An argument has one number for both kinds of register. For a call, the helper fills both from `words`.
      if (words < 4) return { type, offset: (isCallback && isFloat(type) ? FLOATS : WORDS) + 8 * words++ };
    } else if (!(abi === 'apple' && isExtra)) {
      if (isFloat(type) && floats < 8) return { type, offset: FLOATS + 8 * floats++ };
      if (!isFloat(type) && words < WORD_REGISTERS[abi]) return { type, offset: WORDS + 8 * words++ };
    }
    const isPacked = abi === 'apple' && !isExtra;
    const size = isPacked ? sizeOf(type) : 8;
    stack = Math.ceil(stack / size) * size + size;
    return { type, offset: STACK + stack - size, isPacked };
  });
  const offset = isFloat(result) ? RESULT_FLOAT : RESULT_WORD;
  return { positions, result: { type: result, offset }, words, floats, stackWords: Math.ceil(stack / 8) };
}

const WORD = 2 ** 32;
/** An integer whose high half is smaller than this is safe as a number. */
const SAFE_HIGH = 2 ** 21;

function laneToStore({ type, isPacked }: Position): Lane {
  return sizeOf(type) < 4 && !isPacked ? 'int32' : laneOf(type);
}

export function store(views: Views, position: Position, value: unknown): void {
  const [lane, { offset }] = [laneToStore(position), position];
  if (lane !== 'int64' && lane !== 'uint64') views[lane][offset / sizeOf(lane)] = value as number;
  else if (typeof value === 'bigint') views.int64[offset / 8] = value;
  else {
    views.int32[offset / 4] = value as number;
    views.int32[offset / 4 + 1] = Math.floor((value as number) / WORD);
  }
}

/** The same as a statement, for code that has each view under its own name. */
export function storeSource(position: Position, value: string): string {
  const [lane, { offset }] = [laneToStore(position), position];
  if (lane !== 'int64' && lane !== 'uint64') return `${lane}[${offset / sizeOf(lane)}] = ${value};`;
  return `if (typeof ${value} === 'bigint') int64[${offset / 8}] = ${value};
    else { int32[${offset / 4}] = ${value}; int32[${offset / 4 + 1}] = Math.floor(${value} * ${1 / WORD}); }`;
}

export function load(views: Views, { type, offset }: Position): unknown {
  if (type === 'void') return undefined;
  const value = views[laneOf(type)][offset / sizeOf(type)];
  if (type === 'bool') return value !== 0;
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** The same as an expression, which may set the variable `high`. */
export function loadSource({ type, offset }: Position): string {
  if (type === 'void') return 'undefined';
  const lane = laneOf(type);
  const whole = `${lane}[${offset / sizeOf(type)}]`;
  if (type === 'bool') return `${whole} !== 0`;
  if (lane !== 'int64' && lane !== 'uint64') return whole;
  const lowest = lane === 'int64' ? -SAFE_HIGH : 0;
  return `((high = int32[${offset / 4 + 1}]) < ${SAFE_HIGH} && high >= ${lowest} ? high * ${WORD} + uint32[${offset / 4}] : ${whole})`;
}
