import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { ENV, must, ROOT, scratch } from '../support/harness.js';
import { ownDisplay } from './display.js';

/** With no window manager, a window opens in the top left corner. This waits for it, and clicks as a mouse would. */
const CLICK = `#include <X11/extensions/XTest.h>
  #include <unistd.h>
  int main(void) {
    Display *display = XOpenDisplay(NULL);
    Window root, under = None;
    int position;
    unsigned buttons;
    XTestFakeMotionEvent(display, 0, 100, 50, 0);
    for (alarm(60); under == None; usleep(10000))
      XQueryPointer(display, DefaultRootWindow(display), &root, &under, &position, &position, &position, &position, &buttons);
    XTestFakeButtonEvent(display, 1, True, 0);
    XTestFakeButtonEvent(display, 1, False, 0);
    return XCloseDisplay(display);
  }`;

test("the button is clicked while Node's timers and promises run, and closing the window ends the process", async () => {
  const display = await ownDisplay();
  const folder = scratch({ 'click.c': CLICK });
  must(folder, 'cc', ['click.c', '-o', 'click', '-lXtst', '-lX11']);
  const click = () => must(folder, './click', [], display);

  const child = spawn(process.execPath, ['examples/gtk/dist/main.js'], {
    cwd: ROOT,
    env: { ...ENV, ...display },
  });
  onTestFinished(() => void child.kill());
  const [stderr, ended] = [text(child.stderr), once(child, 'exit')];
  const lines = [];
  for await (const line of createInterface(child.stdout)) {
    lines.push(line);
    // The first line, and the third tick.
    if (lines.length === 1 || lines.length === 5) click();
    if (line.startsWith('Stopped')) child.kill('SIGINT');
  }

  expect(await stderr).not.toMatch(/CRITICAL|Error/);
  expect(await ended).toEqual([0, null]);
  expect(lines.join('\n')).toMatch(/^Click .*\nStarted\n(?:(\d+\.\d s)\n){3,}Stopped at \1\nClosed$/);
});
