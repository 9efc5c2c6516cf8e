import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch, tsc } from '../../../test/support/harness.js';

const USES = `
  import * as A from './core.js';
  import * as B from '../b/core.js';
  export const P = A.struct({ a: A.bitfield(A.int8, 2), b: A.fixedArray(A.int64, [2, 2]), c: A.staticArray(A.uint8, [3]) });
  export const types = [A.union({ P }), A.tuple([A.bool]), A.stereo(A.int8), A.variableStruct({ x: A.prefixedArray(A.uint8, P) })] as const;
  export const array = A.StorableArray.of(P, 1), memory = array['@memory'](), typed = array.typedArray();
  export const entries = [...A.StaticArray.of(P, [2]).entries()];
  export const exchanged: [
    B.StorableArray<number>,
    B.StorableVector<number>,
    B.LazyStorableVector<number>,
    B.Pipeline<number>,
    B.FixedStorableArray<number, [2, 3]>,
    B.StaticArray<number, [2, 3]>,
  ] = [
    A.StorableArray.of(A.int32, 1),
    A.StorableVector.from(B.int32, [1]),
    A.LazyStorableVector.from(A.int32, [1]),
    A.Pipeline.from([1]),
    A.FixedStorableArray.of(A.int32, [2, 3]),
    A.StaticArray.of(A.int32, [2, 3]),
  ];`;

test('once installed, inferred types can be exported, and pass between two versions', () => {
  const folder = scratch();
  for (const copy of ['a', 'b']) {
    for (const name of ['storable', 'static-array']) {
      const source = new URL(`../../${name}/`, import.meta.url);
      const target = join(folder, copy, 'node_modules/@ffipkg', name);
      cpSync(new URL('dist', source), join(target, 'dist'), { recursive: true });
      // TypeScript would take two copies of one version to be the same package.
      const manifest = JSON.parse(readFileSync(new URL('package.json', source), 'utf8'));
      writeFileSync(join(target, 'package.json'), JSON.stringify({ ...manifest, version: `1.0.0-${copy}` }));
    }
    writeFileSync(
      join(folder, copy, 'core.ts'),
      "export * from '@ffipkg/storable'; export * from '@ffipkg/static-array';",
    );
  }
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(folder, 'a/uses.ts'), USES);
  const compilerOptions = {
    strict: true,
    declaration: true,
    module: 'nodenext',
    target: 'es2022',
    outDir: 'out',
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  expect(tsc(folder)).toBe('');
});
