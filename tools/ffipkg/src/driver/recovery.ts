// Reads the headers again after libclang has crashed, each time without the declaration that it was reading.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Bindings } from '../emit/bindings.js';
import type { CrashWatch, Culprit } from '../parse/libclang/crashes.js';
import type { Suggestion } from '../suggest/index.js';
import { FfipkgError } from '../support/error.js';
import type { Progress } from '../support/progress.js';
import type { Runner } from './supervisor.js';
import type { Tasks } from './tasks.js';

type Input = Parameters<Tasks['bind']>[0];
type Attempt<T> = (crashes?: CrashWatch) => Promise<T>;

const isCrash = (error: unknown): boolean => error instanceof FfipkgError && error.code === 'crashed';

const warningOf = ({ name, place }: Culprit): string =>
  `libclang crashes on ${name}, at ${place.file}:${place.line}, so that is left out. Try another version of it with --with-libclang.`;

async function watched<T>(attempt: Attempt<T>, notes: string): Promise<[T, Culprit[]]> {
  const avoided: Culprit[] = [];
  for (;;) {
    writeFileSync(notes, '');
    try {
      return [await attempt({ notes, avoided }), avoided];
    } catch (error) {
      const culprit: Culprit | null = JSON.parse(readFileSync(notes, 'utf8').split('\n')[0] || 'null');
      if (!isCrash(error) || !culprit) throw error;
      avoided.push(culprit);
    }
  }
}

/** Gives the result, and the declarations that had to be left out for it. */
async function despiteCrashes<T>(attempt: Attempt<T>): Promise<[T, Culprit[]]> {
  try {
    return [await attempt(), []];
  } catch (error) {
    if (!isCrash(error)) throw error;
  }
  const folder = mkdtempSync(join(tmpdir(), 'ffipkg-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  process.once('exit', remove);
  try {
    return await watched(attempt, join(folder, 'reading'));
  } finally {
    process.off('exit', remove);
    remove();
  }
}

export async function bindDespiteCrashes(
  runner: Runner,
  input: Input,
  progress: Progress,
): Promise<Bindings> {
  const [bindings, avoided] = await despiteCrashes((crashes) =>
    runner.run('bind', { ...input, crashes }, progress),
  );
  return { ...bindings, warnings: [...avoided.map(warningOf), ...bindings.warnings] };
}

export async function suggestDespiteCrashes(
  runner: Runner,
  input: Input,
  progress: Progress,
): Promise<Suggestion> {
  return (await despiteCrashes((crashes) => runner.run('suggest', { ...input, crashes }, progress)))[0];
}
