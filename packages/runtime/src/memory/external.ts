// Views of C's memory: direct where the host allows a buffer over it, and else by copying.
import { LARGEST_VIEW } from '../backend/limits.js';
import { bufferAt, copyFrom, copyTo } from '../backend/memory.js';
import { ELEMENTS, MemoryView, makeReadOnly, ReadOnlyView } from './views.js';

let externalBuffersWork: boolean | undefined;

/** Whether C's memory can be seen through an ArrayBuffer. It is known once any of it has been reached. */
export function canShare(): boolean {
  return externalBuffersWork !== false;
}

/** An ArrayBuffer over C's memory, or nothing where the host forbids one, as Electron does. */
export function externalBuffer(address: number, size: number): ArrayBuffer | undefined {
  if (size > LARGEST_VIEW) {
    throw new RangeError(
      `${size} bytes are more than one view can have; check the length, or take parts of at most 4 GiB`,
    );
  }
  if (externalBuffersWork === false) return undefined;
  try {
    const buffer = bufferAt(address, size);
    externalBuffersWork = true;
    return buffer;
  } catch (error) {
    if (externalBuffersWork) throw error;
    externalBuffersWork = false;
    return undefined;
  }
}

export function viewOfC(address: number, size: number, writable: boolean): MemoryView {
  const buffer = externalBuffer(address, size);
  if (buffer) return writable ? new MemoryView(address, buffer) : new ReadOnlyView(address, buffer);
  const view = copyingView(address, size);
  return writable ? view : makeReadOnly(view);
}

/** The same memory as const. It shares the buffer, so it costs the collector nothing more. */
export function readOnlyTwin(view: MemoryView): MemoryView {
  return canShare()
    ? new ReadOnlyView(view.origin, view.buffer)
    : viewOfC(view.origin, view.byteLength, false);
}

export function notShareableError(): Error {
  return new Error(
    "this host cannot show C's memory as a typed array; copy it with copyBytes(pointer, count)",
  );
}

/** The slow way to C's memory: each access is a call into koffi. */
function copyingView(origin: number, byteLength: number): MemoryView {
  const read = (start: number, end: number): Uint8Array => copyFrom(origin + start, end - start);
  const write = (offset: number, bytes: Uint8Array): number => {
    copyTo(origin + offset, bytes);
    return bytes.length;
  };
  const view: Record<PropertyKey, unknown> = {
    origin,
    byteLength,
    byteOffset: 0,
    read,
    write,
    readUtf8: (start: number, end: number) => Buffer.from(read(start, end)).toString(),
    writeUtf8: (offset: number, text: string) => write(offset, Buffer.from(text)),
    twin: () => Object.create(view),
    get buffer(): never {
      throw notShareableError();
    },
  };
  const staging = new Uint8Array(8);
  const codec = new DataView(staging.buffer);
  for (const [name, size] of Object.entries(ELEMENTS)) {
    view[`get${name}`] = (offset: number, littleEndian?: boolean) => {
      staging.set(read(offset, offset + size));
      return codec[`get${name}` as 'getInt16'](0, littleEndian);
    };
    view[`set${name}`] = (offset: number, value: number, littleEndian?: boolean) => {
      codec[`set${name}` as 'setInt16'](0, value, littleEndian);
      write(offset, staging.subarray(0, size));
    };
  }
  return view as unknown as MemoryView;
}
