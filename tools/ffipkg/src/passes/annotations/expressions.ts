// Makes a function in the gateway of a rule's C expression, so that later stages see only functions.
import { createHash } from 'node:crypto';
import type { Callee } from '../../model/contract.js';
import { type FunctionType, type Type, withoutConst } from '../../model/types.js';
import { FfipkgError } from '../../support/error.js';
import { NO_GATEWAY_CURE, type Surroundings } from '../items.js';
import type { FunctionItem } from '../plan.js';

const TEXT: Type = { kind: 'pointer', target: { kind: 'scalar', name: 'char', const: true } };
/** A literal, which is passed over, or `$` with the name or the number that follows it. */
const INPUT = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|(?<![\w$])\$(\w*)/g;
const CHAIN = /^(\w+\s*\([^()]*\)|\$\w*)((?:\s*->\s*\w+)+)$/;

/** Whether a rule's text is more than a name. */
export const isExpression = (text: string): boolean => /(?<![\w$])\$|[([]|->/.test(text);

/** What follows each `$`: nothing, or a parameter's name or number. */
export const inputsOf = (expression: string): string[] => [
  ...new Set([...expression.matchAll(INPUT)].flatMap(([, input]) => input ?? [])),
];

/** A library that has no error to tell of may give null, so each step of `f()->a->b` is checked. */
function nullSafe(expression: string): string {
  const [, start, fields] = CHAIN.exec(expression.trim()) ?? [];
  if (start === undefined || fields === undefined) return expression;
  const step = (from: string, field: string, depth: number): string => {
    const at = `ffipkg_at${depth}`;
    return `__extension__ ({ const __typeof__(*(${from})) *${at} = ${from}; ${at} ? ${at}->${field.trim()} : 0; })`;
  };
  return fields.split('->').slice(1).reduce(step, start);
}

export interface Expression {
  /** A destructor has no result, and a message is text. */
  readonly role: 'free' | 'message';
  readonly text: string;
  /** The type of its `$`, if it has one. */
  readonly input: Type | undefined;
}

/** `borrowed` collects the functions. `where` names the rule in messages. */
export function compileExpression(
  { catalog, needs, hasGateway }: Surroundings,
  borrowed: FunctionItem[],
  where: string,
  { role, text, input }: Expression,
): Callee {
  if (!hasGateway)
    throw new FfipkgError(
      'gateway-required',
      `${where} needs compiled code for ${text}.`,
      `Name a function that takes just that value, or ${NO_GATEWAY_CURE}.`,
    );
  const body = (role === 'message' ? nullSafe(text) : text).replace(INPUT, (whole, name?: string) =>
    name === undefined ? whole : 'ffipkg_0',
  );
  const type: FunctionType = {
    kind: 'function',
    result: role === 'free' ? { kind: 'void' } : TEXT,
    parameters: input ? [{ name: 'value', type: withoutConst(input) }] : [],
    variadic: false,
  };
  const code = role === 'free' ? `(void)(${body})` : `ffipkg_message((${body}))`;
  const hash = createHash('sha256').update(JSON.stringify([code, type]));
  const name = `ffipkg_${role}_${hash.digest('hex').slice(0, 12)}`;
  const uses = (text.match(/[\w$]+/g) ?? []).filter((word) => catalog.symbols.has(word));
  if (!borrowed.some((item) => item.name === name)) {
    const wrapper = { kind: 'rule', symbol: name, target: text, type, code } as const;
    const source = { kind: 'wrapper', wrapper, needs: needs.of(uses) } as const;
    borrowed.push({ kind: 'function', name, place: { file: '', line: 0 }, type, source });
  }
  const standsFor = uses.find((word) => catalog.symbols.get(word)?.kind === 'function');
  return { kind: 'c', name, ...(role === 'free' && standsFor !== undefined && { standsFor }) };
}
