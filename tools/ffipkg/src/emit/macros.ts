// The JavaScript and the types of the macros that are more than a call of the gateway.
import type { Formula, Value } from '../model/declarations.js';
import { parameterNames } from '../passes/identifiers.js';
import type { FormulaItem, FunctionItem } from '../passes/plan.js';
import { docOf, floatLiteral, integerLiteral, PURE, paragraphs, quote } from './text.js';
import type { Signature } from './typings.js';

function formulaLiteral(formula: Formula): string {
  if (typeof formula === 'object') return `[${formula.map(formulaLiteral).join(', ')}]`;
  if (typeof formula === 'string') return quote(formula);
  return typeof formula === 'bigint' ? integerLiteral(formula) : floatLiteral(formula);
}

export const formulaExpression = ({ name, parameters, formula }: FormulaItem): string =>
  `${PURE} $.formula(${quote(name)}, [${parameters.map(quote).join(', ')}], () => ${formulaLiteral(formula)})`;

/** When a result may be a bigint: never, for bigint arguments, or for any. */
const [NEVER, FOR_BIGINTS, ALWAYS] = [0, 1, 2];

function widthOf(formula: Formula): number {
  if (typeof formula !== 'object') return typeof formula === 'string' ? FOR_BIGINTS : NEVER;
  const [operator, ...operands] = formula;
  if (/int64$/.test(operator)) return ALWAYS;
  if (/^(?:\w+|[=!<>]=|[<>!]|&&|\|\|)$/.test(operator)) return NEVER;
  if (operator === '<<' || operator === '>>') return widthOf(operands[0] as Formula);
  return Math.max(...operands.slice(operator === '?' || operator === ',' ? 1 : 0).map(widthOf));
}

const formulaDoc = ({ name, parameters, comment, deprecated }: FormulaItem): string =>
  docOf({ comment: paragraphs([`\`#define ${name}(${parameters.join(', ')})\``, comment]), deprecated });

/** Numbers give a number, as a `long` does, unless the macro itself computes in 64 bits. */
export function formulaSignatures(item: FormulaItem, wrap = (result: string) => result): Signature[] {
  const { formula } = item;
  const names = parameterNames(
    item.parameters.map((name) => ({ name })),
    true,
  );
  const doc = formulaDoc(item);
  const signature = (type: string, result: string): Signature => ({
    doc,
    parameters: names.map((name) => ({ name, type })),
    result: wrap(result),
  });
  const either = 'number | bigint';
  if (typeof formula === 'object' && formula[0] === 'bool') return [signature(either, 'boolean')];
  const width = widthOf(formula);
  if (width === FOR_BIGINTS) return [signature('number', 'number'), signature(either, either)];
  return [signature(either, width === NEVER ? 'number' : either)];
}

/** Those of a function's parameters that its callers pass. */
export const withoutSupplied = <T>({ supplied }: FunctionItem, parameters: readonly T[]): readonly T[] =>
  supplied
    ? parameters.filter((_, index) => !supplied.some(({ position }) => position === index))
    : parameters;

/** `bound` is the expression of the function with all its parameters. */
export function supplying(
  { supplied }: FunctionItem,
  bound: string,
  literal: (value: Value) => string,
): string {
  if (!supplied?.length) return bound;
  const entries = supplied.map((each) => {
    const value =
      'value' in each ? literal(each.value) : `$.storage(${each.storage.size}, ${each.storage.alignment})`;
    return `[${each.position}, () => ${value}]`;
  });
  return `${PURE} $.supplying(${bound}, [${entries.join(', ')}])`;
}
