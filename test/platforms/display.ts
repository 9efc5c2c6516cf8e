import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';

/** The environment in which GTK talks to a display that lasts for this test, and to no bus of the desktop. */
export async function ownDisplay() {
  // With -displayfd, Xvfb takes a free display and writes its number there once it is ready.
  const xvfb = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  onTestFinished(() => void xvfb.kill());
  const [number] = await once(xvfb.stdout, 'data');
  return {
    DISPLAY: `:${Number.parseInt(String(number), 10)}`,
    GDK_BACKEND: 'x11',
    NO_AT_BRIDGE: '1',
    GSETTINGS_BACKEND: 'memory',
    DBUS_SESSION_BUS_ADDRESS: 'disabled:',
    DBUS_SYSTEM_BUS_ADDRESS: 'disabled:',
  };
}
