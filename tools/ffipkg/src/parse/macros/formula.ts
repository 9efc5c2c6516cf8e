// A macro that only computes with numbers becomes a formula, which the runtime evaluates with the types of each
// call's arguments. No one C function could stand for it: `MAX` takes integers and fractions alike.
import type { Formula } from '../../model/declarations.js';
import type { ScalarName } from '../../model/types.js';
import type { MacroContext } from './context.js';
import { ask, type Inquiry, together } from './inquiry.js';
import { numberProbe } from './probes.js';
import { type Body, childrenOf, isAssignment, type Node } from './syntax.js';
import { COMPARISON } from './usage.js';

/** A local variable is written out at each use, so a few could multiply a formula beyond any size. */
const MOST_OPERATIONS = 10_000;

/** A formula, once the compiler has given the value of each constant in it. */
type Pending = (constants: readonly Formula[]) => Formula;
type Locals = ReadonlyMap<string, { readonly formula: Pending; readonly operations: number }>;

/** Thrown within the translation; one object, as failing is common and a stack trace is costly. */
const NOT_ARITHMETIC = new Error('More than arithmetic');

const calleeOf = (node: Node): string | undefined =>
  node.kind === 'call' && node.callee.kind === 'name' ? node.callee.name : undefined;

const hasEffect = (node: Node): boolean =>
  node.kind === 'call' ||
  ('operator' in node && (isAssignment(node.operator) || /^(?:\+\+|--)$/.test(node.operator))) ||
  childrenOf(node).some(hasEffect);

/** The runtime's name for a type, if it computes with it. */
function typeName(scalar: ScalarName | undefined, { platform }: MacroContext): string | undefined {
  if (scalar === 'bool' || scalar === 'float' || scalar === 'double') return scalar;
  if (!scalar || /float|double|128/.test(scalar)) return undefined;
  const isSigned = scalar === 'char' ? platform.charIsSigned : scalar[0] !== 'u';
  return `${isSigned ? 'int' : 'uint'}${platform.sizes[scalar] * 8}`;
}

class Translator {
  /** The tokens of each part that no argument enters. */
  readonly constants: (readonly string[])[] = [];
  readonly #body: Body;
  readonly #names: readonly string[];
  readonly #context: MacroContext;
  #operations = 0;

  constructor(body: Body, names: readonly string[], context: MacroContext) {
    this.#body = body;
    this.#names = names;
    this.#context = context;
  }

