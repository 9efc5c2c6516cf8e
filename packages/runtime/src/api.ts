// What a package's `/api` is written in, besides `bindings`; programs have no need of it, and a package's root never
// loads it. As there, nothing here is removed or changed.

export { offThread } from './api/functions.js';
export * from './wrappers/closures.js';
export * from './wrappers/handles.js';
export * from './wrappers/rules.js';
export type * from './wrappers/types.js';
export * from './wrappers/values.js';
