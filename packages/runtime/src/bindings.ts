// What generated packages are written in; programs have no need of it. A package that one release
// generated must keep working with every later release, so nothing here is removed or changed.
export { c } from './api/c.js';
export { vaList } from './calls/va-list.js';
export * from './declare/constants.js';
export * from './declare/functions.js';
export * from './declare/macros.js';
export * from './declare/types.js';
export * from './declare/variables.js';
export { library } from './loading/library.js';
export { platformModule, requirePlatform, unavailable } from './loading/platform-module.js';
export {
  bool,
  char,
  double,
  float,
  float16,
  float128,
  int,
  int128,
  long,
  longdouble,
  longlong,
  schar,
  short,
  size_t,
  uchar,
  uint,
  uint128,
  ulong,
  ulonglong,
  ushort,
  void_ as void,
  wchar_t,
} from './types/primitives.js';
export type * from './types/public.js';
