/** The state that all copies of the runtime in one thread have in common. Whichever is first makes it. */
type SharedState =
  /** The one koffi, and errno as the program sees it. */
  | ('koffi3' | 'errno')
  /** The helper of this version, once it has loaded. */
  | 'helper1'
  /** What waits for the enclosing call, the asynchronous calls, and what the end of the process must know. */
  | ('afterCall' | 'runningCalls' | 'waitingCalls' | 'exit')
  /** What went through `keep`, and what stands for each C function that may be a destructor. */
  | ('kept' | 'keptFunctions' | 'functionIdentities')
  /** The addresses of buffers, and whether any lies in an owned object. */
  | ('buffers' | 'ownedViews')
  /** Since ABI 2: how many regions came to have pointers after they were made. */
  | 'lateHolders'
  /** The thread of the program's own that the next asynchronous call is for. */
  | 'turn'
  /** Since ABI 2: the values behind the pointers from `userData`. */
  | 'userData'
  /** The values of brace macros, and the packages that `initialize` has started. */
  | ('initializers' | 'started')
  /** What C++ holds by number, and the objects of JavaScript subclasses by address. */
  | ('cppHandles' | 'cppPeers');

const registry = globalThis as { [key: symbol]: unknown };

export function shared<T>(name: SharedState, create: () => T): T {
  const key = Symbol.for(`ffipkg.shared.${name}`);
  if (!(key in registry)) Object.defineProperty(registry, key, { value: create() });
  return registry[key] as T;
}
