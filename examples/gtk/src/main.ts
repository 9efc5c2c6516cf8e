import { setInterval } from 'node:timers/promises';
import * as g from 'gtk';
import { type AnyMemory, keep } from 'gtk/core';
import { MainLoop } from './main-loop.js';

/** For a signal whose handler gets only the object and the user's data, as a `GFunc` does. */
function on(object: AnyMemory | null, signal: string, handler: () => void): void {
  g.g_signal_connect(object, signal, g.G_CALLBACK(keep(g.GFunc, handler)), null);
}

if (!g.gtk_init_check(null, null)) {
  console.error('GTK cannot open a display; is DISPLAY set?');
  process.exit(1);
}

const window = g.gtk_window_new(g.GTK_WINDOW_TOPLEVEL);
const button = g.GTK_BUTTON(g.gtk_button_new_with_label('Start'));
g.gtk_window_set_title(g.GTK_WINDOW(window), 'Stopwatch');
g.gtk_window_set_default_size(g.GTK_WINDOW(window), 200, 100);
g.gtk_container_add(g.GTK_CONTAINER(window), button);

const loop = new MainLoop();
let running: AbortController | undefined;

async function count(signal: AbortSignal): Promise<void> {
  const start = performance.now();
  for await (const _ of setInterval(100)) {
    if (signal.aborted) return;
    const label = `${((performance.now() - start) / 1000).toFixed(1)} s`;
    g.gtk_button_set_label(button, label);
    loop.wake();
    console.log(label);
  }
}

on(button, 'clicked', () => {
  console.log(running ? `Stopped at ${g.gtk_button_get_label(button)}` : 'Started');
  running?.abort();
  running = running ? undefined : new AbortController();
  if (running) void count(running.signal);
});
on(window, 'destroy', () => {
  running?.abort();
  // Nothing is left to wait for, so the process ends.
  loop[Symbol.dispose]();
  console.log('Closed');
});
process.once('SIGINT', () => g.gtk_widget_destroy(window));

g.gtk_widget_show_all(window);
loop.wake();
console.log('Click the button to start and to stop');
