import { basename } from 'node:path';
import { NATIVE_ADDRESS, type Native, nativeFunction } from '../backend/functions.js';
import { addressIn, openHandle } from '../backend/libraries.js';

/** The files that make up the C library. musl answers to glibc's names too. */
export function cLibraryFiles(): readonly string[] {
  // Windows has two, and a library may be built for either.
  if (process.platform === 'win32') return ['msvcrt.dll', 'ucrtbase.dll'];
  if (process.platform === 'darwin') return ['/usr/lib/libSystem.B.dylib'];
  return ['libc.so.6', 'libm.so.6'];
}

/** Before 2.34, glibc kept some of its functions in libraries of their own. */
export function splitCLibraryFiles(): readonly string[] {
  const isSplit = hasGlibc() && addressIn(openHandle('libc.so.6'), 'pthread_create') === undefined;
  return isSplit ? ['libpthread.so.0', 'libdl.so.2', 'librt.so.1', 'libutil.so.1'] : [];
}

/** The environment variable that lists more folders for the system's loader. */
export function searchPathVariable(): string {
  if (process.platform === 'win32') return 'PATH';
  return process.platform === 'darwin' ? 'DYLD_LIBRARY_PATH' : 'LD_LIBRARY_PATH';
}

/** Whether this is a part of the C or C++ runtime, which every library shares with Node. */
export function isSharedWithNode(file: string): boolean {
  return /^lib(c|m|dl|rt|pthread|util|gcc_s|stdc\+\+)\.so\.\d+$/.test(basename(file));
}

let glibc: boolean | undefined;

export function hasGlibc(): boolean {
  glibc ??= process.platform === 'linux' && addressIn(openHandle(null), 'gnu_get_libc_version') !== undefined;
  return glibc;
}

/** Calls a function of the C library that takes and gives integers and addresses. */
export function system(name: string, result: Native, ...args: number[]): number {
  const signature = { result, parameters: args.map(() => NATIVE_ADDRESS), isOneOff: true };
  return Number(nativeFunction(addressIn(openHandle(null), name) as number, signature)(...args));
}
