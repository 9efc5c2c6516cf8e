// bench-subject's C, built for the peers that call it.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execute, peerFile, scratch } from '../harness.js';

export interface Addon {
  add(a: number, b: number): number;
  addAsync(a: number, b: number): Promise<number>;
}

function compile(output: string, ...args: string[]): string {
  const folder = dirname(fileURLToPath(import.meta.resolve('bench-subject/package.json')));
  const source = join(folder, 'subject.c');
  execute(['cc', '-shared', '-fPIC', '-O2', '-I', folder, ...args, source, '-o', scratch(output)]);
  return scratch(output);
}

export function compileLibrary(): string {
  return compile('libsubject.so');
}

export function compileAddon(): Addon {
  const nodeHeaders = join(dirname(process.execPath), '../include/node');
  return createRequire(import.meta.url)(compile('addon.node', '-I', nodeHeaders, peerFile('addon.c')));
}