  translate(node: Node, locals: Locals): Pending {
    this.#spend(1);
    const { scope } = this.#context;
    const of = (operand: Node) => this.translate(operand, locals);
    if (node.kind === 'cast' && !scope.scalar(node.type)) throw NOT_ARITHMETIC;
    const tokens = this.#body.tokensOf(node);
    if (node.kind !== 'block' && tokens?.every((token) => this.#isConstant(token, locals))) {
      const index = this.constants.push(tokens) - 1;
      return (constants) => constants[index] as Formula;
    }
    switch (node.kind) {
      case 'parameter':
        return () => this.#names[node.index] as string;
      case 'name': {
        const local = locals.get(node.name);
        if (!local) break;
        this.#spend(local.operations);
        return local.formula;
      }
      case 'cast':
        return operation(typeName(scope.scalar(node.type), this.#context), of(node.operand));
      case 'unary':
        if (!/^[-+~!]$/.test(node.operator)) break;
        return operation(node.operator, of(node.operand));
      case 'binary':
        if (node.operator === ',') return this.#sequence([node.left, node.right], locals);
        if (isAssignment(node.operator)) break;
        return operation(node.operator, of(node.left), of(node.right));
      case 'choice':
        return operation('?', of(node.test), of(node.yes), of(node.no));
      case 'block':
        return this.#sequence(node.items, locals);
      case 'call':
        // To the compiler an argument of a function is no constant either.
        if (calleeOf(node) === '__builtin_constant_p') return () => 0;
        if (calleeOf(node) !== '__builtin_expect' || !node.given[0]) break;
        return operation(typeName('long', this.#context), of(node.given[0]));
    }
    throw NOT_ARITHMETIC;
  }

  #spend(operations: number): void {
    this.#operations += operations;
    if (this.#operations > MOST_OPERATIONS) throw NOT_ARITHMETIC;
  }

  #isConstant(token: string, locals: Locals): boolean {
    const named = this.#context.scope.get(token);
    const runs = named?.kind === 'function' || (named?.kind === 'variable' && !named.value);
    return !runs && token[0] !== '@' && token !== 'assert' && !locals.has(token);
  }

  /** Declarations and assertions, and then the value. */
  #sequence(items: readonly Node[], outer: Locals): Pending {
    const locals = new Map(outer);
    const assertions: Pending[] = [];
    const prepare = (item: Node): void => {
      if (item.kind === 'block') item.items.forEach(prepare);
      else if (item.kind === 'binary' && item.operator === ',') childrenOf(item).forEach(prepare);
      else if (item.kind === 'local' && item.value) {
        const before = this.#operations;
        const value = this.translate(item.value, locals);
        const type = typeName(this.#context.scope.scalar(item.type), this.#context);
        const formula = item.isDeduced ? value : operation(type, value);
        locals.set(item.name, { formula, operations: this.#operations - before });
      } else if (item.kind === 'call' && calleeOf(item) === 'assert' && item.given[0])
        assertions.push(operation('assert', this.translate(item.given[0], locals)));
      else if (item.kind !== 'opaque' && !this.#isIdle(item)) throw NOT_ARITHMETIC;
    };
    items.slice(0, -1).forEach(prepare);
    const last = items.at(-1);
    if (!last) throw NOT_ARITHMETIC;
    return assertions.reduceRight(
      (value, assertion) => operation(',', assertion, value),
      this.translate(last, locals),
    );
  }

  /** Such as the `(void)(&a == &b)` that has the compiler compare two types. */
  #isIdle(node: Node): boolean {
    return node.kind === 'cast' && this.#context.scope.resolve(node.type).kind === 'void' && !hasEffect(node);
  }
}

function operation(operator: string | undefined, ...operands: Pending[]): Pending {
  if (!operator) throw NOT_ARITHMETIC;
  return (constants) => [operator, ...operands.map((operand) => operand(constants))];
}

function* constantFormula(tokens: readonly string[], context: MacroContext): Inquiry<Formula | undefined> {
  const hidden = tokens.filter((token) => context.table.has(token));
  const { value: folded } = yield* ask(numberProbe(tokens.join(' '), hidden));
  const type = folded && typeName(context.scope.scalar(folded.type), context);
  if (!folded || !type) return undefined;
  const value = Number.isSafeInteger(Number(folded.value)) ? Number(folded.value) : folded.value;
  return type === 'int32' || (type === 'double' && !Number.isInteger(value)) ? value : [type, value];
}

const isTest = (formula: Formula): boolean =>
  typeof formula === 'object' && (COMPARISON.test(formula[0]) || /^(?:!|&&|\|\|)$/.test(formula[0]));

/** Undefined if the body does more than compute. `names` are those of its parameters. */
export function* formulaOf(
  body: Body,
  names: readonly string[],
  context: MacroContext,
): Inquiry<Formula | undefined> {
  const translator = new Translator(body, names, context);
  let pending: Pending;
  try {
    pending = translator.translate(body.root, new Map());
  } catch (error) {
    if (error === NOT_ARITHMETIC) return undefined;
    throw error;
  }
  const constants = yield* together(translator.constants.map((tokens) => constantFormula(tokens, context)));
  if (!constants.every((constant) => constant !== undefined)) return undefined;
  const formula = pending(constants);
  return context.isCpp && isTest(formula) ? ['bool', formula] : formula;
}
