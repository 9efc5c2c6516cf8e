// How a generated package declares its functions. None touches the library.

import type { SignatureSpec } from '../abi/descriptors.js';
import { IDENTITY } from '../abi/keys.js';
import { offThread } from '../api/functions.js';
import { type AnyFunction, Binding, syncFunction } from '../calls/binding.js';
import { FunctionType } from '../calls/function-type.js';
import { type Destroy, identityOf } from '../lifetimes/ownership.js';
import type { Library } from '../loading/library.js';
import { nameIn, Prototype } from './prototype.js';
import { locateFunction, type Source } from './sources.js';

/** The general form. */
export function func(
  library: Library,
  name: string,
  define: () => SignatureSpec,
  source: Source = {},
): AnyFunction {
  let type: FunctionType | undefined;
  return syncFunction(
    new Binding(name, {
      type: () => (type ??= new FunctionType(name, define)),
      locate: () => locateFunction(library, name, source),
    }),
  );
}

/** Gives what declares a library's functions in the short form, which abi/prototype.ts describes. */
export function prototypes(library: Library): (text: string, ...types: unknown[]) => AnyFunction {
  return (text, ...types) => syncFunction(new Binding(nameIn(text), new Prototype(library, text, types)));
}

/** Lets a plain function that forwards to `fn` stand for it: only such a one can be marked as pure. */
export function forwarded(fn: AnyFunction, forwarder: AnyFunction): AnyFunction {
  // What says which function it is stands under symbols, and those are copied.
  Object.assign(forwarder, fn);
  return fn;
}

/** A C expression that frees, and the function that it calls. If the program calls that, the object is destroyed too. */
export function destructor(expression: Destroy, called: Destroy): Destroy {
  return Object.defineProperty((pointer: never) => expression(pointer), IDENTITY, {
    get: () => identityOf(called),
  });
}

export function asynchronous(fn: AnyFunction): AnyFunction {
  return offThread(fn);
}
