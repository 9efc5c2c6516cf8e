// Has the garbage collector destroy the owned objects that the program drops.
import { warn } from '../base/after-call.js';
import { preservingErrno } from '../errno/errno.js';
import { MemoryPressure } from './pressure.js';

/** What the registry holds for an object. It must not lead back to the object. */
interface Collectable {
  readonly ended: boolean;
  isRegistered: boolean;
  destroyUnseen(): void;
}

interface Owned {
  readonly ownership: Collectable;
}

const registry = new FinalizationRegistry<Collectable | (() => void)>((held) => {
  try {
    if (typeof held === 'function') return held();
    pressure.collected++;
    preservingErrno(() => held.destroyUnseen());
  } catch (error) {
    warn(error);
  }
});

export const afterCollection = (work: () => void): void => registry.register({}, work);

const pressure = new MemoryPressure(afterCollection);

// Registering costs more than all the rest of an object's life, and the registry does nothing before the current
// job ends. So objects wait here, a batch at most, and those that are disposed by then are spared it.
const unregistered: Owned[] = [];
const BATCH = 256;
let registeringIsDue = false;

function registerSurvivors(): void {
  for (const region of unregistered.splice(0)) {
    const { ownership } = region;
    if (ownership.ended) continue;
    ownership.isRegistered = true;
    pressure.registered++;
    registry.register(region, ownership, ownership);
  }
}

export function registerSoon(region: Owned): void {
  if (unregistered.push(region) === BATCH) registerSurvivors();
  if (registeringIsDue) return;
  registeringIsDue = true;
  queueMicrotask(() => {
    registeringIsDue = false;
    registerSurvivors();
    pressure.watch();
  });
}

export function unregister(ownership: Collectable): void {
  if (!ownership.isRegistered) return;
  ownership.isRegistered = false;
  pressure.registered--;
  registry.unregister(ownership);
}
