// The short form of a function's declaration: its C prototype as text, and the types that this names. The runtime's
// declare/prototype.ts reads it. Whatever it cannot say takes the general form of js-types.ts.

import { callingOf } from '../model/calling.js';
import type { Contract, Rules } from '../model/contract.js';
import { SCALAR_SPELLINGS } from '../model/spell.js';
import type { ScalarName, Type } from '../model/types.js';
import { parameterNames } from '../passes/identifiers.js';
import type { FunctionItem, Plan, Source } from '../passes/plan.js';
import { memoised } from '../support/memoised.js';
import type { JsTypes } from './js-types.js';
import { quote } from './text.js';

/** A type as it stands before a name, such as `const FILE *`, and the expression of its base unless that is a keyword. */
interface Spelled {
  readonly text: string;
  readonly base?: string;
}

const KEYWORDS: ReadonlyMap<string, string> = new Map([
  ['$.void', 'void'],
  ...'bool char schar uchar short ushort int uint long ulong longlong ulonglong float double'
    .split(' ')
    .map((name) => [`$.${name}`, SCALAR_SPELLINGS[name as ScalarName]] as const),
]);
/** A library's own name can be one of these, as `json_int` is once its prefix is stripped. */
const MISREAD: ReadonlySet<string> = new Set([...KEYWORDS.values(), '_Nonnull']);

const isWord = (name: string): boolean => /^[\w$.:@]+$/.test(name) && !MISREAD.has(name);

function sourceSuffix(name: string, source: Source): string | undefined {
  if (source.kind === 'symbol') {
    if (source.symbol === name) return '';
    return isWord(source.symbol) ? ` as ${source.symbol}` : undefined;
  }
  const { kind, symbol } = source.wrapper;
  const uses = source.needs.symbols.map((used) => used.symbol);
  if (source.needs.shared.length > 0) return undefined;
  if ((kind !== 'inline' && kind !== 'macro') || ![symbol, ...uses].every(isWord)) return undefined;
  return ` as ${symbol}${uses.length > 0 ? ` with ${uses.join(', ')}` : ''}`;
}

export class JsPrototypes {
  readonly #plan: Plan;
  readonly #types: JsTypes;

  constructor(plan: Plan, types: JsTypes) {
    this.#plan = plan;
    this.#types = types;
  }

  /** The arguments that declare a function, if the short form can say all there is to it. */
  of({ name, type, source }: FunctionItem, contract: Contract): string | undefined {
    const suffix = sourceSuffix(name, source);
    const isDirect = callingOf(this.#plan.catalog, type).kind !== 'bridged' && !type.convention;
    if (suffix === undefined || !isDirect || contract.throws) return undefined;
    const names = [name, ...parameterNames(type.parameters)];
    const parts = [
      this.#result(type.result, contract.result),
      ...type.parameters.map((parameter, index) =>
        this.#annotated(parameter.type, contract.parameters[index]),
      ),
    ];
    if (!parts.every((part) => part !== undefined) || !names.every(isWord)) return undefined;
    const [head, ...list] = parts.map(({ text }, index) => `${text}${names[index]}`);
    if (type.variadic) list.push('...');
    const bases = new Set(parts.flatMap(({ base }) => base ?? []));
    return [quote(`${head}(${list.join(', ')})${suffix}`), ...bases].join(', ');
  }

  #result(type: Type, rules: Rules): Spelled | undefined {
    const text = 'const char *';
    if (rules.parent !== undefined) return undefined;
    if (this.#types.result(type, rules, []) === '$.string') return { text };
    const spelled = this.#annotated(type, rules);
    return spelled?.text === text ? undefined : spelled;
  }

  #annotated(type: Type, { nonnull, ...others }: Rules = {}): Spelled | undefined {
    const spelled = Object.keys(others).length === 0 ? this.#spell(type) : undefined;
    return spelled && nonnull ? { ...spelled, text: `${spelled.text}_Nonnull ` } : spelled;
  }

  readonly #spell = memoised((type: Type): Spelled | undefined => {
    const { representations } = this.#types;
    const form = representations.of(type);
    if (form.kind === 'pointer' && !representations.typedefOf(type)) {
      const target = this.#spell(form.target);
      if (!target) return undefined;
      const isNested = target.text.endsWith('*');
      const constant = isNested ? `${target.text}const *` : `const ${target.text}*`;
      return { ...target, text: form.isConst ? constant : `${target.text}*` };
    }
    const base = this.#types.of(type, '');
    const keyword = KEYWORDS.get(base);
    if (keyword) return { text: `${keyword} ` };
    return isWord(base) ? { text: `${base} `, base } : undefined;
  });
}
