// What `ffipkg verify` needs to ask the compiler about the C++ part of a package: names and spellings only.
import { written } from '../../marshal/spelling.js';
import {
  type Callable,
  type CppPlan,
  functionsOfClass,
  isAlias,
  type Member,
} from '../../passes/cpp/plan.js';

export interface ClassEntry {
  readonly name: string;
  /** The way to it from the package's exports, where that is not its name. */
  readonly as?: string | undefined;
  /** Its own public fields that are no bitfields. */
  readonly fields: readonly string[];
}

export interface CppFunctionEntry {
  readonly name: string;
  /** The way to it, or to its class, from the package's exports. */
  readonly as: string | undefined;
  /** The gateway's function for it. */
  readonly unit: number;
  /** Absent where C++ cannot take its address by that name. */
  readonly type?: string | undefined;
  readonly isMethod?: true | undefined;
  /** Where the library defines it. */
  readonly symbol?: string | undefined;
}

export interface CppInventory {
  readonly classes: readonly ClassEntry[];
  readonly cppFunctions: readonly CppFunctionEntry[];
}

/** From each identifier to the shortest way there from the exports, written as a qualified name. */
export function exportPaths({ exports }: CppPlan): Map<string, string> {
  const paths = new Map<string, string>();
  const pending: (readonly [string, Member])[] = [...exports];
  for (const [path, { local, members }] of pending) {
    if (paths.has(local)) continue;
    paths.set(local, path);
    for (const [name, member] of members) pending.push([`${path}::${name}`, member]);
  }
  return paths;
}

function functionEntry(
  { unit, declared, action, source }: Callable,
  as: string | undefined,
): CppFunctionEntry | [] {
  if (!source || source.isImplicit) return [];
  const { result, parameters, isConst, qualifier, callee, virtual, symbol } = source;
  const isMethod = action.kind === 'method';
  const hasAddress =
    !/\) (?:const )?volatile/.test(source.prototype) &&
    action.kind !== 'construct' &&
    !source.isFriend &&
    !source.isConversion &&
    (callee === undefined || callee === declared.name);
  const list = [...parameters.map(({ type }) => type.spelling), ...(source.variadic ? ['...'] : [])].join(
    ', ',
  );
  const type = [`ffipkg::same<${written(result)}>(${list})`, isConst && 'const', qualifier]
    .filter(Boolean)
    .join(' ');
  return {
    name: declared.name,
    as,
    unit,
    type: hasAddress ? type : undefined,
    isMethod: isMethod || undefined,
    // A virtual method is found through its table, so the library need not export it.
    symbol: virtual ? undefined : symbol,
  };
}

export function cppInventory(cpp: CppPlan): CppInventory {
  const paths = exportPaths(cpp);
  const classes = [...cpp.classes.values()];
  const pathOf = (kind: 'class' | 'function', name: string) =>
    paths.get(cpp.locals.get(`${kind} ${name}`) as string);
  const entries = (callables: readonly Callable[], path: string | undefined) =>
    callables.filter((callable) => !isAlias(callable)).flatMap((callable) => functionEntry(callable, path));
  return {
    classes: classes.map(({ declaration: { name }, fields }) => {
      const path = pathOf('class', name);
      const plain = fields.filter(({ bitWidth, isOfABase }) => bitWidth === undefined && !isOfABase);
      return { name, as: path === name ? undefined : path, fields: plain.map((field) => field.name) };
    }),
    cppFunctions: [
      ...[...cpp.functions].flatMap(([name, callables]) => entries(callables, pathOf('function', name))),
      ...classes.flatMap((bound) =>
        entries(functionsOfClass(bound), pathOf('class', bound.declaration.name)),
      ),
    ],
  };
}
