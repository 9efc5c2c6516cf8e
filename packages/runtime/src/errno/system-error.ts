import { getSystemErrorMap } from 'node:util';

/** An error from errno, shaped as those of `node:fs` are. */
export interface SystemError extends Error {
  /** Such as `ENOENT`. */
  code: string;
  /** Negative, as in Node. */
  errno: number;
  syscall: string;
}

export function errnoError(errno: number, what: string): SystemError {
  const { constants } = process.getBuiltinModule('node:os');
  const names = Object.entries(constants.errno)
    .filter(([, number]) => number === errno)
    .map(([name]) => name);
  // Node numbers its errors differently on Windows, so they are matched by name.
  const known = [...getSystemErrorMap()].find(([, [name]]) => names.includes(name));
  const [number, [code, text]] = known ?? [-errno || 0, [names[0] ?? 'UNKNOWN', `system error ${errno}`]];
  return Object.assign(new Error(`${code}: ${text}, ${what}`), { code, errno: number, syscall: what });
}
