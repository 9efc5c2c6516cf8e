// Sends each call of a C++ function to the fast path of the overload that it means.
import { compile } from '@ffipkg/storable/internal';
import { REGION } from '../../abi/keys.js';
import type { AnyFunction } from '../../calls/fast-path/compile.js';
import type { Place } from '../../memory/region.js';
import type { CallOptions, Overload } from './overload.js';

interface Overloaded {
  readonly options: CallOptions;
  readonly overloads: readonly Overload[];
  choose(self: unknown, args: readonly unknown[]): Overload;
  callWithChecks(self: unknown, args: readonly unknown[]): unknown;
}

/** A function that is made when it is first called. An own property that is set once is a constant to V8. */
class Lazy {
  readonly #make: () => AnyFunction;

  constructor(make: () => AnyFunction) {
    this.#make = make;
  }

  call(...args: unknown[]): unknown {
    const call = this.#make();
    Object.assign(this, { call });
    return call(...args);
  }
}

/** Whether these two differ in `const` alone, so that trying the const one last is all the choice that there is. */
function areTwins(takers: readonly Overload[]): boolean {
  const [one, other] = takers.map(({ parameterList }) => parameterList).sort();
  // If only the first were virtual, an object of a subclass would fall through to the second.
  return takers.length === 2 && other === `${one} const` && takers.every(({ traits }) => !traits.virtual);
}

/** For the calls with so many arguments. The function takes `this` before them. */
function entryFor(set: Overloaded, count: number): AnyFunction {
  const general = (args: readonly unknown[], self: unknown): unknown => set.callWithChecks(self, args);
  const fastPathOf = (overload: Overload | undefined, otherwise = general): AnyFunction =>
    overload?.fastPath(count, otherwise, set.options) ?? ((self, ...args) => otherwise(args, self));
  const takers = set.overloads
    .filter((overload) => !Number.isNaN(overload.countOf(Array(count).fill(0))))
    .sort((one, other) => Number(!!one.traits.const) - Number(!!other.traits.const));
  if (takers.length <= 1) return fastPathOf(takers[0]);
  // What these give up on finds a fallback by the general path.
  const usual = takers.filter(({ traits }) => !traits.fallback);
  if (usual.length === 1) return fastPathOf(usual[0]);
  if (areTwins(usual)) {
    const forConst = new Lazy(() => fastPathOf(usual[1]));
    // The first also gives up for other reasons than a const object, as in a nested call.
    return fastPathOf(usual[0], (args, self) =>
      (self as Partial<Place> | undefined)?.[REGION]?.view.readOnly
        ? forConst.call(self, ...args)
        : general(args, self),
    );
  }
  const paths = takers.map((overload) => new Lazy(() => fastPathOf(overload)));
  const args = argumentNames(count);
  return compile(
    { set, general, takers, ...Object.fromEntries(paths.map((path, index) => [`path${index}`, path])) },
    `return (self, ${args}) => {
      const chosen = set.choose(self, [${args}]);
      ${paths.map((_, index) => `if (chosen === takers[${index}]) return path${index}.call(self, ${args});`).join('\n')}
      return general([${args}], self);
    };`,
  ) as AnyFunction;
}

const argumentNames = (count: number): string[] => Array.from({ length: count }, (_, index) => `a${index}`);

/** The function takes `this` before the arguments. Nothing where code cannot be generated. */
export function compileDispatch(set: Overloaded): AnyFunction | undefined {
  const most = Math.max(...set.overloads.map(({ parameters }) => parameters.length));
  const least = Math.min(...set.overloads.map(({ required }) => required));
  const counts = Array.from({ length: most - least + 1 }, (_, index) => least + index);
  const cases = counts.map(
    (count) =>
      `if (arguments.length === ${count + 1}) return entry${count}.call(self, ${argumentNames(count)});`,
  );
  return compile(
    {
      set,
      ...Object.fromEntries(counts.map((count) => [`entry${count}`, new Lazy(() => entryFor(set, count))])),
    },
    `const general = (self, ...args) => set.callWithChecks(self, args);
    return function call(self, ${argumentNames(most)}) {
      ${cases.join('\n')}
      return general.apply(undefined, arguments);
    };`,
  );
}
