// C expects its standard streams to block. When a program first touches `process.stdout`, `stderr` or `stdin`, Node
// makes that descriptor non-blocking, if it is a pipe or a socket. C's stdio then drops what a slow reader has no
// room for, and takes input that has not yet come for the end of the file. So we make them block again.
import { nativeFunction } from '../backend/functions.js';

const [F_GETFL, F_SETFL] = [3, 4];
const NAMES = ['stdin', 'stdout', 'stderr'] as const;

/** The part of a stream's libuv handle by which Node starts and stops reading. */
type Reader = Partial<Record<'readStart' | 'readStop', () => unknown>> & { reading?: boolean };

/** Runs `work` after the program first asks for a stream. Asking for it ourselves would slow every start. */
function onFirstUse(name: (typeof NAMES)[number], work: () => void): void {
  const original = Object.getOwnPropertyDescriptor(process, name);
  if (!original?.get || !original.configurable) return;
  let isUsed = false;
  const get = (): unknown => {
    const stream = original.get?.call(process);
    if (!isUsed) {
      isUsed = true;
      work();
    }
    return stream;
  };
  Object.defineProperty(process, name, { ...original, get });
}

let isWatching = false;

export function keepStdioBlocking(cLibrary: { functionAddress(symbol: string): number | undefined }): void {
  if (isWatching || process.platform === 'win32') return;
  isWatching = true;
  const fcntl = cLibrary.functionAddress('fcntl');
  if (fcntl === undefined) return;
  const { O_NONBLOCK } = process.getBuiltinModule('node:fs').constants;
  const native = nativeFunction(fcntl, {
    result: 'int32',
    parameters: ['int32', 'int32'],
    extras: ['int32'],
  });
  const control = (descriptor: number, command: number, value = 0): number =>
    native(descriptor, command, value) as number;
  const setBlocking = (descriptor: number, blocks: boolean): void => {
    const flags = control(descriptor, F_GETFL);
    const wanted = blocks ? flags & ~O_NONBLOCK : flags | O_NONBLOCK;
    if (flags >= 0 && wanted !== flags) control(descriptor, F_SETFL, wanted);
  };

  // Node's own reading must not block, or it would stop the event loop.
  let reader: Reader | undefined;
  const apply = (): void => {
    for (const descriptor of [1, 2]) setBlocking(descriptor, true);
    // Last, since one socket or terminal may be all three.
    if (reader) setBlocking(0, !reader.reading);
  };
  const followStdin = (): void => {
    if (reader) return;
    reader = (process.stdin as { _handle?: Reader })._handle;
    for (const method of ['readStart', 'readStop'] as const) {
      const original = reader?.[method];
      if (!reader || !original) return;
      reader[method] = () => {
        setBlocking(0, method === 'readStop');
        return original.call(reader);
      };
    }
    apply();
  };

  // A worker's streams are not the process's, and Node set those up when it started the worker.
  if (process.getBuiltinModule('node:worker_threads').isMainThread) {
    for (const name of NAMES) onFirstUse(name, name === 'stdin' ? followStdin : apply);
    if (control(0, F_GETFL) & O_NONBLOCK) followStdin();
  }
  apply();
}
