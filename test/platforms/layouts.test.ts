// Another target's compiler confirms layouts, although nothing that it builds can run here.
import { expect, test } from 'vitest';
import { readJson } from '../support/harness.js';
import { project } from '../support/packages.js';

test("a record that only Windows's gcc lays out in another way is opaque only there", () => {
  const { attempt, folder } = project({
    // For Windows, gcc takes a tagged struct with no member name for an anonymous member. clang does not.
    'medium.h': 'struct medium { struct kind { int code; }; char flag; };\nstruct plain { long a : 3; };\n',
  });
  const targets = ['--target', 'win32-x64', '--target', 'linux-arm64'];
  expect(attempt('medium', ['medium.h', '--no-gateway', ...targets])).toMatchObject({ status: 0 });
  const { skipped, unconfirmed } = readJson(folder, 'medium/dist/report.json');
  expect(skipped).toMatchObject([{ target: 'win32-x64', name: 'medium', reason: 'compilers-differ' }]);
  expect(unconfirmed).toBeUndefined();
});
