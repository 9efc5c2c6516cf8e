import { IDENTITY, REGION, VARIANTS } from '../../abi/keys.js';
import { at, describe, mismatch, withCallers } from '../../base/errors.js';
import { isWritable } from '../../memory/windows.js';
import { NO_MATCH } from '../codecs/codec.js';
import type { Gateway } from '../gateway/gateway.js';
import { type ClassType, type CppObject, classOf } from '../objects/class-type.js';
import { Choices } from './choices.js';
import { compileDispatch } from './dispatch.js';
import { type CallOptions, Overload, type OverloadSpec } from './overload.js';

export type CppFunction = (this: unknown, ...args: unknown[]) => unknown;

const USUAL: CallOptions = {};
const RAW: CallOptions = { isRaw: true };
const MOST_LISTED = 12;

/** The first of equals wins. */
function bestOf(
  overloads: readonly Overload[],
  isConst: boolean,
  args: readonly unknown[],
): Overload | undefined {
  let best: Overload | undefined;
  let bestRank = NO_MATCH;
  for (const overload of overloads) {
    const rank = overload.rank(args) + (overload.traits.const && !isConst ? 0.01 : 0);
    if (rank < bestRank) [best, bestRank] = [overload, rank];
  }
  return best;
}

/** All the C++ functions of one name. It does nothing until the first call. */
export class OverloadSet {
  readonly name: string;
  readonly owner: ClassType | undefined;
  readonly gateway: Gateway;
  readonly options: CallOptions;
  readonly #define: () => readonly OverloadSpec[];
  #overloads: readonly Overload[] | undefined;
  /** For an object that is not const, and for one that is. */
  #choices: readonly [Choices<Overload>, Choices<Overload>] | undefined;

  constructor(
    gateway: Gateway,
    name: string,
    owner: ClassType | undefined,
    define: () => readonly OverloadSpec[],
    options = USUAL,
  ) {
    this.options = options;
    this.name = name;
    this.owner = owner;
    this.gateway = gateway;
    this.#define = define;
  }

  get method(): string | undefined {
    return this.owner && this.name.slice(`${this.owner.name}::`.length);
  }

  get overloads(): readonly Overload[] {
    this.#overloads ??= this.#define().map((spec) => new Overload(this, spec));
    return this.#overloads;
  }

  choose(self: unknown, args: readonly unknown[]): Overload {
    const isConst = this.owner !== undefined && this.#isConst(self);
    this.#choices ??= [new Choices(), new Choices()];
    const known = this.#choices[isConst ? 1 : 0].for(args);
    if (!known) return this.#best(isConst, args);
    known.chosen ??= this.#best(isConst, args);
    return known.chosen;
  }

  #best(isConst: boolean, args: readonly unknown[]): Overload {
    const counted = this.overloads.filter((overload) => !Number.isNaN(overload.countOf(args)));
    const allowed = isConst ? counted.filter(({ traits }) => traits.const) : counted;
    if (allowed.length === 1) return allowed[0] as Overload;
    const usual = allowed.filter(({ traits }) => !traits.fallback);
    if (usual.length === 1 && usual[0]?.takes(args)) return usual[0];
    const fallbacks = allowed.filter(({ traits }) => traits.fallback);
    const best = bestOf(usual, isConst, args) ?? bestOf(fallbacks, isConst, args);
    if (best) return best;
    if (
      allowed.length < counted.length &&
      (allowed.length === 0 || counted.some((it) => it.rank(args) !== NO_MATCH))
    ) {
      throw new TypeError(`${this.name}() is not const, and this object is; constCast(it) lifts that`);
    }
    throw this.#noMatch(args);
  }

  /** Binds, and leaves the fast path in its own place, where V8 takes it for a constant. */
  call(self: unknown, ...args: unknown[]): unknown {
    const general = (object: unknown, ...rest: unknown[]): unknown => this.callWithChecks(object, rest);
    const call = compileDispatch(this) ?? general;
    Object.assign(this, { call });
    return call(self, ...args);
  }

  callWithChecks(self: unknown, args: readonly unknown[], options = this.options): unknown {
    return this.choose(self, args).invoke(self, args, options);
  }

  async callOffThread(self: unknown, args: readonly unknown[], options: CallOptions): Promise<unknown> {
    return this.choose(self, args).invokeOffThread(self, args, options);
  }

  #isConst(self: unknown): boolean {
    const owner = this.owner as ClassType;
    if ((classOf(self)?.distanceTo(owner) ?? NO_MATCH) === NO_MATCH) {
      throw at(`${this.name}()`, mismatch(`this to be a ${owner.name}`, self));
    }
    return !isWritable((self as CppObject)[REGION]);
  }

  #noMatch(args: readonly unknown[]): TypeError {
    const signatures = this.overloads.map(({ parameterList }) => `\n  ${parameterList}`);
    const more = signatures.length > MOST_LISTED ? '\n  and more' : '';
    const listed = `${signatures.slice(0, MOST_LISTED).join('')}${more}`;
    const message = `${this.name}() does not take (${args.map(describe).join(', ')}). It takes:${listed}`;
    return withCallers(() => new TypeError(message));
  }
}

/** The function that programs call. `raw` and `offThread` ask it for its variants. */
export function functionOf(set: OverloadSet, name: string): CppFunction {
  const { method } = {
    method(this: unknown, ...args: unknown[]): unknown {
      return set.call(this, ...args);
    },
  };
  return withVariants(method, set, name, false, false);
}

function withVariants(
  fn: CppFunction,
  set: OverloadSet,
  name: string,
  isRaw: boolean,
  isAsync: boolean,
): CppFunction {
  const variants = (kind: 'raw' | 'async', bound: unknown): CppFunction => {
    const [raw, async] = [isRaw || kind === 'raw', isAsync || kind === 'async'];
    const options = raw ? RAW : USUAL;
    const self = bound ?? boundObjects.get(fn);
    function call(this: unknown, ...args: unknown[]): unknown {
      const object = self ?? this;
      return async ? set.callOffThread(object, args, options) : set.callWithChecks(object, args, options);
    }
    if (self !== undefined) boundObjects.set(call, self);
    return withVariants(call, set, name, raw, async);
  };
  return Object.defineProperties(fn, {
    name: { value: name },
    [VARIANTS]: { value: variants },
    [IDENTITY]: { value: set },
  });
}

/** So that `offThread(raw(object, 'method'))` still has its object. */
const boundObjects = new WeakMap<CppFunction, unknown>();
