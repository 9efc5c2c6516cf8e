import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { NATIVE_ADDRESS } from '../backend/functions.js';
import {
  addressIn,
  type LibraryHandle,
  type LoadFlags,
  loaderMessage,
  openHandle,
} from '../backend/libraries.js';
import { addressOfBuffer } from '../backend/memory.js';
import { system } from './platform.js';
import { stubName, stubObject } from './stub.js';

const MFD_CLOEXEC = 1;
const NAME = Buffer.from('ffipkg\0');

/**
 * Loads a stub that depends on `needed`, deep. Undefined if none can be written, or the system offers no place to
 * load it from; throws if one of its dependencies fails to load.
 */
export function loadStub(
  needed: readonly string[],
  folders: readonly string[],
  flags: LoadFlags,
): LibraryHandle | undefined {
  try {
    // A stub and its descriptor stay for good, so each new worker takes the one that is there.
    return openHandle(stubName(needed, folders), { ...flags, deep: true });
  } catch {
    const bytes = stubObject(needed, folders);
    return bytes && (loadFromMemory(bytes, flags) ?? loadFromTemporaryFile(bytes, flags));
  }
}

/** All through the C library, since Deno's `fs` knows only the descriptors that it has opened itself. */
function loadFromMemory(bytes: Uint8Array, flags: LoadFlags): LibraryHandle | undefined {
  if (addressIn(openHandle(null), 'memfd_create') === undefined) return undefined;
  const descriptor = system('memfd_create', 'int32', addressOfBuffer(NAME), MFD_CLOEXEC);
  if (descriptor < 0) return undefined;
  let handle: LibraryHandle | undefined;
  try {
    if (system('write', NATIVE_ADDRESS, descriptor, addressOfBuffer(bytes), bytes.length) === bytes.length)
      handle = loadFile(`/proc/self/fd/${descriptor}`, flags);
    return handle;
  } finally {
    // The loader knows a loaded object by its path, so that descriptor's number must never be used again.
    if (!handle) system('close', 'int32', descriptor);
  }
}

function loadFromTemporaryFile(bytes: Uint8Array, flags: LoadFlags): LibraryHandle | undefined {
  let folder: string;
  try {
    folder = mkdtempSync(join(process.env.TMPDIR || '/tmp', 'ffipkg-'));
  } catch {
    return undefined;
  }
  try {
    const file = join(folder, 'scope.so');
    writeFileSync(file, bytes);
    return loadFile(file, flags);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function loadFile(file: string, flags: LoadFlags): LibraryHandle | undefined {
  try {
    return openHandle(file, { ...flags, deep: true });
  } catch (error) {
    // No /proc, or a file system that forbids execution.
    if (loaderMessage(error).startsWith(`${file}: `)) return undefined;
    throw error;
  }
}
