// The mistakes are in cases/. They run in a process of their own, so that a crash is a failure and not the end.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { edgeProject } from './edge.js';

export const edge = edgeProject();
await edge.generate('edge', edge.args);

export const NODE = [process.execPath, '--expose-gc', '--no-warnings'];
export const RUN = [fileURLToPath(new URL('cases/run.js', import.meta.url)), join(edge.folder, 'edge')];

export function expectAllToHold([command, ...args]) {
  const { status, signal, stdout, stderr, error } = spawnSync(command, args, { encoding: 'utf8' });
  const results =
    stdout
      ?.split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line)) ?? [];
  expect({ status, signal, error }, `after "${results.at(-1)?.name}": ${stderr}`).toEqual({
    status: 0,
    signal: null,
  });
  expect(results.filter(({ failure }) => failure)).toEqual([]);
  expect(results.length).toBeGreaterThan(140);
}
