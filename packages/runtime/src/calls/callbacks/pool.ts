import type { RegistrationAbi } from '../../abi/members.js';
import { isOutOfCallbacks } from '../../backend/limits.js';
import { disposedView } from '../../lifetimes/ownership.js';
import { Region } from '../../memory/region.js';
import { unmappedView } from '../../memory/views.js';
import type { Signature } from '../signature.js';
import type { Handler } from './dispatch.js';
import { Trampoline } from './trampoline.js';

/** A trampoline rests until this many others have been given back, so that a late call finds it empty. */
const RESTING = 32;

/** Every resting trampoline that koffi could use for another signature, the oldest first. */
const spare = new Map<Trampoline, TrampolinePool>();
/** The registrations that only the collector can end. */
const collectable = new Map<Trampoline, { registration: WeakRef<Registration>; pool: TrampolinePool }>();
const registry = new FinalizationRegistry<Trampoline>(reclaimIfCollected);

function reclaimIfCollected(trampoline: Trampoline): void {
  const entry = collectable.get(trampoline);
  if (entry && entry.registration.deref() === undefined) entry.pool.giveBack(trampoline);
}

/** The collector does not know that trampolines are scarce. */
function collectNow(): void {
  try {
    const exposed = (globalThis as { gc?: () => void }).gc;
    if (!exposed) process.getBuiltinModule('node:v8').setFlagsFromString('--expose-gc');
    (exposed ?? process.getBuiltinModule('node:vm').runInNewContext('gc'))();
  } catch {
    // Not every host can be asked.
  }
  for (const trampoline of [...collectable.keys()]) reclaimIfCollected(trampoline);
}

/** The trampolines of one function type. */
export class TrampolinePool {
  readonly #name: string;
  readonly #signature: Signature;
  readonly #resting = new Set<Trampoline>();

  constructor(name: string, signature: Signature) {
    this.#name = name;
    this.#signature = signature;
  }

  take(): Trampoline {
    let trampoline = this.#resting.size > RESTING ? this.#wake() : this.#findAny();
    if (!trampoline && collectable.size > 0) {
      collectNow();
      trampoline = this.#findAny();
    }
    if (trampoline) return trampoline;
    throw new RangeError(
      'too many callbacks are alive at once; dispose the kept functions that C is done with, ' +
        'and share one function among records',
    );
  }

  giveBack(trampoline: Trampoline): void {
    trampoline.receiver = undefined;
    trampoline.lastResult = undefined;
    collectable.delete(trampoline);
    this.#resting.add(trampoline);
    if (trampoline.isScarce) spare.set(trampoline, this);
  }

  #findAny(): Trampoline | undefined {
    const found = this.#create() ?? this.#wake();
    if (found) return found;
    for (const [trampoline, pool] of spare) {
      spare.delete(trampoline);
      pool.#resting.delete(trampoline);
      trampoline.unregister();
      return this.#create();
    }
    return undefined;
  }

  #create(): Trampoline | undefined {
    try {
      return new Trampoline(this.#name, this.#signature);
    } catch (error) {
      if (error instanceof RangeError || isOutOfCallbacks(error)) return undefined;
      throw error;
    }
  }

  #wake(): Trampoline | undefined {
    const [oldest] = this.#resting;
    if (oldest) {
      this.#resting.delete(oldest);
      spare.delete(oldest);
    }
    return oldest;
  }
}

/** A JavaScript function's address, for as long as something holds it. */
export class Registration extends Region implements RegistrationAbi {
  readonly handler: Handler;
  /** The function from C that stands for it, once one has been asked for. */
  callable: object | undefined;
  readonly #pool: TrampolinePool;
  readonly #trampoline: Trampoline;
  readonly #isKept: boolean;
  #holders: number;

  constructor(pool: TrampolinePool, name: string, handler: Handler, isKept: boolean, onThrow?: unknown) {
    const trampoline = pool.take();
    super(unmappedView(trampoline.address), 'static', 0, 0);
    this.handler = handler;
    this.#pool = pool;
    this.#trampoline = trampoline;
    this.#isKept = isKept;
    this.#holders = isKept ? 1 : 0;
    if (isKept) {
      trampoline.receiver = { handler, region: this, onThrow };
      trampoline.lateMessage = `C called the callback ${name} after it was disposed; dispose it only when C is done with it`;
      return;
    }
    // Weakly, or a function that refers to its own record would keep both alive for ever.
    const registration = new WeakRef<Registration>(this);
    trampoline.receiver = weakReceiver(registration);
    trampoline.lateMessage = `C called the callback ${name} after its record let go of it; keep() the function or the record`;
    collectable.set(trampoline, { registration, pool });
    registry.register(this, trampoline);
  }

  override get mortal(): boolean {
    return !this.#isKept;
  }

  override get canBeDisposed(): boolean {
    return true;
  }

  get ended(): boolean {
    return this.view === disposedView();
  }

  override retain(): void {
    this.#holders++;
  }

  override release(): void {
    if (--this.#holders > 0 || this.ended) return;
    this.view = disposedView();
    this.#pool.giveBack(this.#trampoline);
  }
}

function weakReceiver(registration: WeakRef<Registration>): { readonly handler: Handler | undefined } {
  return {
    get handler() {
      return registration.deref()?.handler;
    },
  };
}
