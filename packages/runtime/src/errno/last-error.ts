// Windows has a last error for each thread. koffi keeps the one that a call left away from Node's own work,
// so only an asynchronous call needs help: it leaves its error on another thread.
import { koffiLibrary } from '../backend/libraries.js';

const IS_WINDOWS = process.platform === 'win32';

let access: { get(): number; set(code: number): void } | undefined;

/** Whether this function is about the calling thread's last error, and so is of no use on another thread. */
export function isAboutLastError(name: string): boolean {
  return IS_WINDOWS && /^(WSA)?[GS]etLastError$/.test(name);
}

/**
 * For the start of an asynchronous call's completion, during which koffi shows that call's last error. The
 * error is put back once koffi has withdrawn it, and before whoever awaits the call goes on.
 */
export function adoptLastError(): void {
  if (!IS_WINDOWS) return;
  if (!access) {
    const kernel = koffiLibrary('kernel32.dll');
    access = {
      get: kernel.func('__stdcall', 'GetLastError', 'uint32', []),
      set: kernel.func('__stdcall', 'SetLastError', 'void', ['uint32']),
    };
  }
  const { get, set } = access;
  const code = get();
  queueMicrotask(() => set(code));
}
