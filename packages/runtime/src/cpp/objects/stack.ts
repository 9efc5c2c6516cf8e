// What a callback is given may lie on C++'s stack. That is surely gone once the call from JavaScript has returned,
// and may be in use until then, so it is then that such an object starts to throw.

import { Slots } from '../../abi/gateway.js';
import type { FramesAbi } from '../../abi/members.js';
import { Region } from '../../memory/region.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { type MemoryView, type RevokedView, revokedView } from '../../memory/views.js';
import { type Handle, handleAt, openHandle } from '../gateway/handles.js';

/** A callback that is further than this from its caller runs on another stack, such as a fiber's. */
const DEEPEST = 2 ** 23;

let gone: RevokedView | undefined;

/** C++'s frames below one call from JavaScript. The gateway lets go of the handle when that call ends. */
export class Frames implements Handle, FramesAbi {
  low: number;
  readonly high: number;
  areGone = false;

  constructor(low: number, high: number) {
    this.low = low;
    this.high = high;
  }

  has(address: number): boolean {
    return address > this.low && address < this.high;
  }

  released(): void {
    this.areGone = true;
  }
}

/**
 * The frames that `address` lies in, if it is between a callback and its caller. The callback's slots lie in the
 * lowest frame, and have the caller's position and its handle, or 0 for none yet.
 */
export function framesAround(address: number, slots: Slot): Frames | undefined {
  const high = wordAt(slots + Slots.self);
  if (address <= slots || address >= high || high - slots > DEEPEST) return undefined;
  const known = handleAt(wordAt(slots + Slots.self, 1)) as Frames | undefined;
  const frames = known ?? new Frames(slots, high);
  if (!known) setWords(slots + Slots.self, high, openHandle(frames));
  frames.low = Math.min(frames.low, slots);
  return frames;
}

export class StackRegion extends Region {
  readonly frames: Frames;

  constructor(window: Region, frames: Frames) {
    super(window.view, 'open', window.start, window.end);
    this.frames = frames;
  }

  override get view(): MemoryView {
    if (!this.frames.areGone) return super.view;
    gone ??= revokedView(
      () =>
        new TypeError(
          "this object lay on C++'s stack, and that call has returned; copy what you need while the callback runs",
        ),
    );
    return gone;
  }

  override get canBeDisposed(): boolean {
    return true;
  }

  override addressOf(offset: number): number | bigint {
    if (this.frames.areGone) throw (this.view as RevokedView).barred();
    return super.addressOf(offset);
  }
}
