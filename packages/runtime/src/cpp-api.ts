// What a C++ package's `/api` is written in. It declares the root's classes again, in the same words, so this is `cpp`
// with other meanings for a few of them. As there, nothing here is removed or changed.

export { declareClass as class } from './cpp/api/classes.js';
export { frozen, typedArray } from './cpp/api/containers.js';
export * from './cpp/api/derived.js';
export { enumeration, enumerator, enumType, scalar } from './cpp/api/enums.js';
export { pointer } from './cpp/api/identity.js';
export type * from './cpp/api/types.js';
export * from './cpp.js';
