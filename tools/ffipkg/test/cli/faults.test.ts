// The command with libclang hanging, running away or crashing, and with the command itself killed.
import { once } from 'node:events';
import { closeSync, constants, openSync, readdirSync, watch } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import {
  evaluate,
  FFIPKG,
  must,
  read,
  readJson,
  run,
  scratch,
  start,
} from '../../../../test/support/harness.js';
import { bind } from '../../src/driver/pipeline.js';
import { Supervisor } from '../../src/driver/supervisor.js';
import { resolveRecipe } from '../../src/recipe/file.js';

/** A folder whose `hang.h` includes a pipe that nobody writes to, on which libclang waits for ever. */
function hanging() {
  const cwd = scratch({ 'hang.h': '#include "pipe"\n' });
  must(cwd, 'mkfifo', ['pipe']);
  return cwd;
}

/** Waits until libclang is reading the pipe, and gives the id of the process that it runs in. */
async function stuckWorker(cwd, { pid }) {
  const pipe = await vi.waitFor(
    () => openSync(join(cwd, 'pipe'), constants.O_WRONLY | constants.O_NONBLOCK),
    30_000,
  );
  onTestFinished(() => closeSync(pipe));
  return Number(read(`/proc/${pid}/task/${pid}/children`));
}

function isRunning(pid) {
  try {
    return !/\) Z /.test(read(`/proc/${pid}/stat`));
  } catch {
    return false;
  }
}

test('a hang ends at the time limit', () => {
  const cwd = hanging();
  const { status, stderr } = run(cwd, FFIPKG, ['hang.h'], { FFIPKG_MAX_SECONDS: '1' });
  expect(status).toBe(1);
  expect(stderr).toMatch(/more than 1 seconds.*\n.*FFIPKG_MAX_SECONDS/);
  expect(readdirSync(cwd)).toEqual(['hang.h', 'pipe']);
});

test("a stage's time limit follows its kind, whatever it is called", async () => {
  const worker = `process.on('message', ({ input }) => process.send({ kind: 'stage', ...input }));`;
  const script = join(scratch({ 'worker.mjs': worker }), 'worker.mjs');
  const limitOf = async (stage) => {
    const supervisor = new Supervisor(script);
    vi.useFakeTimers();
    try {
      return await supervisor.run('bind', stage, { onStage: () => vi.runAllTimers() }).catch(String);
    } finally {
      vi.useRealTimers();
      supervisor.stop();
    }
  };
  expect(await limitOf({ text: 'Building', stageKind: 'compiling' })).toContain('more than 600 seconds');
  expect(await limitOf({ text: 'Compiling' })).toContain('more than 60 seconds');
});

test("a library's sources are compiled in a stage that has the longer time limit", async () => {
  const cwd = scratch({ 'one.h': 'int one(void);\n', 'one.c': '#error stop here\n' });
  const recipe = resolveRecipe({ name: 'one', headers: ['./one.h'], sources: ['./one.c'] }, cwd);
  const onStage = vi.fn();
  await expect(bind(recipe, { onStage })).rejects.toThrow('stop here');
  expect(onStage).toHaveBeenCalledWith('Compiling the sources', 'compiling');
});

test('runaway memory ends at the memory limit', () => {
  const doublings = Array.from({ length: 40 }, (_, level) => `#define A${level + 1} A${level}, A${level}\n`);
  const cwd = scratch({
    'bomb.h': `#define A0 1\n${doublings.join('')}#define SAME(...) __VA_ARGS__\nint a[] = { SAME(A40) };\n`,
  });
  const { status, stderr } = run(cwd, FFIPKG, ['bomb.h'], { FFIPKG_MAX_MEGABYTES: '300' });
  expect(status).toBe(1);
  expect(stderr).toMatch(/more than 300 MB.*\n.*FFIPKG_MAX_MEGABYTES/);
  expect(readdirSync(cwd)).toEqual(['bomb.h']);
});

test('a crash inside libclang is a clear error', () => {
  const cwd = scratch({ 'deep.h': `int a[${'!'.repeat(300_000)}1];\n` });
  const { status, stdout } = run(cwd, FFIPKG, ['--json', 'deep.h']);
  expect(status).toBe(1);
  expect(JSON.parse(stdout).error.message).toMatch(/libclang.*crashed/);
  expect(readdirSync(cwd)).toEqual(['deep.h']);
});

test.each([
  ['SIGKILL', 'SIGKILL'],
  ['SIGINT', 130],
])('a stuck worker does not outlive a command that gets %s', async (signal, outcome) => {
  const cwd = hanging();
  const { child, ended } = start(cwd, ['hang.h']);
  const worker = await stuckWorker(cwd, child);
  expect(isRunning(worker)).toBe(true);
  child.kill(signal);
  expect(await ended).toBe(outcome);
  await vi.waitFor(() => expect(isRunning(worker)).toBe(false), 30_000);
  if (signal === 'SIGINT') expect(readdirSync(cwd)).toEqual(['hang.h', 'pipe']);
});

test('killed at any moment, the package is the old one or the new one', async () => {
  const cwd = scratch({ 'a.h': 'enum { VALUE = N };\n' });
  const folder = join(cwd, 'c-a');
  const args = (n) => ['a.h', `-DN=${n}`, '-w', `${n}`];
  must(cwd, FFIPKG, args(0));
  const change = (entry) => async () => {
    const watcher = watch(folder);
    onTestFinished(() => watcher.close());
    for (;;) if ((await once(watcher, 'change'))[1] === entry) return;
  };
  const moments = [
    change('.ffipkg-work'),
    change('dist'),
    change('package.json'),
    ...[100, 200, 300].map((delay) => () => sleep(delay)),
  ];
  for (const [index, moment] of moments.entries()) {
    const { child, ended } = start(cwd, args(index + 1));
    await Promise.race([moment(), ended]);
    child.kill('SIGKILL');
    await ended;
    const value = evaluate(folder, "import { VALUE } from 'c-a'; console.log(VALUE)");
    expect([readJson(folder, 'ffipkg.json').defines, readJson(folder, 'package.json').version]).toEqual([
      [`N=${value}`],
      `${value}.0.0`,
    ]);
  }
  must(cwd, FFIPKG, args(9));
  expect(readdirSync(folder).filter((entry) => entry.includes('work'))).toEqual([]);
});
