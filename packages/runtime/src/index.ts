export { c } from './api/c.js';
export type { Const } from './api/cpp-types.js';
export { arg, errno, flags, offThread, raw, systemError } from './api/functions.js';
export { withSetjmp } from './api/jumps.js';
export { disown, dispose, type KeepOptions, keep, type OwnOptions, own } from './api/lifetimes.js';
export { type Plain, toPlain } from './api/plain.js';
export { addressOf, alloc, cast, constCast, pointerAt, pointerTo, same } from './api/pointers.js';
export { initialize, shutdown } from './api/startup.js';
export { type Thread, thread } from './api/thread.js';
export { fromUserData, userData } from './api/user-data.js';
export { arrayAt, bytes, copyBytes, text } from './api/views.js';
export { type Readiness, readable, type WaitOptions, type Watcher, watch, writable } from './api/watch.js';
export { CppException } from './base/cpp-exception.js';
export type { SystemError } from './errno/system-error.js';
export type {
  AnyMemory,
  ArrayValue,
  Callable,
  ConstPtr,
  ConstRef,
  CType,
  FirstMemberOf,
  FunctionOf,
  Kept,
  OpaqueType,
  Out,
  Owned,
  Pointer,
  PointerTo,
  PointerType,
  Ptr,
  RecordType,
  Ref,
  TypedArgument,
  VaList,
  VarArg,
} from './types/public.js';
