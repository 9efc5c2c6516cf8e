// What the helper exports. Its source is the generator's `native/helper`, whose comments say more of each function.
import type { AsyncCall } from '../signature.js';
import type { Views } from './frame.js';

/** The one version that this runtime can use. */
export const HELPER_VERSION = 1;

/** A flag is 0 or 1, and an address is a number. */
export interface Addon {
  readonly version: number | undefined;
  /** By which the system's loader knows it. */
  readonly name: string;
  /** The addresses of this thread's state, and of the C functions that do what `call` and `callWith` do. */
  readonly context: number;
  readonly enter: number;
  readonly enterWithFew: number;
  readonly enterWithAll: number;
  attach(
    isMainThread: number,
    onCallback: () => void,
    onCompletion: (text?: string | null, failure?: string | null) => void,
  ): ArrayBuffer;
  mainStackSize(): number;
  prepareDirectCalls(): void;
  call(): void;
  callForText(): string | null;
  callWith(...values: unknown[]): string | null | undefined;

  /** These three are not on Windows. A handle is a number, and a symbol that is not found is at 0. */
  openLibrary(file: string | null, deep: number, lazy: number, global: number): number;
  symbolIn(handle: number, name: string): number;
  fileContaining(address: number): string;

  addressOf(bytes: Uint8Array): number;
  bufferAt(address: number, size: number): ArrayBuffer;
  copyBytes(to: ArrayBufferView, from: number, size: number): void;
  textAt(address: number): string;

  submit(thread: number, failureQuery: number): void;
  openThread(): number;
  closeThread(thread: number): void;
  closeInbox(): void;

  explainCrashes(): void;
  noteCall(text: number): number;
  guardBlock(size: number, label: string, mostBlocks: number): number;
  addressOfBlock(block: number): number;
  poisonBlock(block: number): void;

  openPoller(onWake: () => void, milliseconds: number): number;
  startPoller(poller: number, list: Int32Array): void;
  stopPoller(poller: number): void;
  pollNow(list: Int32Array): number;
  identifyFile(fd: number): number;
  holdEventLoop(holds: number): void;

  prepareCallbacks(relay: number, fatalDepth: number): void;
  makeTrampoline(id: number, stackWords: number, mayHandleSignals: number, thunkSource: number): number;
  extraArguments(words: number, floats: number, stackWords: number): number;
  originOfCallback(): number;
  unwindAfterCallback(): number;

  isJumping(): number;
  beginLanding(buffer: number): number;
  endLanding(): void;
}

/** A `withSetjmp` that is running. */
export interface Landing {
  readonly buffer: number;
  /** What C has jumped with, or 0. */
  value: number;
}

/** The helper as one thread has it. The copies of the runtime that use this version share it. */
export interface Helper {
  readonly addon: Addon;
  readonly views: Views;
  /** Whether C has room enough on this thread's own stack. If not, the helper is entered on koffi's. */
  readonly usesOwnStack: boolean;
  /** Makes the call that the frame describes, if it is called with `token`, or with nothing if there is none. */
  readonly enter: (token?: unknown) => void;
  readonly token: unknown;
  /** By the numbers of their trampolines. */
  readonly callbacks: (() => void)[];
  readonly onCallback: () => void;
  hasRelay: boolean;
  /** The asynchronous calls that have not ended, by their numbers. */
  readonly jobs: Map<number, { readonly call: AsyncCall; complete(text: unknown, failure: unknown): void }>;
  lastJob: number;
  /** The innermost last. */
  readonly landings: Landing[];
  /** These run when a call has been left without returning. */
  readonly afterAbandoning: (() => void)[];
}
