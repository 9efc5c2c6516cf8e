// Binds again after libclang has crashed, each time without the declaration that it was reading.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Bindings } from '../emit/bindings.js';
import type { Culprit } from '../parse/libclang/crashes.js';
import { FfipkgError } from '../support/error.js';
import type { Progress } from '../support/progress.js';
import type { Runner } from './supervisor.js';
import type { Tasks } from './tasks.js';

type Input = Parameters<Tasks['bind']>[0];

const isCrash = (error: unknown): boolean => error instanceof FfipkgError && error.code === 'crashed';

const warningOf = ({ name, place }: Culprit): string =>
  `libclang crashes on ${name}, at ${place.file}:${place.line}, so that is left out. Try another version of it with --with-libclang.`;

async function bindWatched(
  runner: Runner,
  input: Input,
  progress: Progress,
  notes: string,
): Promise<Bindings> {
  const avoided: Culprit[] = [];
  for (;;) {
    writeFileSync(notes, '');
    try {
      const bindings = await runner.run('bind', { ...input, crashes: { notes, avoided } }, progress);
      return { ...bindings, warnings: [...avoided.map(warningOf), ...bindings.warnings] };
    } catch (error) {
      const culprit: Culprit | null = JSON.parse(readFileSync(notes, 'utf8').split('\n')[0] || 'null');
      if (!isCrash(error) || !culprit) throw error;
      avoided.push(culprit);
    }
  }
}

export async function bindDespiteCrashes(
  runner: Runner,
  input: Input,
  progress: Progress,
): Promise<Bindings> {
  try {
    return await runner.run('bind', input, progress);
  } catch (error) {
    if (!isCrash(error)) throw error;
  }
  const folder = mkdtempSync(join(tmpdir(), 'ffipkg-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  process.once('exit', remove);
  try {
    return await bindWatched(runner, input, progress, join(folder, 'reading'));
  } finally {
    process.off('exit', remove);
    remove();
  }
}
