import { ROOT, read } from '../support/harness.js';

/** Files of `fixtures/`, by name. */
export const fixtures = (...names) =>
  Object.fromEntries(names.map((name) => [name, read(ROOT, 'test/c/fixtures', name)]));

/** From each name that a report lists as skipped to the reason. */
export const reasons = ({ skipped }) => Object.fromEntries(skipped.map(({ name, reason }) => [name, reason]));

/** The exported names. */
export const namesOf = (lib) => Object.keys(lib).sort();
