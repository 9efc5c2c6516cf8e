// Node's own work overwrites errno, `console.log` included. So the program sees a saved value: C gets it whenever it
// takes over, and leaves its own whenever it hands back. Both go through memory, since asking koffi would cost a call.
import { OFFSET, REGION } from '../abi/keys.js';
import { shared } from '../abi/shared.js';
import { NATIVE_ADDRESS, nativeFunction } from '../backend/functions.js';
import { addressIn, openHandle } from '../backend/libraries.js';
import { systemLibrary } from '../loading/library.js';
import { cLibraryFiles } from '../loading/platform.js';
import { placeOfBuffer } from '../memory/buffers.js';
import { viewOfC } from '../memory/external.js';
import { Region } from '../memory/region.js';
import type { MemoryView } from '../memory/views.js';
import { int } from '../types/primitives.js';

const LOCATORS = ['__errno_location', '__error', '__errno'];

const saved = shared('errno', () => new Int32Array(new ArrayBuffer(4)));

/** errno as the last call into C left it. */
export const savedErrno = (): number => saved[0] as number;

export function saveErrno(value: number): void {
  saved[0] = value;
}

/** For a call that the program did not make, and so must not see the errno of. */
export function preservingErrno(work: () => void): void {
  const before = savedErrno();
  try {
    work();
  } finally {
    saveErrno(before);
  }
}

type Variable = Pick<MemoryView, 'getInt32' | 'setInt32'>;

function variableFrom(locator: number | undefined): Variable {
  if (locator === undefined) throw new Error('the C library has no function that locates errno');
  const address = Number(nativeFunction(locator, { result: NATIVE_ADDRESS, parameters: [] })());
  // A pointer to errno, from the `errno` macro or its function, leads to the value that counts.
  const place = placeOfBuffer(saved);
  int.sentinel(address, () => int.at(new Region(place[REGION].view, 'static', 0, 4), place[OFFSET]));
  return viewOfC(address, 4, true);
}

/** Each of Windows's C libraries has an errno. All get the same value, and the one that changes counts. */
function joined(all: readonly Variable[]): Variable {
  let given = 0;
  return {
    getInt32: () => all.find((one) => one.getInt32(0, true) !== given)?.getInt32(0, true) ?? given,
    setInt32(_, value) {
      given = value;
      for (const one of all) one.setInt32(0, value, true);
    },
  };
}

/** Every path between JavaScript and C calls these. They are closures so that V8 inlines them with their constants. */
export interface ErrnoHandover {
  /** Just before C runs. */
  readonly giveErrno: () => void;
  /** Just after C has run. */
  readonly takeErrno: () => void;
  /** C calls back. The result is for `leaveCallback`, which puts back what the interrupted program saw. */
  readonly enterCallback: () => number;
  readonly leaveCallback: (outer: number) => void;
}

function handoverThrough(live: Variable, kept: Int32Array): ErrnoHandover {
  const giveErrno = (): void => live.setInt32(0, kept[0] as number, true);
  const takeErrno = (): void => {
    kept[0] = live.getInt32(0, true);
  };
  return {
    giveErrno,
    takeErrno,
    enterCallback() {
      const outer = kept[0] as number;
      takeErrno();
      return outer;
    },
    leaveCallback(outer) {
      giveErrno();
      kept[0] = outer;
    },
  };
}

let handover: ErrnoHandover | undefined;

export function errnoHandover(): ErrnoHandover {
  handover ??= handoverThrough(
    process.platform === 'win32'
      ? joined(cLibraryFiles().map((file) => variableFrom(addressIn(openHandle(file), '_errno'))))
      : variableFrom(LOCATORS.map((name) => systemLibrary().functionAddress(name)).find(Boolean)),
    saved,
  );
  return handover;
}
