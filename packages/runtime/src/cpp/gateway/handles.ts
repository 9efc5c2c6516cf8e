// C++ holds JavaScript values by number: functions, subclassed objects, and exceptions on their way out.
import { threadId } from 'node:worker_threads';
import { shared } from '../../abi/shared.js';
import type { Cell } from './cells.js';

export interface Handle {
  /** Answers a call from C++. `slot` says which method, where there are several. */
  answer?(cells: Cell, slot: number): void;
  /** C++ has let go of it. */
  released?(): void;
  /** Of an exception. */
  readonly error?: unknown;
}

// Workers share a gateway with the main thread, so a number says whose it is.
const table = shared('cppHandles', () => ({ last: threadId * 2 ** 36, handles: new Map<number, Handle>() }));

export function openHandle(handle: Handle): number {
  table.handles.set(++table.last, handle);
  return table.last;
}

export function handleAt(number: number): Handle | undefined {
  return table.handles.get(number);
}

export function closeHandle(number: number): void {
  const handle = table.handles.get(number);
  table.handles.delete(number);
  handle?.released?.();
}
