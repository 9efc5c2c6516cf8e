import type { GatewayUnit } from '../linkage.js';

export const GATEWAY_SOURCE = 'gateway.c';

/** The gateway's source, and which unit each of its lines belongs to. */
export interface Assembly {
  readonly text: string;
  readonly units: readonly GatewayUnit[];
  /** By line number; -1 for what comes before the units. */
  readonly unitAtLine: readonly number[];
}

export function assemble(head: string, units: readonly GatewayUnit[]): Assembly {
  const pieces = [head, ...units.map(({ code }) => code)].map((piece) => `${piece.trimEnd()}\n\n`);
  const unitAtLine = [-1];
  pieces.forEach((piece, index) => {
    for (const _ of piece.matchAll(/\r\n?|\n/g)) unitAtLine.push(index - 1);
  });
  return { text: pieces.join('').replace(/\n$/, ''), units, unitAtLine };
}

const ERROR = /^\S.*?: (?:fatal )?error: (.*)/;
const WARNING = /^\S.*?: warning: /;
const LOCATION = new RegExp(
  `^(?:\\s+inlined from .* at )?${GATEWAY_SOURCE.replace('.', '\\.')}(?:pp)?:(\\d+):`,
);
/** What gcc says before an error, of the code that led there. */
const LEAD_IN = /^\s+inlined from |:\d+: +(?:recursively )?required (?:from|by) /;

interface CompilerError {
  readonly reason: string;
  /** The lines of the gateway that it mentions. */
  readonly lines: number[];
  /** Whether it lies in a header. */
  readonly isInHeader: boolean;
}

/** An error inside a macro or an inlined function lies in a header: the lines around it name the gateway's. */
function parseErrors(messages: string): CompilerError[] {
  const errors: CompilerError[] = [];
  let current: CompilerError | undefined;
  let inlinedFrom: number[] = [];
  for (const line of messages.split('\n')) {
    const number = LOCATION.exec(line)?.[1];
    const lines = number ? [Number(number)] : [];
    const reason = ERROR.exec(line)?.[1];
    if (reason !== undefined || WARNING.test(line)) {
      current =
        reason === undefined ? undefined : { reason, lines: [...lines, ...inlinedFrom], isInHeader: !number };
      if (current) errors.push(current);
      inlinedFrom = [];
    } else if (LEAD_IN.test(line)) inlinedFrom.push(...lines);
    else current?.lines.push(...lines);
  }
  return errors;
}

/** The first error's words, without its location. */
export function firstReason(messages: string): string {
  return parseErrors(messages)[0]?.reason ?? /Error: (.*)/.exec(messages)?.[1] ?? 'the C compiler rejects it';
}

/** From the symbol of each unit that is surely at fault to the reason. Empty if the messages do not tell. */
export function blame(messages: string, { units, unitAtLine }: Assembly): Map<string, string> {
  const failures = new Map<string, string>();
  const errors = parseErrors(messages);
  // A bracket left open spoils everything after it.
  if (errors.some(({ reason }) => /end of input|unterminated|expected '}'|not allowed here/.test(reason)))
    return failures;
  let afterSyntaxError = -1;
  const instances = new Map<number | undefined, string>();
  for (const { reason, lines, isInHeader } of errors) {
    const index = lines.map((line) => unitAtLine[line] ?? -1).find((it) => it >= 0) ?? -1;
    const unit = units[index];
    // The parser may still be off course in the next unit, which therefore gets another chance.
    if (!unit || index === afterSyntaxError) continue;
    if (!failures.has(unit.symbol)) failures.set(unit.symbol, reason);
    if (reason.startsWith('expected ')) afterSyntaxError = index + 1;
    if (isInHeader && unit.instance !== undefined && !instances.has(unit.instance))
      instances.set(unit.instance, reason);
  }
  // An instantiation that fails is blamed on its first caller alone, so each other one would cost a run of the compiler.
  for (const { symbol, instance } of units) {
    const reason = instances.get(instance);
    if (reason !== undefined && !failures.has(symbol)) failures.set(symbol, reason);
  }
  return failures;
}
