import { shared } from '../abi/shared.js';

/** errno as the last call into C left it. */
export const savedErrno: Int32Array = shared('errno', () => new Int32Array(new ArrayBuffer(4)));
