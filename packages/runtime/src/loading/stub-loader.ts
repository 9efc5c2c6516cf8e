import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  addressIn,
  type LibraryHandle,
  type LoadFlags,
  loaderMessage,
  openHandle,
} from '../backend/libraries.js';

const MFD_CLOEXEC = 1;

/**
 * Loads a shared object from its bytes, deep. Undefined if the system offers no place to load it from;
 * throws if one of its dependencies fails to load.
 */
export function loadStub(bytes: Uint8Array, flags: LoadFlags): LibraryHandle | undefined {
  return loadFromMemory(bytes, flags) ?? loadFromTemporaryFile(bytes, flags);
}

/** All through the C library, since Deno's `fs` knows only the descriptors that it has opened itself. */
function loadFromMemory(bytes: Uint8Array, flags: LoadFlags): LibraryHandle | undefined {
  const libc = openHandle(null);
  if (addressIn(libc, 'memfd_create') === undefined) return undefined;
  const descriptor: number = libc.func('memfd_create', 'int', ['str', 'uint'])('ffipkg', MFD_CLOEXEC);
  if (descriptor < 0) return undefined;
  let handle: LibraryHandle | undefined;
  try {
    const write = libc.func('write', 'intptr_t', ['int', 'void *', 'size_t']);
    if (write(descriptor, bytes, bytes.length) === bytes.length)
      handle = loadFile(`/proc/self/fd/${descriptor}`, flags);
    return handle;
  } finally {
    // The loader knows a loaded object by its path, so that descriptor's number must never be used again.
    if (!handle) libc.func('close', 'int', ['int'])(descriptor);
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
