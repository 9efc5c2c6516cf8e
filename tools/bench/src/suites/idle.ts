// What a program costs while it waits for its user: the gtk example, whose window nobody clicks.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { execute, wanted } from '../harness.js';
import { atMost, figure, type Row } from '../row.js';
import { program } from '../subject/generate.js';

const WORK = 'an open GTK window, idle';
const [SETTLING_SECONDS, SECONDS] = [10, 20];

/** It counts every thread of the process. */
const METER = `setTimeout(() => {
  const [used, began] = [process.cpuUsage(), performance.now()];
  setTimeout(() => {
    const { user, system } = process.cpuUsage(used);
    console.log((user + system) / 10 / (performance.now() - began));
    process.exit();
  }, ${SECONDS * 1000}).unref();
}, ${SETTLING_SECONDS * 1000}).unref();`;

/** GTK talks to its own display, and to no bus of the desktop. */
const ALONE = {
  GDK_BACKEND: 'x11',
  NO_AT_BRIDGE: '1',
  GSETTINGS_BACKEND: 'memory',
  DBUS_SESSION_BUS_ADDRESS: 'disabled:',
  DBUS_SYSTEM_BUS_ADDRESS: 'disabled:',
};

export default async function* (): AsyncGenerator<Row> {
  if (!wanted(WORK)) return;
  const main = fileURLToPath(
    new URL('../../examples/gtk/dist/main.js', new URL('..', import.meta.resolve('#child'))),
  );
  const xvfb = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  try {
    const [display] = await once(xvfb.stdout, 'data');
    const env = { ...ALONE, DISPLAY: `:${Number.parseInt(String(display), 10)}` };
    const output = execute([process.execPath, '--import', program('meter.mjs', METER), main], { env });
    const ours = Number(output.trimEnd().split('\n').at(-1));
    yield figure({ work: WORK, unit: '% of a core', ours, goal: atMost(0.5) });
  } finally {
    xvfb.kill();
  }
}
