// Writes a function for the common calls, with nothing in between: scalars, strings and objects, in and out.
// As with C's, it hands any call that it is not sure of to `callWithChecks`, so it may be missing a shortcut but is
// never more lenient.
import { compile } from '@ffipkg/storable/internal';
import { OFFSET, REGION, TARGET } from '../../abi/keys.js';
import { afterCall, settle } from '../../base/after-call.js';
import { liveErrno, savedErrno } from '../../errno/errno.js';
import { readAddress, writeAddress } from '../../memory/address.js';
import { allocate } from '../../memory/heap.js';
import { copyText } from '../../memory/text.js';
import { PointerCodec, ScalarCodec, VoidCodec } from '../codecs/c.js';
import type { Codec } from '../codecs/codec.js';
import { ReferenceCodec, ValueCodec } from '../codecs/objects.js';
import { TextCodec } from '../codecs/values.js';
import { CELL_SIZE, Layout, Status } from '../gateway/cells.js';
import type { Gateway } from '../gateway/gateway.js';
import type { ClassType } from '../objects/class-type.js';
import { rootOf } from '../objects/regions.js';
import type { Overload } from './overload.js';

interface Compilable {
  readonly owner: ClassType | undefined;
  readonly overloads: readonly Overload[];
  choose(self: unknown, args: readonly unknown[]): Overload;
  callWithChecks(self: unknown, args: readonly unknown[]): unknown;
}

type Compiled = (self: unknown, ...args: unknown[]) => unknown;

/** Gives the name by which the code refers to a value. */
type Constant = (value: unknown) => string;

/** The code for one argument: a test, what puts it in its cell, and what follows the call. */
type ArgumentSource = readonly [test: string, write: string, after?: string];

/** A cell of the scratch memory, as the name of its view and an offset in that. */
type CellSource = readonly [view: string, offset: number];

function argumentSource(
  codec: Codec,
  name: string,
  [view, cell]: CellSource,
  constant: Constant,
): ArgumentSource | undefined {
  const shortcuts = codec instanceof ScalarCodec ? codec.type.shortcuts : undefined;
  if (shortcuts?.write) return [shortcuts.accepts(name), `${shortcuts.write(view, String(cell), name)};`];
  const held = `${name}Held`;
  if (codec instanceof ReferenceCodec && !codec.rules.kept) {
    return [
      `(${name}Address = ${constant(codec)}.quickAddressOf(${name})) > 0`,
      `const ${held} = rootOf(${name}[REGION]); ${held}.busy++; writeAddress(${view}, ${cell}, ${name}Address);`,
      `${held}.busy--;`,
    ];
  }
  // Some use must follow the call and its result, or the copy could be collected before.
  const use = `${held}.busy = 0;`;
  if (codec instanceof TextCodec) {
    const write = `const ${held} = ${constant(codec)}.writeString(${view}.origin + ${cell}, ${name});`;
    return [`typeof ${name} === 'string'`, write, use];
  }
  if (!(codec instanceof PointerCodec && codec.takesText)) return undefined;
  return [
    `typeof ${name} === 'string' && !${name}.includes('\\0')`,
    `const ${held} = copyText(${name}, 1); writeAddress(${view}, ${cell}, ${held}.view.origin + ${held}.start);`,
    use,
  ];
}

/** Nothing for a result that may have to keep an argument alive. */
function resultSource(
  { result, owner, parameters }: Overload,
  count: number,
  [view, cell]: CellSource,
  constant: Constant,
): string | undefined {
  if (result instanceof VoidCodec) return 'undefined';
  const name = constant(result);
  const read = `${name}.read(${view}.origin + ${cell})`;
  if (result instanceof ScalarCodec) return result.type.shortcuts?.read?.(view, String(cell)) ?? read;
  if (result instanceof TextCodec) return read;
  if (result instanceof ValueCodec) return result.type.traits.holdsPointers ? undefined : read;
  const given = `readAddress(${view}, ${cell})`;
  if (result instanceof PointerCodec) return result.givesText ? `${name}.textAt(${given})` : undefined;
  const takesObjects = parameters.slice(0, count).some((codec) => codec instanceof ReferenceCodec);
  const isBorrowed = owner && result instanceof ReferenceCodec && !takesObjects;
  return isBorrowed ? `${name}.fromMethod(${given}, self, address)` : undefined;
}

/** Finds the address of `self`, as `address`, and the region that must outlast the call, as `root`. */
const SELF = `
  if (typeof self !== 'object' || self === null) break fast;
  const type = self[TARGET];
  const offset = type === owner ? 0 : type?.behaviour?.offsetOf(owner);
  if (offset === undefined) break fast;
  const region = self[REGION];
  const { origin, readOnly } = region.view;
  const address = origin + self[OFFSET] + offset;
  if (address !== address) break fast;
  const root = region.owner ?? region;`;

