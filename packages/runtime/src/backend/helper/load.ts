// Finds and starts the helper. Every package may bring one, and the first that loads serves them all.
import { shared } from '../../abi/shared.js';
import { koffiFunction } from '../koffi-functions.js';
import { type Addon, HELPER_VERSION, type Helper } from './addon.js';
import { bunFfi, CALLS_DIRECTLY } from './bun.js';
import { Field, viewsOf } from './frame.js';

/** What the manual promises to C, but for the little that a system may keep to itself. */
const ENOUGH_STACK = 8 * 1024 * 1024 - 64 * 1024;

const state = shared('helper1', (): { helper: Helper | undefined } => ({ helper: undefined }));
const offers: (() => string)[] = [];
let whyNot =
  'no package that has been imported brings one. Import the package itself, and not only its /core; or generate it again, with a C compiler and without --no-gateway';

export function offerHelper(locate: () => string): void {
  offers.push(locate);
}

/** Loads it if it has to. */
export function helper(): Helper | undefined {
  while (!state.helper && offers.length > 0) {
    try {
      if (process.env.FFIPKG_HELPER === '0') throw new Error('FFIPKG_HELPER is 0');
      state.helper = start((offers[0] as () => string)());
    } catch (error) {
      whyNot = (error as Error).message;
    }
    offers.shift();
  }
  return state.helper;
}

/** For a feature that koffi alone cannot give. */
export function requireHelper(feature: string): Helper {
  const found = helper();
  if (found) return found;
  const error = new Error(`${feature} needs ffipkg's native helper, which is not loaded: ${whyNot}`);
  throw Object.assign(error, { code: 'ERR_FFIPKG_NO_HELPER' });
}

type Entrance = Pick<Helper, 'enter' | 'token'>;

interface DenoFfi {
  dlopen(file: string, symbols: object): { symbols: { enter: Entrance['enter'] } };
  UnsafePointer: { create(address: bigint): unknown };
}

/** Node-API is slow on Bun and Deno, and their own FFI is quick. */
function hostEntrance(addon: Addon, file: string): Entrance {
  try {
    if ('bun' in process.versions) {
      return {
        enter: bunFfi().CFunction({ ptr: addon.enter, args: ['ptr'], returns: 'void' }),
        token: addon.context,
      };
    }
    const deno = (globalThis as { Deno?: DenoFfi }).Deno;
    if (deno) {
      const enter = { name: 'ffipkg_helper_enter', parameters: ['pointer'], result: 'void' };
      const token = deno.UnsafePointer.create(BigInt(addon.context));
      return { enter: deno.dlopen(file, { enter }).symbols.enter, token };
    }
  } catch {
    // Node-API works there too.
  }
  return { enter: addon.call, token: undefined };
}

function start(file: string): Helper {
  const module = { exports: {} as Addon };
  process.dlopen(module, file);
  const addon = module.exports;
  if (addon.version === undefined) throw new Error(`${file} does not work with this host`);
  if (addon.version !== HELPER_VERSION) {
    throw new Error(
      `${file} is of version ${addon.version}, and this @ffipkg/runtime takes ${HELPER_VERSION}`,
    );
  }
  const { isMainThread } = process.getBuiltinModule('node:worker_threads');
  const callbacks: Helper['callbacks'] = [];
  const jobs: Helper['jobs'] = new Map();
  const onCallback = (): void => {
    const callback = callbacks[int32[Field.id] as number] as () => void;
    const job = int32[Field.callingJob] as number;
    const context = job === 0 ? undefined : jobs.get(job)?.call.context;
    if (context) context.runInAsyncScope(callback);
    else callback();
  };
  const onCompletion = (text: unknown, failure: unknown): void =>
    jobs.get(int32[Field.id] as number)?.complete(text, failure);
  const views = viewsOf(addon.attach(Number(isMainThread), onCallback, onCompletion));
  const { int32 } = views;
  // No event loop runs after this, and what `exit` runs may wait for a thread that waits in a callback.
  process.on('exit', () => (process as { _exiting?: boolean })._exiting !== false && addon.closeInbox());

  // koffi has a large stack already, and its callbacks, those of an older runtime too, know how to get off it.
  const usesOwnStack = isMainThread && addon.mainStackSize() >= ENOUGH_STACK;
  if (usesOwnStack && CALLS_DIRECTLY) addon.prepareDirectCalls();
  const entrance = usesOwnStack
    ? hostEntrance(addon, file)
    : { enter: koffiFunction(addon.enter, { result: 'void', parameters: ['int64'] }), token: addon.context };
  const unused = { hasRelay: false, lastJob: 0, landings: [], afterAbandoning: [] };
  return { addon, views, usesOwnStack, ...entrance, callbacks, onCallback, jobs, ...unused };
}
