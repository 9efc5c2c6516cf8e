// How a generated package declares its gateway, functions, variables and namespaces. None touches the library.
import { GATEWAY, IDENTITY, OFFSET, REGION, TYPE, VARIANTS } from '../../abi/keys.js';
import type { Library } from '../../loading/library.js';
import { isWritable } from '../../memory/windows.js';
import type { TypedPlace } from '../../types/ptr.js';
import { typeOf } from '../../types/type-of.js';
import { Overload, type OverloadSpec } from '../calls/overload.js';
import { type CppFunction, functionOf, OverloadSet } from '../calls/overload-set.js';
import { asDisposable } from '../codecs/c.js';
import { Gateway } from '../gateway/gateway.js';
import { iterate } from './iteration.js';

export function gateway(library: Library): Gateway {
  return new Gateway(library);
}

/** For the `extern "C"` functions, whose wrappers can report an exception only once the gateway is connected. */
export function connected(library: Library, to: Gateway): Library {
  return new Proxy(library, {
    get(target, key) {
      if (key === 'functionAddress') to.connect();
      const member = Reflect.get(target, key);
      return typeof member === 'function' ? member.bind(target) : member;
    },
  });
}

/** `forwarder` is a plain function that forwards to the result, and stands for it: only such a one can be marked as pure. */
export function func(
  to: Gateway,
  name: string,
  define: () => readonly OverloadSpec[],
  forwarder?: object,
): CppFunction {
  const fn = functionOf(new OverloadSet(to, name, undefined, define), name);
  for (const each of [fn, forwarder ?? fn]) {
    Object.defineProperties(each, {
      [VARIANTS]: { value: Reflect.get(fn, VARIANTS) },
      [IDENTITY]: { value: Reflect.get(fn, IDENTITY) },
      [GATEWAY]: { value: to },
    });
  }
  return fn;
}

/** A method as a function of its object, for the rule `free`. */
export function method(
  type: { readonly prototype: Record<string, CppFunction> },
  name: string,
): (object: never) => unknown {
  const fn = type.prototype[name] as CppFunction;
  return Object.assign((object: never) => fn.call(object), {
    [IDENTITY]: Reflect.get(fn, IDENTITY),
    [VARIANTS]: (kind: string) => (object: never) => Reflect.get(fn, VARIANTS)(kind, object)(),
  });
}

/** A variable of a class is that object, which is looked up when it is first used. */
export function object(to: Gateway, name: string, type: unknown, define: () => OverloadSpec): object {
  let known: TypedPlace | undefined;
  const found = (): TypedPlace => {
    known ??= new Overload({ gateway: to, name }, define()).invoke(undefined, []) as TypedPlace;
    return known;
  };
  return Object.create((type as { prototype: object }).prototype, {
    [REGION]: { get: () => found()[REGION] },
    [OFFSET]: { get: () => found()[OFFSET] },
  });
}

/** Any other variable has a `value`, as a pointer to one of C's has. */
export function variable(
  to: Gateway,
  name: string,
  define: () => readonly [OverloadSpec, OverloadSpec?],
): object {
  let accessors: (Overload | undefined)[] | undefined;
  const accessor = (index: number): Overload | undefined => {
    accessors ??= define().map((spec) => spec && new Overload({ gateway: to, name }, spec));
    return accessors[index];
  };
  return Object.freeze({
    get value(): unknown {
      return accessor(0)?.invoke(undefined, []);
    },
    set value(value: unknown) {
      const setter = accessor(1);
      if (!setter) throw new TypeError(`${name} is const`);
      setter.invoke(undefined, [value]);
    },
  });
}

export function namespace(members: object): object {
  return Object.freeze(Object.setPrototypeOf(members, null));
}

/** In C++ a plain struct is made with `new` too. It has `steps` if there are a `begin` and an `end` for it. */
export function constructible<Record extends object>(
  record: Record,
  to?: Gateway,
  steps?: () => readonly OverloadSpec[],
): Record {
  if (to && steps) makeIterable(record as never, to, steps);
  const create = (init: unknown): object =>
    asDisposable((record as unknown as { alloc(init: unknown): object }).alloc(init));
  return Object.defineProperty(record, 'construct', { value: create });
}

function makeIterable(
  { name, prototype }: { readonly name: string; readonly prototype: object },
  gateway: Gateway,
  define: () => readonly OverloadSpec[],
): void {
  let steps: Overload[] | undefined;
  function value(this: TypedPlace): Iterator<unknown> {
    steps ??= define().map((spec) => new Overload({ gateway, name: `begin(${name})` }, spec));
    const step = steps.find(({ traits }) => traits.const || isWritable(this[REGION]));
    if (!step) throw new TypeError(`begin(${name}) is not for a const one, and this is`);
    return iterate(step, this);
  }
  Object.defineProperty(prototype, Symbol.iterator, { value, writable: true, configurable: true });
}

const twins = new WeakMap<object, unknown>();

/** What `<name>/async` has for a value: the same, except that functions and static methods run off the main thread. */
export function asynchronous(value: unknown, ofC: (fn: never) => unknown): unknown {
  if (typeof value !== 'function' && (typeof value !== 'object' || value === null)) return value;
  if (!twins.has(value)) twins.set(value, twinOf(value, ofC));
  return twins.get(value);
}

function twinOf(value: object, ofC: (fn: never) => unknown): unknown {
  if (VARIANTS in value) return (value[VARIANTS] as (kind: 'async') => unknown)('async');
  if (TYPE in value) {
    if (!typeOf(value, 'a declaration').behaviour) return value;
    return new Proxy(value, {
      get: (target, key) => {
        const member = Reflect.get(target, key);
        return typeof member === 'function' && (VARIANTS in member || TYPE in member)
          ? asynchronous(member, ofC)
          : member;
      },
    });
  }
  if (typeof value === 'function') return REGION in value ? value : ofC(value as never);
  if (Object.getPrototypeOf(value) !== null) return value;
  return namespace(
    Object.fromEntries(Object.entries(value).map(([key, member]) => [key, asynchronous(member, ofC)])),
  );
}