/** The call of one overload with so many arguments. */
function caseSource(overload: Overload, count: number, constant: Constant): string | undefined {
  const { owner, gateway, traits } = overload;
  // The gateway reads these cells before anything can call back, so one set serves nested calls too.
  const scratch = allocate(Layout.arguments + count * CELL_SIZE, CELL_SIZE);
  const { start } = scratch;
  const [view, cells] = [constant(scratch.view), scratch.addressOf(start)];
  const args = overload.parameters
    .slice(0, count)
    .map((codec, index) =>
      argumentSource(codec, `a${index}`, [view, start + Layout.arguments + index * CELL_SIZE], constant),
    );
  const read = resultSource(overload, count, [view, start + Layout.result], constant);
  if (read === undefined || !args.every((argument) => argument !== undefined)) return undefined;

  writeAddress(scratch.view, start + Layout.target, overload.address);
  writeAddress(scratch.view, start + Layout.detail, count);
  const tests = [
    ...(owner && !traits.const ? ['!readOnly'] : []),
    ...(traits.virtual ? ['!region.peer'] : []),
    ...args.map(([test]) => `(${test})`),
  ];
  // The call itself throws where callbacks have used up JavaScript's stack.
  return `if (${tests.join(' && ') || 'true'}) {
    ${args.map(([, write]) => write).join('\n')}
    ${owner ? `writeAddress(${view}, ${start + Layout.self}, address); root.busy++;` : ''}
    let status, value;
    try {
      errno.setInt32(0, savedErrno[0], true);
      status = ${constant(gateway.enter)}(${cells});
      savedErrno[0] = errno.getInt32(0, true);
      if (!(status & ${Status.cppException | Status.jsException})) value = ${read};
    } finally {
      ${owner ? 'root.busy--;' : ''}
      ${args.map(([, , after = '']) => after).join('\n')}
    }
    if (status !== 0 || afterCall.due) conclude(${constant(gateway)}, ${cells}, status);
    return value;
  }`;
}

function conclude(gateway: Gateway, cells: number, status: number): void {
  try {
    if (status !== 0) gateway.conclude(cells, status);
  } finally {
    if (afterCall.due) settle();
  }
}

/** Whether these two differ in `const` alone, so that trying the const one last is all the choice that there is. */
function areTwins(takers: readonly Overload[]): boolean {
  const [one, other] = takers.map(({ signature }) => signature).sort();
  // If only the first were virtual, an object of a subclass would slip through to the second.
  return takers.length === 2 && other === `${one} const` && takers.every(({ traits }) => !traits.virtual);
}

/** The calls with so many arguments. */
function countSource(overloads: readonly Overload[], count: number, constant: Constant): string {
  const takers = overloads
    .filter((overload) => !Number.isNaN(overload.countOf(Array(count).fill(0))))
    .sort((one, other) => Number(!!one.traits.const) - Number(!!other.traits.const));
  const cases = takers.map((each) => (count < each.required ? undefined : caseSource(each, count, constant)));
  if (cases.every((each) => each === undefined)) return '';
  const isSettled = (takers.length === 1 || areTwins(takers)) && !cases.includes(undefined);
  const choices = takers.map((each, index) =>
    cases[index] ? `if (chosen === ${constant(each)}) ${cases[index]}` : '',
  );
  const body = isSettled
    ? cases
    : [`const chosen = set.choose(self, [${argumentNames(count)}]);`, ...choices];
  return `if (arguments.length === ${count + 1}) { ${body.join('\n')} }`;
}

const argumentNames = (count: number): string[] => Array.from({ length: count }, (_, index) => `a${index}`);

/** Nothing where no overload has a shortcut, or where code cannot be generated. */
export function compileCall(set: Compilable): Compiled | undefined {
  const { overloads, owner } = set;
  const names = argumentNames(Math.max(...overloads.map(({ parameters }) => parameters.length)));
  const constants = new Map<unknown, string>();
  const constant: Constant = (value) => {
    if (!constants.has(value)) constants.set(value, `constant${constants.size}`);
    return constants.get(value) as string;
  };
  const cases = Array.from({ length: names.length + 1 }, (_, count) =>
    countSource(overloads, count, constant),
  ).join('');
  if (cases === '') return undefined;
  const helpers = {
    REGION,
    OFFSET,
    TARGET,
    afterCall,
    savedErrno,
    readAddress,
    writeAddress,
    copyText,
    rootOf,
    conclude,
  };
  return compile<Compiled>(
    {
      ...Object.fromEntries([...constants].map(([value, name]) => [name, value])),
      ...helpers,
      set,
      owner,
      errno: liveErrno(),
    },
    `const general = (self, ...args) => set.callWithChecks(self, args);
    return function call(${['self', ...names]}) {
      ${names.map((name) => `let ${name}Address;`).join(' ')}
      fast: { ${owner ? SELF : ''} ${cases} }
      return general.apply(undefined, arguments);
    };`,
  );
}
