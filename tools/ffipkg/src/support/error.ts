import { nearest } from './nearest.js';

/** Each is kept for good, and has a row in docs/command.md. */
export type ErrorCode =
  | 'usage'
  | 'recipe-not-found'
  | 'recipe-invalid'
  | 'recipe-too-new'
  | 'recipe'
  | 'header-not-found'
  | 'bad-header-name'
  | 'source-not-found'
  | 'syntax'
  | 'library-not-found'
  | 'bad-library'
  | 'pkg-config-failed'
  | 'project-not-found'
  | 'project-failed'
  | 'build-tool-not-found'
  | 'gateway-required'
  | 'compile-failed'
  | 'link-failed'
  | 'not-position-independent'
  | 'system-too-old'
  | 'libclang-not-found'
  | 'libclang-headers-not-found'
  | 'libclang'
  | 'compiler-not-found'
  | 'compiler-failed'
  | 'pkg-config-not-found'
  | 'installation-broken'
  | 'folder-occupied'
  | 'folder-locked'
  | 'manifest-invalid'
  | 'workspace-invalid'
  | 'file-system'
  | 'builds-differ'
  | 'package-unusable'
  | 'other-platform'
  | 'headers-rejected'
  | 'probe-failed'
  | 'limit'
  | 'time-limit'
  | 'memory-limit'
  | 'crashed'
  | 'internal';

/** A failure that the user can mend. The command prints it without a stack trace. */
export class FfipkgError extends Error {
  override readonly name = 'FfipkgError';
  /** For programs. A later release may add codes. */
  readonly code: ErrorCode;
  readonly problem: string;
  /** What to do about it. */
  readonly cure: string;

  constructor(code: ErrorCode, problem: string, cure: string, options?: ErrorOptions) {
    super(`${problem}\n${cure}`, options);
    this.code = code;
    this.problem = problem;
    this.cure = cure;
  }
}

/** A failure that points to C++ having been taken for C. */
export class LooksLikeCpp extends FfipkgError {}

/** Makes the error for a fault, which is worded to follow the name of its source. */
export type Fail = (problem: string, cure: string) => Error;

export const wrongUsage: Fail = (problem, cure) => new FfipkgError('usage', problem, cure);

/** Takes the complaint about an entry of the recipe that matches nothing. Another target may have a match. */
export type OnUnmatched = (error: FfipkgError, entry?: string) => void;

export const rethrow: OnUnmatched = (error) => {
  throw error;
};

/** `key` is the recipe's or that of the `owner`, and `what` is the sort of thing that it should have named. */
export function noMatch(
  key: string,
  name: string,
  what: string,
  candidates: Iterable<string>,
  owner = "The recipe's",
): FfipkgError {
  const near = nearest(name, [...candidates]);
  return new FfipkgError(
    'recipe',
    `${owner} ${key} names '${name}', which matches no ${what}.`,
    near ? `Did you mean ${near}?` : 'Correct the name, or remove the entry.',
  );
}
