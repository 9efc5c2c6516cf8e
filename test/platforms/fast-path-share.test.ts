// A library has no cliff: nearly all of its functions can take the fast path.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { must, ROOT } from '../support/harness.js';
import { project } from '../support/packages.js';

const app = project({
  'mixed.hpp': `
    #include <map>
    inline int quick(int x) { return x; }
    inline int slow(const std::map<int, int> &all) { return all.size(); }`,
});

async function shareOf(name, args) {
  await app.generate(name, args);
  const script = join(ROOT, 'test/support/fast-path-share.js');
  return JSON.parse(must(app.folder, process.execPath, [script, `${name}/dist/index.js`]));
}

test('the check names a function that has no fast path', async () => {
  expect(await shareOf('mixed', ['mixed.hpp'])).toEqual({
    functions: 2,
    share: 0.5,
    others: [expect.stringMatching(/^slow\(/)],
  });
});

test.each([
  ['SQLite', 250, ['sqlite3.h']],
  ['libgit2', 800, ['git2.h']],
  ['FFmpeg', 200, ['libavformat/avformat.h', 'libavcodec/avcodec.h']],
  ['Box2D', 500, ['box2d/box2d.h']],
])('%s', async (name, fewest, args) => {
  const { functions, share, others } = await shareOf(`c-${name.toLowerCase()}`, args);
  console.log(`${name}: ${(100 * share).toFixed(1)}% of ${functions} functions`);
  expect(functions).toBeGreaterThan(fewest);
  expect(share, others.join('\n')).toBeGreaterThan(0.98);
});
