// C's arithmetic, for the macros that only compute with numbers. Such a macro has no types of its own: each
// operator takes them from its operands, so an expression is compiled once for each list of argument types.

/** A parameter's name, a number, or an operator or a type's name with its operands. */
export type Expression = string | number | bigint | readonly [string, ...Expression[]];

/** A 64-bit integer is always a bigint here, and nothing else is. */
export type Value = number | bigint;

export interface NumberType {
  /** Of two operands, the one with the higher rank gives the common type. */
  readonly rank: number;
  readonly bits: number;
  readonly kind: 'bool' | 'signed' | 'unsigned' | 'floating';
}

export const TYPES = {
  bool: { rank: 0, bits: 1, kind: 'bool' },
  int8: { rank: 0, bits: 8, kind: 'signed' },
  uint8: { rank: 0, bits: 8, kind: 'unsigned' },
  int16: { rank: 0, bits: 16, kind: 'signed' },
  uint16: { rank: 0, bits: 16, kind: 'unsigned' },
  int32: { rank: 1, bits: 32, kind: 'signed' },
  uint32: { rank: 2, bits: 32, kind: 'unsigned' },
  int64: { rank: 3, bits: 64, kind: 'signed' },
  uint64: { rank: 4, bits: 64, kind: 'unsigned' },
  float: { rank: 5, bits: 32, kind: 'floating' },
  double: { rank: 6, bits: 64, kind: 'floating' },
} as const satisfies Record<string, NumberType>;

/** One evaluation: its arguments, and what it met on the way. */
export interface Run {
  readonly args: readonly Value[];
  /** The first thing that C leaves undefined, or that would end a C program. The value then means nothing. */
  fault?: string;
  /** A left shift pushed bits out of a signed integer. */
  lostBits?: true;
  /** An operator ran whose result depends on how wide its operand is. */
  usedWidth?: true;
}

export interface Compiled {
  readonly type: NumberType;
  evaluate(run: Run): Value;
}

const isWide = ({ bits, kind }: NumberType): boolean => bits === 64 && kind !== 'floating';
const promoted = (type: NumberType): NumberType => (type.rank === 0 ? TYPES.int32 : type);
const commonType = (one: Compiled, other: Compiled): NumberType =>
  promoted(one.type.rank > other.type.rank ? one.type : other.type);

/** The type that C gives to a decimal literal of this value. A bigint is one with `LL`. */
export function literalType(value: Value): NumberType {
  if (typeof value === 'bigint') return value < 2n ** 63n ? TYPES.int64 : TYPES.uint64;
  return (value | 0) === value ? TYPES.int32 : Number.isSafeInteger(value) ? TYPES.int64 : TYPES.double;
}

/** Rounding to a double first could land halfway between two floats, so the bits that it drops leave a mark. */
function toFloat(value: Value): number {
  if (typeof value === 'number' || Number.isSafeInteger(Number(value))) return Math.fround(Number(value));
  return Math.fround(Number(value & 2047n ? (value & ~2047n) | 2048n : value));
}

/** Converts to `type`. An integer wraps around. */
function converter({ bits, kind }: NumberType): (value: Value) => Value {
  if (kind === 'bool') return (value) => Number(Number(value) !== 0);
  if (kind === 'floating') return bits === 32 ? toFloat : Number;
  const wrap = kind === 'signed' ? BigInt.asIntN : BigInt.asUintN;
  if (bits === 64) return (value) => wrap(64, BigInt(value));
  const spare = 32 - bits;
  return (value) => {
    if (typeof value === 'bigint') return Number(wrap(bits, value));
    return kind === 'signed' ? (value << spare) >> spare : (value << spare) >>> spare;
  };
}

function fail(run: Run, fault: string, type: NumberType): Value {
  run.fault ??= fault;
  return isWide(type) ? 0n : 0;
}

function cast(operand: Compiled, type: NumberType): Compiled {
  if (operand.type === type) return operand;
  const convert = converter(type);
  if (operand.type.kind !== 'floating' || type.kind === 'floating' || type.kind === 'bool')
    return { type, evaluate: (run) => convert(operand.evaluate(run)) };
  return {
    type,
    evaluate(run) {
      const whole = Math.trunc(operand.evaluate(run) as number);
      const value = Number.isFinite(whole) ? convert(whole) : undefined;
      return value !== undefined && Number(value) === whole
        ? value
        : fail(run, `${whole} does not fit the integer that it is cast to`, type);
    },
  };
}

/** JavaScript's operators serve for two bigints as for two numbers, which TypeScript cannot say. */
type Operator<Result> = (left: number, right: number) => Result;

const COMPARISONS: Readonly<Record<string, Operator<boolean>>> = {
  '==': (left, right) => left === right,
  '!=': (left, right) => left !== right,
  '<': (left, right) => left < right,
  '>': (left, right) => left > right,
  '<=': (left, right) => left <= right,
  '>=': (left, right) => left >= right,
};

const ARITHMETIC: Readonly<Record<string, Operator<number>>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
  '&': (left, right) => left & right,
  '|': (left, right) => left | right,
  '^': (left, right) => left ^ right,
};

function requireIntegers(operator: string, ...operands: Compiled[]): void {
  if (operands.some(({ type }) => type.kind === 'floating'))
    throw new TypeError(`its ${operator} takes integers, and one beyond 2 ** 53 must be a bigint`);
}

