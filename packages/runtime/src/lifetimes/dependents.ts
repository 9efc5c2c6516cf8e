// The views of an owned object's memory, which must all end when it does.
import { Region } from '../memory/region.js';
import type { MemoryView } from '../memory/views.js';
import { isWindow } from '../memory/windows.js';

/** The list forgets what has been collected once it has grown by this many. */
const FEWEST_PRUNED = 64;

/** Node has no other way to empty an ArrayBuffer that a native addon made. */
export function detach(buffer: ArrayBuffer): void {
  try {
    new ReadableStream({ type: 'bytes', start: (stream) => stream.enqueue(new Uint8Array(buffer)) });
  } catch {
    // It is detached already, or the host cannot do it.
  }
}

/** Memory of an owned object that the object's own view does not reach. */
class Part extends Region {
  override readonly owner: Region;
  #shown: MemoryView | undefined;

  constructor({ view, start, end }: Region, owner: Region, anchor: Region) {
    super(view, 'open', start, end);
    this.owner = owner;
    this.anchor = anchor;
    // A call that uses this uses the object.
    Object.defineProperty(this, 'busy', {
      get: () => owner.busy,
      set(count: number) {
        owner.busy = count;
      },
    });
  }

  override get mortal(): boolean {
    return this.owner.mortal;
  }

  override get kept(): boolean {
    return super.kept || this.owner.kept;
  }

  override get canBeDisposed(): boolean {
    return true;
  }

  override offsetOf(): number {
    return Number.NaN;
  }

  override show(): MemoryView {
    this.#shown ??= super.show();
    return this.#shown;
  }

  revoke(revoked: MemoryView): void {
    this.view = revoked;
    if (this.#shown) Object.setPrototypeOf(this.#shown, revoked);
  }
}

export class Dependents {
  readonly views: MemoryView[] = [];
  /** By their window's address plus half its size, which no two windows share; negated if it is read-only. */
  readonly #parts = new Map<number, Part>();
  #weak: WeakRef<ArrayBuffer | Part>[] = [];
  #pruneAt = FEWEST_PRUNED;

  add(dependent: ArrayBuffer | Part): void {
    if (this.#weak.push(new WeakRef(dependent)) < this.#pruneAt) return;
    this.#weak = this.#weak.filter((each) => each.deref());
    this.#pruneAt = 2 * this.#weak.length + FEWEST_PRUNED;
  }

  partOver(memory: Region, owner: Region, anchor: Region): Region {
    if (!isWindow(memory) || anchor !== owner) {
      const part = new Part(memory, owner, anchor);
      this.add(part);
      return part;
    }
    const key = (memory.view.origin + memory.end / 2) * (memory.view.readOnly ? -1 : 1);
    const part = this.#parts.get(key) ?? new Part(memory, owner, anchor);
    this.#parts.set(key, part);
    return part;
  }

  revoke(revoked: MemoryView): void {
    for (const view of this.views) Object.setPrototypeOf(view, revoked);
    for (const dependent of [...this.#parts.values(), ...this.#weak.map((each) => each.deref())]) {
      if (dependent instanceof Part) dependent.revoke(revoked);
      else if (dependent) detach(dependent);
    }
  }
}
