import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { outputOfC, tsc } from '../../../../test/support/harness.js';

export const SEEDED = { seed: 20, numRuns: 200 };

export const viewOf = (size: number, fill = 0) => new DataView(new Uint8Array(size).fill(fill).buffer);
export const hex = (view: DataView) =>
  Buffer.from(view.buffer, view.byteOffset, view.byteLength).toString('hex');
export const fromHex = (text: string) => new DataView(Uint8Array.from(Buffer.from(text, 'hex')).buffer);

/** A view with nothing but DataView's methods and `byteLength`. */
export function lookAlike(view: DataView): DataView {
  const methods = Object.getOwnPropertyNames(DataView.prototype).filter((name) => /^[gs]et/.test(name));
  return {
    byteLength: view.byteLength,
    ...Object.fromEntries(methods.map((name) => [name, view[name].bind(view)])),
  };
}

/** Compiles and runs a C program, in which `DUMP(x)` prints a line of the bytes of `x`. Gives its lines. */
export function runC(declarations: string, main: string): string[] {
  const input = `#include <stddef.h>
    #include <stdio.h>
    #include <string.h>
    static void dump(void *p, size_t n) { for (size_t i = 0; i < n; i++) printf("%02x", ((unsigned char *)p)[i]); puts(""); }
    #define DUMP(x) dump(&(x), sizeof(x))
    ${declarations}
    int main(void) { ${main} }`;
  return outputOfC(input);
}

/** Runs a README's examples as one program, with each `// =>` and `// throws` as an assertion. */
export function testReadme(url: URL, packages: Record<string, object>) {
  test('the examples in the README give what their comments say', () => {
    const source = [...readFileSync(url, 'utf8').matchAll(/```js\n(.*?)```/gs)]
      .map(([, code]) => code)
      .join('\n');
    const checked = source
      .replace(/^import (\{[^}]*\}) from ('.*');$/gm, 'var $1 = packages[$2];')
      .replace(/^(.*); \/\/ => (.*)$/gm, 'expect($1).toEqual($2);')
      .replace(/^(.*); \/\/ throws (\w+)$/gm, 'expect(() => $1).toThrow($2);');
    expect.assertions(source.match(/\/\/ (=>|throws)/g).length);
    new Function('packages', 'expect', checked)(packages, expect);
  });
}

export function testTypes(project: URL) {
  test('right uses compile, and wrong ones do not', () => {
    expect(tsc(fileURLToPath(project))).toBe('');
  });
}
