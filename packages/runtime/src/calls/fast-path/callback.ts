// The fast path for callbacks on scalars and pointers. Each signature
// gets source of its own, so that V8 can inline the handler and need not allocate its pointers.
import { compile } from '@ffipkg/storable/internal';
import { afterCall } from '../../base/after-call.js';
import { errnoHandover } from '../../errno/errno.js';
import { isWindowed, recentWindowSource, WINDOW_CACHE } from '../../memory/windows.js';
import type { Wanted } from '../../types/locate.js';
import { Ptr } from '../../types/ptr.js';
import type { Signature } from '../signature.js';

/** What the compiled code falls back on. */
export interface CallbackTarget<Receiver> {
  readonly receiver: (Receiver & { readonly handler: unknown }) | undefined;
  runWithChecks(raw: readonly unknown[]): unknown;
  convertResult(value: unknown): unknown;
  /** Gives what C gets in place of a result. */
  fail(error: unknown, receiver: Receiver | undefined): unknown;
}

type EntryFactory = <Receiver>(target: CallbackTarget<Receiver>) => (...raw: unknown[]) => unknown;

const factories = new WeakMap<Signature, EntryFactory | undefined>();

/** V8 inlines only so much into one function, and the handler needs all of that, so the usual `Ptr` is made in line. */
function pointerSource({ target, writable }: Wanted, index: number): string {
  const [x, type] = [`x${index}`, `t${index}`];
  const general = `p${index}.type.fromCall(${x}, receiver.frame?.regions ?? [])`;
  if (target.kind === 'function' || !isWindowed(target.size)) return general;
  const isInHome = `${x} >= low && ${x} + ${target.size || 1} <= high`;
  const near = `home === undefined ? ${recentWindowSource(x, writable)} : ${isInHome} ? home : undefined`;
  const isNear = `${type}.markers === undefined && (window = ${near}) !== undefined`;
  const place = `window, (${x} - window.view.origin) | 0`;
  return `(${isNear} ? ${target.kind === 'void' ? `new Ptr(${place}, ${type})` : `${type}.at(${place})`} : ${general})`;
}

function compileFactory({ parameters, result, options }: Signature): EntryFactory | undefined {
  if (options.bridge || options.neverReturns || parameters.some(({ type }) => type.kind === 'vaList'))
    return undefined;
  const raw = parameters.map((_, index) => `x${index}`).join(', ');
  const args = parameters.map(({ wanted, type }, index) => {
    const x = `x${index}`;
    const plain = wanted ? pointerSource(wanted, index) : x;
    return type.size === 8 && type.native !== 'double'
      ? `Number.isSafeInteger(${x})${type.native === 'uint64' ? ` && ${x} >= 0` : ''} ? ${plain} : p${index}.fromNative(${x})`
      : plain;
  });
  const constants = parameters.flatMap((parameter, index) => [
    [`p${index}`, parameter],
    [`t${index}`, parameter.wanted?.target],
  ]);
  const accepted = result.type.shortcuts?.accepts('value') ?? 'false';
  return compile(
    { ...WINDOW_CACHE, Ptr, afterCall, ...errnoHandover(), ...Object.fromEntries(constants) },
    `return (target) => (${raw}) => {
      const { receiver } = target;
      const handler = receiver?.handler;
      if (handler === undefined || afterCall.due) return target.runWithChecks([${raw}]);
      const outerErrno = enterCallback();
      const home = receiver.frame?.likelyHome;
      const isSmall = home !== undefined && home.kind === 'collected' && home.end < 2 ** 30;
      const low = isSmall ? home.view.origin + home.start : 0, high = isSmall ? home.view.origin + home.end : 0;
      let result, window;
      try {
        const value = handler(${args.join(', ')});
        ${result.type.kind === 'void' ? '' : `result = ${accepted} ? value : target.convertResult(value);`}
      } catch (error) {
        result = target.fail(error, receiver);
      }
      leaveCallback(outerErrno);
      return result;
    };`,
  );
}

/** The function that koffi or the helper calls. */
export function callbackEntry<Receiver>(
  signature: Signature,
  target: CallbackTarget<Receiver>,
): (...raw: unknown[]) => unknown {
  if (!factories.has(signature)) factories.set(signature, compileFactory(signature));
  return factories.get(signature)?.(target) ?? ((...raw) => target.runWithChecks(raw));
}
