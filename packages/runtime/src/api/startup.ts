import { shared } from '../abi/shared.js';
import { at, mismatch } from '../base/errors.js';

/** What a package whose recipe names start-up or shut-down calls exports, under a name that is no C name. */
export interface Lifecycle {
  /** The package's npm name. */
  readonly name: string;
  readonly init?: () => unknown;
  readonly shutdown?: () => unknown;
}

const started = shared('started', () => new Map<string, Lifecycle>());

/** Runs each package's start-up call, unless that has been done: `initialize(await import('c-curl'))`. */
export function initialize(...packages: object[]): void {
  for (const namespace of packages) {
    if (typeof namespace !== 'object' || namespace === null) {
      throw at('initialize()', mismatch('a package', namespace, "import it with import * as name from '…'"));
    }
    const lifecycle = (namespace as { '@lifecycle'?: Lifecycle })['@lifecycle'];
    if (!lifecycle || started.has(lifecycle.name)) continue;
    lifecycle.init?.();
    started.set(lifecycle.name, lifecycle);
  }
}

/** Runs the shut-down calls of what `initialize` started, the last first. One that throws stops none. */
export function shutdown(): void {
  const errors: unknown[] = [];
  for (const lifecycle of [...started.values()].reverse()) {
    started.delete(lifecycle.name);
    try {
      lifecycle.shutdown?.();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0)
    throw errors.length === 1 ? errors[0] : new AggregateError(errors, 'several shut-down calls failed');
}
