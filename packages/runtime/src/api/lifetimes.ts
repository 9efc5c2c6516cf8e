import { DISPOSE, REGION, TARGET, TYPE } from '../abi/keys.js';
import { requireHelper } from '../backend/helper/load.js';
import { at, mismatch } from '../base/errors.js';
import type { Handler } from '../calls/callbacks/dispatch.js';
import type { FunctionType } from '../calls/function-type.js';
import {
  disposeValue,
  isSentinel,
  keepFunction,
  keepRegion,
  keepUntilDisposed,
  ownPointer,
} from '../lifetimes/kept.js';
import { ownedRegionOf } from '../lifetimes/ownership.js';
import { addressAt } from '../memory/region.js';
import { copyText } from '../memory/text.js';
import { asPointer, isPlainObject } from '../types/locate.js';
import type { PointerType } from '../types/pointer.js';
import { char } from '../types/primitives.js';
import type {
  AnyMemory,
  Callable,
  CFunction,
  Kept,
  Owned,
  Pointer,
  Ptr,
  FunctionType as Signature,
} from '../types/public.js';
import { typeOf } from '../types/type-of.js';
import type { c } from './c.js';
import { placeOf } from './pointers.js';
import { userDataAt } from './user-data.js';

export interface KeepOptions<Result = unknown> {
  /**
   * What C gets when the function throws. The default is zero. With `'unwind'`, C is never resumed. Either way, the
   * enclosing call throws the error.
   */
  readonly onThrow?: Result | 'unwind';
}

type ResultOf<F> = F extends (...args: never) => infer Result ? Result : never;

/** A function of a C function type, or of a pointer to one, that has an address until it is disposed. */
export function keep<F, Callback>(
  type: Signature<F, Callback> | { readonly target: Signature<F, Callback> },
  fn: NoInfer<Callback>,
  options?: KeepOptions<NoInfer<ResultOf<Callback>>>,
): Kept<Callable<F>>;
/** A copy of a string that lasts until it is disposed. */
export function keep(text: string): Kept<Ptr<c.char>>;
/** The same buffer or instance, which now lasts until it is disposed. C may hold on to it. */
export function keep<T extends AnyMemory>(value: T): Kept<T>;
/** The same function, which now lasts until it is disposed. Its parameters' types come from where it goes. */
export function keep<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
  options?: KeepOptions,
): Kept<(...args: Args) => Result>;
export function keep(...args: unknown[]): unknown {
  const [value, second, third] = args;
  const isPlainFunction = typeof value === 'function' && !asPointer(value);
  if (isPlainFunction && typeof second !== 'function' && (args.length < 2 || !(TYPE in value))) {
    keepFunction(value, onThrowIn(second));
    return value;
  }
  if (args.length > 1) return keepAs(value, second, onThrowIn(third));
  const kept = typeof value === 'string' ? copyOf(value) : value;
  keepRegion(kept as object, placeOf(kept, 'keep()')[REGION]);
  return kept;
}

function onThrowIn(options: unknown): unknown {
  if (options === undefined) return undefined;
  if (!isPlainObject(options) || Object.keys(options).some((key) => key !== 'onThrow'))
    throw at('keep()', mismatch('options of the form { onThrow }', options));
  const { onThrow } = options as KeepOptions;
  if (onThrow === 'unwind') requireHelper("onThrow: 'unwind'");
  return onThrow;
}

function copyOf(text: string): object {
  try {
    const region = copyText(text, 1);
    return char.at(region, region.start);
  } catch (error) {
    throw at('keep()', error);
  }
}

function keepAs(type: unknown, fn: unknown, onThrow: unknown): object {
  const given = typeOf(type, 'keep()');
  const target = (given as Partial<PointerType>).pointee ?? given;
  if (target.kind !== 'function')
    throw new TypeError(`keep(): ${given.name} is neither a function type nor a pointer to one`);
  if (typeof fn !== 'function') throw at('keep()', mismatch('a function', fn));
  const registration = (target as FunctionType).lease(fn as Handler, true, onThrow);
  const callable = target.at(registration, 0);
  keepUntilDisposed(callable, () => registration.release());
  return callable;
}

export interface OwnOptions {
  /** An object that must outlive this one. It stays alive, and disposing it destroys this one first. */
  readonly parent?: Pointer | null;
}

/** tsc names this where a C pointer comes with no function to destroy it. */
interface HasItsOwnDestructor extends Pointer<'object'>, Disposable {}

// tsc explains a wrong call by the last overload, so here and elsewhere C's comes last.
/** Makes a C++ object managed, so that it is deleted. */
export function own<P extends HasItsOwnDestructor>(object: P | null, options?: OwnOptions): P;
/**
 * Has `destroy` called once: on `dispose`, at the end of a `using` block, or after the pointer is
 * collected. Any later use throws. Returns the same pointer.
 */
export function own<P extends Pointer>(
  pointer: P | null,
  destroy: (pointer: P) => unknown,
  options?: OwnOptions,
): Owned<P>;
export function own<P extends Pointer>(
  pointer: P | null,
  second?: ((pointer: P) => unknown) | OwnOptions,
  third?: OwnOptions,
): Owned<P> {
  const [destroy, options] = typeof second === 'function' ? [second, third] : [undefined, third ?? second];
  if (pointer === null)
    throw new TypeError('own(): the pointer is null, so the call that should have made it failed');
  const owned = asPointer(pointer);
  if (!owned || typeof pointer === 'function')
    throw at('own()', mismatch('a pointer or an instance', pointer));
  const { behaviour } = owned[TARGET];
  if (!destroy && !behaviour) throw at('own()', mismatch('a function that destroys it', second));
  const parent = options?.parent == null ? undefined : placeOf(options.parent, 'own(), parent');
  try {
    addressAt(owned);
    if (parent) addressAt(parent);
    behaviour?.own(owned, destroy, parent?.[REGION]);
  } catch (error) {
    throw at('own()', error);
  }
  if (!destroy || behaviour) return pointer as Owned<P>;
  if (ownedRegionOf(owned)?.ownership.ended === false && Object.hasOwn(owned, DISPOSE)) {
    throw new TypeError('own(): this is owned already; disown() it first');
  }
  if (isSentinel(owned)) {
    throw new TypeError('own(): this pointer is a sentinel, so the call that should have made it failed');
  }
  ownPointer(owned, destroy, parent?.[REGION]);
  return pointer as Owned<P>;
}

/** Gives an owned pointer back to C: nothing will destroy it. Returns the same pointer. */
export function disown<P extends Pointer>(pointer: P): P {
  const owned = asPointer(pointer);
  if (!owned) throw at('disown()', mismatch('a pointer or an instance', pointer));
  try {
    ownedRegionOf(owned)?.disown();
  } catch (error) {
    throw at('disown()', error);
  }
  return pointer;
}

/** Destroys what is owned, and lets go of what is kept. A second time, and for `null`, it does nothing. */
export function dispose(value: AnyMemory | CFunction | Disposable | null): void {
  if (value === null) return;
  if ((typeof value === 'object' || typeof value === 'function') && disposeValue(value)) return;
  const data = userDataAt(value);
  if (data && disposeValue(data.pointer)) return;
  throw at('dispose()', mismatch('something from own() or keep()', value));
}
