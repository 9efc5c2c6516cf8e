// The inner loop, in under a minute: the generator's output and stages, the core packages, and real calls
// through one C package and one C++ package. None of these needs the example packages built.
import { defineConfig } from 'vitest/config';
import all from '../vitest.config.js';

const include = [
  'test/{architecture,golden/golden,promises/surface,promises/released,cpp/zoo}.test.ts',
  'test/c/{gateway,prototypes,records-and-names}.test.ts',
  'test/safety/annotations.test.ts',
  'tools/ffipkg/test/{emit,parse,recipe}/*.test.ts',
  'packages/{runtime,storable,static-array}/test/**/*.test.ts',
];

export default defineConfig({ test: { ...all.test, include } });