function arithmetic(operator: string, one: Compiled, other: Compiled): Compiled {
  if ('%&|^'.includes(operator)) requireIntegers(operator, one, other);
  const type = commonType(one, other);
  const [left, right, convert] = [cast(one, type), cast(other, type), converter(type)];
  const apply =
    operator === '*' && type === TYPES.uint32 ? Math.imul : (ARITHMETIC[operator] as Operator<number>);
  const divides = (operator === '/' || operator === '%') && type.kind !== 'floating';
  return {
    type,
    evaluate(run) {
      const first = left.evaluate(run) as number;
      const second = right.evaluate(run) as number;
      if (divides && !second) return fail(run, 'it divides by zero', type);
      const result = apply(first, second);
      const exact = divides && !isWide(type) ? Math.trunc(result) : result;
      const value = convert(exact);
      return type.kind === 'signed' && value !== exact
        ? fail(run, 'a signed integer overflows', type)
        : value;
    },
  };
}

function shift(operator: string, operand: Compiled, count: Compiled): Compiled {
  requireIntegers(operator, operand, count);
  const type = promoted(operand.type);
  const convert = converter(type);
  const end = 2 ** type.bits;
  return {
    type,
    evaluate(run) {
      const value = operand.evaluate(run);
      const by = Number(count.evaluate(run));
      if (by < 0 || by >= type.bits) return fail(run, `it shifts a ${type.bits}-bit integer by ${by}`, type);
      if (operator === '>>') {
        if (typeof value === 'bigint') return value >> BigInt(by);
        return type.kind === 'signed' ? value >> by : value >>> by;
      }
      const exact = typeof value === 'bigint' ? value << BigInt(by) : value * ((1 << by) >>> 0);
      run.usedWidth = true;
      // Every compiler lets a bit move into the sign.
      if (type.kind === 'signed' && (exact >= end || exact < -end / 2)) run.lostBits = true;
      return convert(exact);
    },
  };
}

const truth = (test: (run: Run) => boolean): Compiled => ({
  type: TYPES.int32,
  evaluate: (run) => (test(run) ? 1 : 0),
});
const holds = (operand: Compiled, run: Run): boolean => Number(operand.evaluate(run)) !== 0;

function unary(operator: string, operand: Compiled): Compiled {
  const type = promoted(operand.type);
  switch (operator) {
    case '+':
      return cast(operand, type);
    case '-':
      if (type.kind === 'floating') return { type, evaluate: (run) => -operand.evaluate(run) };
      return arithmetic('-', constant(0), operand);
    case '!':
      return truth((run) => !holds(operand, run));
    case '~': {
      requireIntegers(operator, operand);
      const convert = converter(type);
      return {
        type,
        evaluate(run) {
          run.usedWidth = true;
          return convert(~operand.evaluate(run));
        },
      };
    }
    case 'assert':
      return { type, evaluate: (run) => (holds(operand, run) ? 0 : fail(run, 'its assertion fails', type)) };
    default:
      return cast(operand, TYPES[operator as keyof typeof TYPES]);
  }
}

function binary(operator: string, one: Compiled, other: Compiled): Compiled {
  if (operator === '&&') return truth((run) => holds(one, run) && holds(other, run));
  if (operator === '||') return truth((run) => holds(one, run) || holds(other, run));
  if (operator === '<<' || operator === '>>') return shift(operator, one, other);
  if (operator === ',') {
    return {
      type: other.type,
      evaluate(run) {
        one.evaluate(run);
        return other.evaluate(run);
      },
    };
  }
  const compare = COMPARISONS[operator];
  if (!compare) return arithmetic(operator, one, other);
  const type = commonType(one, other);
  const [left, right] = [cast(one, type), cast(other, type)];
  return truth((run) => compare(left.evaluate(run) as number, right.evaluate(run) as number));
}

function choice(test: Compiled, one: Compiled, other: Compiled): Compiled {
  const type = commonType(one, other);
  const [yes, no] = [cast(one, type), cast(other, type)];
  return { type, evaluate: (run) => (holds(test, run) ? yes : no).evaluate(run) };
}

function constant(given: Value, type = literalType(given)): Compiled {
  const value = converter(type)(given);
  return { type, evaluate: () => value };
}

/** `types` has the type of each of `parameters`. Throws where C would not compile the expression with them. */
export function compile(
  expression: Expression,
  parameters: readonly string[],
  types: readonly NumberType[],
): Compiled {
  if (typeof expression === 'string') {
    const index = parameters.indexOf(expression);
    const type = types[index] as NumberType;
    const convert = converter(type);
    return { type, evaluate: ({ args }) => convert(args[index] as Value) };
  }
  if (typeof expression !== 'object') return constant(expression);
  const [operator, ...operands] = expression;
  // A constant of another type than its literal's. A cast would lose the sign of -0.0.
  if (operator in TYPES && typeof operands[0] === 'number')
    return constant(operands[0], TYPES[operator as keyof typeof TYPES]);
  const [first, second, third] = operands.map((operand) => compile(operand, parameters, types)) as [
    Compiled,
    ...Compiled[],
  ];
  if (!second) return unary(operator, first);
  return third ? choice(first, second, third) : binary(operator, first, second);
}
