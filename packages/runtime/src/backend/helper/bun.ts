// Bun's FFI can call C itself, in half the time that going through the helper takes. Such a call has no catch point,
// so it serves only until the program makes a callback or C calls setjmp.
import type { NativeFunction, NativeSignature } from '../signature.js';

interface BunFfi {
  CFunction(spec: { ptr: number; args: readonly string[]; returns: string }): NativeFunction;
}

const TYPES: Readonly<Record<string, string>> = {
  void: 'void',
  int32: 'i32',
  uint32: 'u32',
  int64: 'i64_fast',
  uint64: 'u64_fast',
  float: 'f32',
  double: 'f64',
};

export const bunFfi = (): BunFfi => process.getBuiltinModule('bun:ffi') as BunFfi;

/** Earlier releases have not been tried, and on Windows the helper also looks after the last error. */
export const CALLS_DIRECTLY: boolean =
  process.platform !== 'win32' && /^(1\.([4-9]|\d\d)|[2-9])/.test(process.versions.bun ?? '');

export function directFunction(
  ptr: number,
  { result, parameters, extras }: NativeSignature,
): NativeFunction | undefined {
  const [returns, args] = [TYPES[result], parameters.flatMap((type) => TYPES[type] ?? [])];
  if (extras || !returns || args.length < parameters.length || args.length > 8) return undefined;
  return bunFfi().CFunction({ ptr, args, returns });
}
