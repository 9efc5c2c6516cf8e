// The library that the tests of threads, descriptors and crashes call.
import { join } from 'node:path';
import { ROOT } from '../support/harness.js';
import { project } from '../support/packages.js';

export const FIXTURE = join(ROOT, 'test/control/fixture');

export async function controlProject() {
  const made = project();
  made.library('control', join(FIXTURE, 'control.c'), '-pthread');
  const generated = await made.generate('control', [join(FIXTURE, 'control.h'), '-L.', '-lcontrol'], {
    functions: {
      checked: { throws: { when: 'nonzero', message: 'last_message' } },
      checked_by_code: { throws: { when: 'nonzero', message: 'describe_code' } },
    },
  });
  return { ...made, ...generated };
}
