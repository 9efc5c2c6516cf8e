// Waits for the calls that are using some memory, at no cost to any other call.
import { postpone } from '../base/after-call.js';
import type { Region } from '../memory/region.js';

const waiting = new WeakMap<Region, (() => void)[]>();

/** Calls count themselves in `busy`, those of other copies of the runtime too, so that is where we listen. */
function listenTo(region: Region): (() => void)[] {
  const listeners: (() => void)[] = [];
  const inner = Object.getOwnPropertyDescriptor(region, 'busy');
  let count = region.busy;
  Object.defineProperty(region, 'busy', {
    get: () => count,
    set(value: number) {
      count = value;
      // Another copy may be listening too.
      inner?.set?.(value);
      if (value === 0) for (const listener of listeners.splice(0)) listener();
    },
  });
  waiting.set(region, listeners);
  return listeners;
}

/** Runs `work` at the end of a call, once each of these busy regions has been idle. */
export function afterCallsOn(regions: readonly Region[], work: () => void): void {
  let left = regions.length;
  const onIdle = (): void => {
    if (--left > 0) return;
    postpone(() => {
      work();
      return true;
    });
  };
  for (const region of regions) (waiting.get(region) ?? listenTo(region)).push(onIdle);
}
