// Writes async.js and its types: all of the package, with each function replaced by one that runs off the main thread.
import type { FormulaItem, FunctionItem, Naming, Plan } from '../passes/plan.js';
import { cppAsyncTypings } from './cpp/dts.js';
import { emitCppAsyncJs } from './cpp/js.js';
import { functionDoc } from './dts.js';
import { exportKeyword, itemsOfKind, moduleExports, namingOf, otherExports } from './exports.js';
import { formulaSignatures } from './macros.js';
import { BANNER, PURE, property } from './text.js';
import { concatTypings, type Declaration, type Typings } from './typings.js';

const OPENING = ['import * as $sync from "./index.js";', 'export * from "./index.js";'];

/** `original` is the expression for the synchronous function. */
function exportedFunctions(
  plan: Plan,
): { item: FunctionItem | FormulaItem; naming: Naming; original: string }[] {
  return [...itemsOfKind(plan, 'function'), ...itemsOfKind(plan, 'formula')].flatMap((item) => {
    const naming = namingOf(plan, item);
    const [name] = naming.exports;
    if (name === undefined) return [];
    return { item, naming, original: property('$sync', name) };
  });
}

export function emitAsyncJs(plan: Plan): string {
  const functions = exportedFunctions(plan).map(
    ({ naming, original }) =>
      `${exportKeyword(naming)}const ${naming.local} = ${PURE} $.asynchronous(${original});${otherExports(naming)}\n`,
  );
  const opening = ['import * as $ from "@ffipkg/runtime/bindings";', ...OPENING].join('\n');
  return `${BANNER}${opening}\n\n${functions.join('')}${plan.cpp ? emitCppAsyncJs(plan.cpp) : ''}`;
}

export function asyncTypings(plan: Plan): Typings {
  const functions = exportedFunctions(plan);
  const declarations = functions.map(
    ({ item, naming, original }): Declaration =>
      item.kind === 'formula'
        ? {
            kind: 'function',
            local: naming.local,
            signatures: formulaSignatures(item, (result) => `Promise<${result}>`),
          }
        : {
            kind: 'constant',
            local: naming.local,
            doc: functionDoc(plan, item),
            type: `$.Async<typeof ${original}>`,
          },
  );
  const exports = functions.flatMap(({ naming }) =>
    moduleExports(naming).map((name) => ({ name, local: naming.local })),
  );
  const ofC = { opening: OPENING, sections: new Map([['Functions', declarations]]), exports };
  return plan.cpp ? concatTypings([ofC, cppAsyncTypings(plan.cpp)]) : ofC;
}
