// The entry of this folder: from the macros' definitions to their meanings.
import type { MacroDeclaration, MacroMeaning, Platform } from '../../model/declarations.js';
import type { FunctionType } from '../../model/types.js';
import { type OnUnmatched, rethrow } from '../../support/error.js';
import { unique } from '../../support/lists.js';
import type { ParseInput } from '../c/compile.js';
import type { Declarations } from '../c/declarations.js';
import { batchAnswerer } from './batch.js';
import { literalValues } from './constant.js';
import { failed, type MacroContext } from './context.js';
import { expand } from './expand.js';
import { functionMeaning } from './function-like.js';
import { holderFinder } from './holders.js';
import { ask, conclude, type Inquiry, together } from './inquiry.js';
import { objectMeaning } from './object-like.js';
import { undefinedProbe } from './probes.js';
import { Scope } from './scope.js';
import { Signatures } from './signatures.js';
import type { Definition, MacroTable } from './table.js';

export interface MacroRequest {
  /** `file` is the path of the header that defines the macro. */
  wanted(name: string, file: string): boolean;
  /** The recipe's `macros`: from a name or a glob to a C type. */
  readonly signatures: Readonly<Record<string, string>>;
  readonly onUnmatched?: OnUnmatched;
  /** No function-like macro will be bound, so their types need not be found. */
  readonly withoutGateway?: boolean;
}

interface Headers {
  readonly input: ParseInput;
  readonly table: MacroTable;
  readonly declarations: Declarations;
  readonly platform: Platform;
}

interface Reading {
  readonly meaning: MacroMeaning;
  /** The macros that were taken to be defined. */
  readonly assumed: readonly string[];
}

function* readMacro(
  name: string,
  signatures: Signatures,
  shared: Omit<MacroContext, 'expand'>,
): Inquiry<Reading> {
  const { table, scope } = shared;
  let assumed: readonly string[] = [];
  const context: MacroContext = {
    table,
    scope,
    platform: shared.platform,
    holdersOf: shared.holdersOf,
    withoutGateway: shared.withoutGateway,
    isCpp: shared.isCpp,
    expand(tokens) {
      const expansion = expand(tokens, table);
      assumed = expansion.assumed;
      return expansion;
    },
  };
  const definition = table.get(name) as Definition;
  const entry = signatures.entryFor(name);
  const stated = entry && (yield* signatures.typeOf(entry, name, definition, scope));
  const meaning = definition.parameters
    ? yield* functionMeaning(name, definition, stated as FunctionType | undefined, context)
    : yield* objectMeaning(name, stated, context);
  return { meaning, assumed };
}

/** Most macros are one literal, and many share it. They need no expansion, and one probe serves all alike. */
function* readLiterals(literals: readonly string[]): Inquiry<Map<string, MacroMeaning>> {
  const values = yield* literalValues(literals);
  return new Map(
    literals.map((literal, index) => {
      const value = values[index];
      return [
        literal,
        value ? { kind: 'constant', value } : failed(`${literal} is not a real number or a string`),
      ];
    }),
  );
}

/**
 * Which macros were undefined again is learnt in the same run that reads them all. The few whose reading rested
 * on one of those are read once more.
 */
function* readAll(
  names: readonly string[],
  read: (name: string) => Inquiry<Reading>,
  table: MacroTable,
): Inquiry<Map<string, MacroMeaning>> {
  const doubtful = [...table.doubtful];
  const [absent, readings] = yield* together([
    together(doubtful.map((name) => ask(undefinedProbe(name)))),
    together(names.map(read)),
  ]);
  const gone = new Set(doubtful.filter((_, index) => absent[index]?.value));
  for (const name of gone) table.forget(name);

  const meanings = new Map<string, MacroMeaning>();
  const stale: string[] = [];
  for (const [index, { meaning, assumed }] of readings.entries()) {
    const name = names[index] as string;
    if (gone.has(name)) continue;
    meanings.set(name, meaning);
    if (assumed.some((macro) => gone.has(macro))) stale.push(name);
  }
  for (const [index, { meaning }] of (yield* together(stale.map(read))).entries()) {
    meanings.set(stale[index] as string, meaning);
  }
  return meanings;
}

export function readMacros(
  { input, table, declarations, platform }: Headers,
  request: MacroRequest,
): MacroDeclaration[] {
  const scope = new Scope(declarations);
  const signatures = new Signatures(request.signatures);
  const names = table.inHeaders(request.wanted);
  const shared = {
    table,
    scope,
    platform,
    holdersOf: holderFinder(scope),
    withoutGateway: request.withoutGateway,
    isCpp: input.cpp !== undefined,
  };
  const literals = names.map((name) => (signatures.entryFor(name) ? undefined : table.literal(name)));
  const others = names.filter((_, index) => !literals[index]);
  const inquiry = together([
    readLiterals(unique(literals).filter((literal) => literal !== undefined)),
    readAll(others, (name) => readMacro(name, signatures, shared), table),
  ]);
  const [byLiteral, byName] = conclude(inquiry, batchAnswerer(input, scope));
  signatures.rejectUnmatched(table.inHeaders(), request.onUnmatched ?? rethrow);

  return names.flatMap((name, index): MacroDeclaration | [] => {
    const literal = literals[index];
    const meaning = literal ? byLiteral.get(literal) : byName.get(name);
    if (!meaning) return [];
    const definition = literal ? undefined : table.get(name);
    const parameters = definition?.variadic ? definition.parameters?.with(-1, '...') : definition?.parameters;
    return { kind: 'macro', ...table.describe(name), ...(parameters && { parameters }), meaning };
  });
}
