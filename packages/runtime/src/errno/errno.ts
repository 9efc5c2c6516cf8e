// Node's own work overwrites errno, `console.log` included. So each call into C gets the value that
// the last one left, and leaves its own. Both go through memory, since asking koffi would cost a call.
import { OFFSET, REGION } from '../abi/keys.js';
import { nativeFunction } from '../backend/functions.js';
import { addressIn, openHandle } from '../backend/libraries.js';
import { savedErrno } from '../base/saved-errno.js';
import { systemLibrary } from '../loading/library.js';
import { cLibraryFiles } from '../loading/platform.js';
import { placeOfBuffer } from '../memory/buffers.js';
import { viewOfC } from '../memory/external.js';
import { Region } from '../memory/region.js';
import type { MemoryView } from '../memory/views.js';
import { int } from '../types/primitives.js';

const LOCATORS = ['__errno_location', '__error', '__errno'];

export { savedErrno };

type Cell = Pick<MemoryView, 'getInt32' | 'setInt32'>;

let live: Cell | undefined;

function cellFrom(locator: number | undefined): Cell {
  if (locator === undefined) throw new Error('the C library has no function that locates errno');
  const address = Number(nativeFunction(locator, { result: 'uintptr_t', parameters: [] })());
  // A pointer to errno, from the `errno` macro or its function, leads to the value that counts.
  const saved = placeOfBuffer(savedErrno);
  int.marker(address, () => int.at(new Region(saved[REGION].view, 'static', 0, 4), saved[OFFSET]));
  return viewOfC(address, 4, true);
}

/** Each of Windows's C libraries has an errno. All get the same value, and the one that changes counts. */
function joined(cells: readonly Cell[]): Cell {
  let given = 0;
  return {
    getInt32: () => cells.find((cell) => cell.getInt32(0, true) !== given)?.getInt32(0, true) ?? given,
    setInt32(_, value) {
      given = value;
      for (const cell of cells) cell.setInt32(0, value, true);
    },
  };
}

/** This thread's real errno. */
export function liveErrno(): Cell {
  live ??=
    process.platform === 'win32'
      ? joined(cLibraryFiles().map((file) => cellFrom(addressIn(openHandle(file), '_errno'))))
      : cellFrom(LOCATORS.map((name) => systemLibrary().functionAddress(name)).find(Boolean));
  return live;
}
