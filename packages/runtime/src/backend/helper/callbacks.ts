// Callbacks through the helper's trampolines, of which there is no limit.
import { compile } from '@ffipkg/storable/internal';
import { registerCallback } from '../koffi-functions.js';
import type { AsyncCall, CallbackEntry, NativeSignature } from '../signature.js';
import type { Helper } from './addon.js';
import {
  Field,
  isKnown,
  load,
  loadSource,
  type Placement,
  place,
  Status,
  store,
  storeSource,
} from './frame.js';
import { helper } from './load.js';

/** Gives what reads the arguments from the frame, calls `entry`, and leaves its result there. */
type Adapter = (entry: CallbackEntry) => () => void;

/** V8 aborts, since Node 24, if JavaScript is entered further down the main thread's stack than it lets JavaScript go. */
function fatalDepth({ usesOwnStack }: Helper): number {
  if (!usesOwnStack || 'bun' in process.versions) return 0;
  const given = process.execArgv.flatMap((flag) => /^--stack[-_]size=(\d+)$/.exec(flag)?.[1] ?? []).at(-1);
  const usual = 'deno' in process.versions ? 1024 : process.arch === 'arm64' ? 864 : 984;
  return 1024 * Number(given ?? usual);
}

const adapters = new Map<string, Adapter>();

function makeAdapter({ addon, views }: Helper, placement: Placement, isVariadic: boolean): Adapter {
  const { positions, result, words, floats, stackWords } = placement;
  const hasResult = result.type !== 'void';
  const compiled =
    !isVariadic &&
    compile<Adapter>(
      { ...views },
      `return (entry) => () => {
        let high;
        const value = entry(${positions.map(loadSource)});
        ${hasResult ? storeSource(result, 'value') : ''}
        int32[${Field.status}] = ${Status.answered};
      };`,
    );
  if (compiled) return compiled;
  return (entry) => () => {
    const raw = positions.map((position) => load(views, position));
    if (isVariadic) raw.push(addon.extraArguments(words, floats, stackWords));
    const value = entry(...raw);
    if (hasResult) store(views, result, value);
    views.int32[Field.status] = Status.answered;
  };
}

/** `void (*)(int)`, or the form that SA_SIGINFO asks for. */
function mayHandleSignals({ result, parameters }: NativeSignature): boolean {
  return result === 'void' && /^(int32(,int64,int64)?)?$/.test(parameters.join());
}

/**
 * The address of a C function that calls `entry`, for as long as this thread lives. Nothing if there is no helper, or
 * the system lets it make no code. If the signature has `extras`, `entry` also gets the address of a `va_list`.
 * With `thunkSource`, the gateway's function of that name, the signature is that of a thunk's target.
 */
export function helperCallback(
  entry: CallbackEntry,
  signature: NativeSignature,
  thunkSource = 0,
): number | undefined {
  const found = isKnown(signature) ? helper() : undefined;
  if (!found) return undefined;
  const { addon, callbacks } = found;
  if (!found.hasRelay) {
    // JavaScript cannot run on koffi's stack, and only koffi knows where the thread's own was left.
    const relay = registerCallback(found.onCallback, { result: 'void', parameters: [] });
    addon.prepareCallbacks(Number(relay), fatalDepth(found));
    found.hasRelay = true;
  }
  const placement = place(signature, true);
  const isVariadic = signature.extras !== undefined;
  const key = `${signature.result}(${signature.parameters.join()}) ${isVariadic}`;
  const adapter = adapters.get(key) ?? makeAdapter(found, placement, isVariadic);
  adapters.set(key, adapter);
  const isHandler = Number(mayHandleSignals(signature));
  const address = addon.makeTrampoline(callbacks.length, placement.stackWords, isHandler, thunkSource);
  if (address === 0) return undefined;
  callbacks.push(adapter(entry));
  return address;
}

/** For an asynchronous call. A program that has no callback does not pay for it. */
export function contextForCallbacks(): AsyncCall['context'] {
  if (!helper()?.hasRelay) return undefined;
  return new (process.getBuiltinModule('node:async_hooks').AsyncResource)('ffipkg.call');
}

/** The asynchronous call that made the running callback, where that is known. */
export function callOfCallback(): AsyncCall | undefined {
  const found = helper();
  return found?.jobs.get(found.addon.originOfCallback())?.call;
}

/** Has the running callback never return to C. Gives whether there is an enclosing call, which then ends. */
export function unwindAfterCallback(): boolean {
  return helper()?.addon.unwindAfterCallback() === 1;
}
