// Any JavaScript value as a `void *`. The address is only a number, which is never used twice, so one that C hands
// back too late is known to be stale.
import { REGION } from '../abi/keys.js';
import { shared } from '../abi/shared.js';
import { at, mismatch } from '../base/errors.js';
import { POINTER_SIZE } from '../base/platform.js';
import { keepUntilDisposed } from '../lifetimes/kept.js';
import { disposedView } from '../lifetimes/ownership.js';
import { addressAt, Region } from '../memory/region.js';
import { unmappedView } from '../memory/views.js';
import { asPointer } from '../types/locate.js';
import { void_ } from '../types/primitives.js';
import type { Kept, Pointer, Ptr } from '../types/public.js';

/** Some libraries keep tags in a pointer's lowest bits, or have room for only 47. */
const STEP = 8;
const firstAddress = (threadId: number): number =>
  POINTER_SIZE === 8 ? 2 ** 45 + (threadId % 32) * 2 ** 40 : 2 ** 16;

interface Entry {
  readonly value: unknown;
  readonly pointer: object;
}

const table = (): { last: number; readonly entries: Map<number, Entry> } =>
  shared('userData', () => ({
    last: firstAddress(process.getBuiltinModule('node:worker_threads').threadId),
    entries: new Map(),
  }));

class Token extends Region {
  override get canBeDisposed(): boolean {
    return true;
  }

  revoke(): void {
    this.view = disposedView();
  }
}

/** A `void *` that stands for any value, and keeps it alive until it is disposed. No memory lies behind it. */
export function userData(value: unknown): Kept<Ptr<void>> {
  const state = table();
  state.last += STEP;
  const { last: address, entries } = state;
  const token = new Token(unmappedView(address), 'static', 0, 0);
  const pointer = void_.at(token, 0);
  entries.set(address, { value, pointer });
  keepUntilDisposed(pointer, () => {
    entries.delete(address);
    token.revoke();
  });
  return pointer as unknown as Kept<Ptr<void>>;
}

/** Also for the pointer that C hands back, which is another object with the same address. */
export function userDataAt(value: unknown): Entry | undefined {
  const place = typeof value === 'object' ? asPointer(value) : undefined;
  if (!place || place[REGION].disposed) return undefined;
  return table().entries.get(addressAt(place) as number);
}

/** The value that `userData` was given. Nothing checks its type. */
export function fromUserData<T = unknown>(pointer: Pointer | null): T {
  const entry = userDataAt(pointer);
  if (entry) return entry.value as T;
  if (!asPointer(pointer)) throw at('fromUserData()', mismatch('a pointer from userData()', pointer));
  throw new TypeError(
    'fromUserData(): this pointer was disposed, or did not come from userData() in this thread',
  );
}
