import { cpSync } from 'node:fs';
import { beforeAll, expect } from 'vitest';
import { FFIPKG, lasting, must, read, run, scratch, write } from '../../../../test/support/harness.js';

export function verifyIn(folder, args = [], env = {}) {
  const { status, stdout, stderr } = run(folder, FFIPKG, ['verify', 'pkg', '--json', ...args], env);
  return { status, stderr, ...JSON.parse(stdout) };
}

/** Generates a package once. The result gives a copy of it, with text replaced in some of its files. */
export function generated(files, args) {
  const original = lasting(files);
  beforeAll(() => void must(original, FFIPKG, ['-p', 'pkg', ...args]));
  return (edits = {}) => {
    const folder = scratch();
    cpSync(original, folder, { recursive: true, verbatimSymlinks: false });
    for (const [path, replacements] of Object.entries(edits)) {
      let text = read(folder, path);
      for (const [from, to] of replacements) {
        expect(text).toContain(from);
        text = text.replace(from, () => to);
      }
      write(folder, { [path]: text });
    }
    return folder;
  };
}

/** Each failure as `place check`. */
export const places = ({ failures }) =>
  failures.map(({ name, field, check }) => `${[name, field].filter(Boolean).join('.')} ${check}`).sort();
