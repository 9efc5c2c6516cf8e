// C's standard streams, on pipes that Node has made non-blocking.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { project } from '../support/packages.js';

const app = project({
  'talk.h': `
    #include <stdio.h>
    #include <unistd.h>
    static inline void say(int descriptor, const char *text) { fputs(text, descriptor == 1 ? stdout : stderr); }
    static inline const char *hear(void) { static char line[64]; return fgets(line, sizeof line, stdin); }
    static inline void announce(void) { (void)!write(3, "!", 1); }`,
});
await app.generate('talk', ['./talk.h']);

/** Gives the child once it has announced that it is about to need its pipe, and has had time to run into it. */
async function started(source) {
  const args = ['--input-type=module', '-e', `import { announce, hear, say } from 'talk'; ${source}`];
  const child = spawn(process.execPath, args, {
    cwd: app.folder,
    stdio: Array(4).fill('pipe'),
    timeout: 60_000,
  });
  await once(child.stdio[3], 'data');
  await sleep(200);
  return child;
}

const FLOOD = (descriptor) =>
  `announce(); for (let i = 0; i < 10_000; i++) say(${descriptor}, 'y'.repeat(100));`;

test.concurrent.each([
  ['stdout', 'before the first call', `console.log(''); ${FLOOD(1)}`],
  ['stdout', 'after the first call', `say(1, ''); console.log(''); ${FLOOD(1)}`],
  ['stderr', 'before the first call', `console.error(''); ${FLOOD(2)}`],
  ['stderr', 'after the first call', `say(1, ''); console.error(''); ${FLOOD(2)}`],
  [
    'stdout',
    'for a worker',
    `console.log(''); new (await import('node:worker_threads')).Worker(\`import('talk').then(({ announce, say }) => { ${FLOOD(1)} })\`, { eval: true, execArgv: [] });`,
  ],
])('a slow reader gets all of %s, which Node opened %s', async (name, _, source) => {
  const child = await started(source);
  expect((await text(child[name])).length).toBe(1_000_001);
});

test.concurrent.each([
  ['before the first call', 'process.stdin.isTTY;'],
  ['after the first call', "say(1, ''); process.stdin.isTTY;"],
])('C waits for slow input on a stdin that Node opened %s', async (_, source) => {
  const child = await started(`${source} announce(); console.log(hear());`);
  child.stdin.on('error', () => {}).end('late');
  expect(await text(child.stdout)).toBe('late\n');
});

test.concurrent("Node's own reading of stdin still does not block", async () => {
  // Node reads again at once when a read fills its buffer of 64 KiB.
  const child = await started(`say(1, ''); process.stdin.isTTY; announce();
    setTimeout(() => process.stdin.once('data', () => setTimeout(() => { console.log('alive'); process.exit(); }, 1)), 500);`);
  child.stdin.write(Buffer.alloc(2 ** 16));
  expect(await text(child.stdout)).toBe('alive\n');
});
