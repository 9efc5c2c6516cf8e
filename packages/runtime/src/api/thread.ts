import { BINDING, IDENTITY, VARIANTS } from '../abi/keys.js';
import { requireHelper } from '../backend/helper/load.js';
import { at, mismatch } from '../base/errors.js';
import type { AnyFunction } from '../calls/binding.js';
import { type Turn, withTurn } from '../calls/turns.js';
import { keepUntilDisposed } from '../lifetimes/kept.js';
import { offThread } from './functions.js';
import type { ArgumentsOf, ResultFor } from './overloads.js';

/** A thread that makes the calls that it is given, in order. Disposing it ends it, after the calls that it has. */
export interface Thread extends Disposable {
  /** Calls a function of a package there, or a function pointer. */
  run<F extends (...args: never) => unknown, Args extends ArgumentsOf<F>>(
    fn: F,
    ...args: Args
  ): Promise<ResultFor<F, Args>>;
  /** Calls a method of a C++ object there, or the function pointer in a record's field. */
  run<T extends object, Key extends keyof T, Args extends ArgumentsOf<T[Key]>>(
    object: T,
    method: Key,
    ...args: Args
  ): Promise<ResultFor<T[Key], Args>>;
}

const isOfPackage = (fn: unknown): fn is AnyFunction =>
  typeof fn === 'function' && (BINDING in fn || VARIANTS in fn);

/** The first release would make the call on any thread. */
function takesTurns(fn: AnyFunction): boolean {
  return BINDING in fn ? 'takesTurns' in (fn[BINDING] as object) : IDENTITY in fn;
}

/** The asynchronous form of what `run` was given, and its arguments. */
function callFor([subject, ...rest]: readonly unknown[]): [call: AnyFunction, args: unknown[]] {
  const isMethod = !isOfPackage(subject) && Object(subject) === subject && typeof rest[0] === 'string';
  const fn = isMethod ? Reflect.get(subject as object, rest[0] as string) : subject;
  if (!isOfPackage(fn)) {
    const expected = isMethod
      ? `'${rest[0]}' to name a C++ method or a function pointer`
      : "a package's function, or an object and the name of its method";
    throw at('run()', mismatch(expected, fn, 'JavaScript cannot run on that thread'));
  }
  if (!takesTurns(fn)) {
    throw new TypeError(
      `run(): the package of ${fn.name}() uses an @ffipkg/runtime that has no thread(); update that`,
    );
  }
  if (!isMethod) return [offThread(fn), rest];
  return [offThread(subject as object, rest[0] as never), rest.slice(1)];
}

class OwnThread {
  readonly #handle: number;
  /** The end of the last call that it was given, until that comes. */
  #last: Promise<void> | undefined;
  #isDisposed = false;

  constructor() {
    const { addon } = requireHelper('thread()');
    this.#handle = addon.openThread();
    keepUntilDisposed(this, () => {
      this.#isDisposed = true;
      const close = (): void => addon.closeThread(this.#handle);
      if (this.#last) this.#last.then(close);
      else close();
    });
  }

  async run(...given: unknown[]): Promise<unknown> {
    if (this.#isDisposed) throw new TypeError('run(): this thread was disposed; thread() makes another');
    const [call, args] = callFor(given);
    const previous = this.#last;
    let end = (): void => {};
    const ended = new Promise<void>((resolve) => {
      end = resolve;
    });
    this.#last = ended;
    try {
      return await withTurn(this.#turn(previous), () => call(...args));
    } finally {
      const pass = (): void => {
        if (this.#last === ended) this.#last = undefined;
        end();
      };
      // A call whose arguments are refused ends before those ahead of it.
      if (previous) previous.then(pass);
      else pass();
    }
  }

  #turn(ready?: Promise<void>): Turn {
    return {
      thread: this.#handle,
      ready,
      call: (fn, argument) => withTurn(this.#turn(), () => offThread(fn)(argument as never)),
    };
  }
}

/** A thread of the program's own, for a library that keeps state for each thread. It lasts until it is disposed. */
export function thread(): Thread {
  return new OwnThread() as unknown as Thread;
}
