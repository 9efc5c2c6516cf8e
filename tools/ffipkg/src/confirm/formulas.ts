// A formula is made from the macro as libclang saw it, and the headers may define another for the compiler.
import type { Formula } from '../model/declarations.js';
import type { FormulaItem } from '../passes/plan.js';
import type { Claim } from './questions.js';

/** The first argument of each trial. The others count up from it. */
const SAMPLES = [1, 5, 18];

function inC(formula: Formula, argument: (name: string) => number): string {
  if (typeof formula === 'string') return String(argument(formula));
  if (typeof formula === 'bigint') return `${formula}${formula < 0n ? 'LL' : 'ULL'}`;
  if (Object.is(formula, -0)) return '(-0.0)';
  if (typeof formula === 'number')
    return `(${formula})`.replace('Infinity', '__builtin_inf()').replace('NaN', '__builtin_nan("")');
  const [operator, ...operands] = formula;
  const [first, second, third] = operands.map((operand) => inC(operand, argument));
  if (third) return `(${first} ? ${second} : ${third})`;
  if (second) return `(${first} ${operator} ${second})`;
  if (operator === 'bool') return `(${first} != 0)`;
  if (!/^\w/.test(operator)) return `(${operator} ${first})`;
  return `((${operator.includes('int') ? `__${operator.toUpperCase()}_TYPE__` : operator})${first})`;
}

/** A trial that has no constant value, as with a division by zero, shows nothing. */
export function claimsOfFormula({ name, parameters, formula, isConstant }: FormulaItem): Claim[] {
  return (isConstant ? SAMPLES : []).map((first): Claim => {
    const argument = (parameter: string): number => first + parameters.indexOf(parameter);
    const call = `${name}(${parameters.map(argument).join(', ')})`;
    const differs = `(${call}) != ${inC(formula, argument)} && (${call}) == (${call})`;
    return [`__builtin_constant_p(${differs}) ? ${differs} : 0`, 0, `the value of ${call}`];
  });
}
