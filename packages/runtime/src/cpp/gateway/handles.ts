// C++ holds JavaScript values by number: functions, subclassed objects, and exceptions on their way out.
import { threadId } from 'node:worker_threads';
import { HANDLES_PER_THREAD } from '../../abi/gateway.js';
import { shared } from '../../abi/shared.js';
import type { Slot } from '../../memory/slots.js';

export interface Handle {
  /** Answers a call from C++. `index` says which method, where there are several. With `false`, C++ gets a default. */
  answer?(slots: Slot, index: number): unknown;
  /** C++ has let go of it. */
  released?(): void;
  /** Of an exception. */
  readonly error?: unknown;
}

const table = shared('cppHandles', () => ({
  last: threadId * HANDLES_PER_THREAD,
  handles: new Map<number, Handle>(),
}));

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
