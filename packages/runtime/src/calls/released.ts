// For the rule `releasedBy`: C holds on to some arguments until it calls the function that another one gives it.
import { OFFSET, REGION } from '../abi/keys.js';
import { holdRegion, keptFunctions } from '../lifetimes/kept.js';
import { addressAt, type Place, type Region } from '../memory/region.js';
import { asPointer, locate, type Wanted } from '../types/locate.js';
import type { Type } from '../types/type.js';
import type { Callee, Operand } from './callee.js';
import type { Frame } from './frame.js';

type AnyFunction = (...args: unknown[]) => unknown;

interface CallbackType extends Type {
  lease(handler: AnyFunction, isKept: boolean): Region;
}

/** Such as `SQLITE_TRANSIENT`: no function, but a way to tell C that it must take a copy. */
function isSentinel(value: unknown): boolean {
  const pointer = asPointer(value);
  return pointer !== undefined && !('handler' in pointer[REGION]) && Number(addressAt(pointer)) < 4096;
}

/** The arguments of one call that one of its parameters releases. */
class Holdings {
  readonly #undo: (() => void)[] = [];

  /** What to pass in the place of an argument, so that it lasts until it is released. */
  hold({ wanted }: Operand, value: unknown): unknown {
    const { target, writable } = wanted as Wanted;
    if (target.kind === 'function') {
      const isPlain = typeof value === 'function' && !asPointer(value) && !keptFunctions.has(value);
      if (isPlain) return this.#register(target as CallbackType, value as AnyFunction);
    }
    const place = locate(wanted as Wanted, value, !writable) as Place;
    this.#undo.push(holdRegion(place[REGION]));
    return target.kind === 'function' ? value : target.at(place[REGION], place[OFFSET]);
  }

  /** What to pass for the parameter that releases them. The program's own function, if it gave one, runs first. */
  releaser({ wanted }: Operand, own: unknown): unknown {
    if (own !== null && typeof own !== 'function') return own;
    return this.#register((wanted as Wanted).target as CallbackType, (...args) => {
      try {
        return own === null ? 0 : own(...args);
      } finally {
        this.release();
      }
    });
  }

  release(): void {
    for (const undo of this.#undo.splice(0)) undo();
  }

  #register(type: CallbackType, handler: AnyFunction): unknown {
    const registration = type.lease(handler, true);
    this.#undo.push(() => registration.release());
    return type.at(registration, 0);
  }
}

export const hasReleasers = ({ signature }: Callee): boolean =>
  signature.parameters.some(({ rules }) => rules.releasedBy !== undefined);

/** Gives what is passed for each argument of a call. */
export function releasing(
  parameters: readonly Operand[],
  args: readonly unknown[],
  frame: Frame,
): (index: number) => unknown {
  const byReleaser = new Map<string, Holdings>();
  for (const [index, { rules }] of parameters.entries()) {
    const { releasedBy } = rules;
    if (releasedBy === undefined || args[index] === null) continue;
    const releaser = args[parameters.findIndex(({ name }) => name === releasedBy)];
    if (!isSentinel(releaser)) byReleaser.set(releasedBy, new Holdings());
  }
  let isCalled = false;
  frame.beforeCall(() => {
    isCalled = true;
  });
  frame.atEnd(() => {
    if (!isCalled) for (const holdings of byReleaser.values()) holdings.release();
  });
  return (index) => {
    const [parameter, value] = [parameters[index] as Operand, args[index]];
    const holdings = value === null ? undefined : byReleaser.get(parameter.rules.releasedBy ?? '');
    if (holdings) return holdings.hold(parameter, value);
    return byReleaser.get(parameter.name)?.releaser(parameter, value) ?? value;
  };
}
