// What one language adds to `<name>/api`. `index.ts` writes the files from these.
import type { ApiSummary } from '../bindings.js';
import type { Typings } from '../typings.js';

export interface Presentation extends ApiSummary {
  /** Beyond `$` and `$root`. */
  readonly imports: readonly string[];
  /**
   * By heading. Each is one `const`, `function` or `export { }` whose further lines are indented, since
   * platforms/statements.ts must be able to read it.
   */
  readonly statements: Readonly<Record<string, readonly string[]>>;
  readonly typings: Typings;
}
