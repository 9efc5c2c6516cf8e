// A library has no cliff: nearly all of its functions can take the fast path.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { must, ROOT } from '../support/harness.js';
import { collect, project } from '../support/packages.js';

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

// These stand here to share the package above.
test('all of Box2D is bound or reported', () => {
  expect(app.unaccounted('c-box2d')).toEqual([]);
});

test("Box2D's hello world needs no keep", async () => {
  const b2 = await import(pathToFileURL(join(app.folder, 'c-box2d/dist/index.js')).href);
  let contacts = 0;
  class Listener extends b2.b2ContactListener {
    BeginContact() {
      contacts++;
    }
  }
  const world = new b2.b2World(new b2.b2Vec2(0, -10));
  world.SetContactListener(new Listener());
  const addBox = (type, y, width, height) => {
    const body = world.CreateBody({ type, position: { x: 0, y } });
    const shape = new b2.b2PolygonShape();
    shape.SetAsBox(width, height);
    body.CreateFixture({ shape, density: 1, friction: 0.3 });
    return body;
  };
  addBox(b2.b2_staticBody, -10, 50, 10);
  const body = addBox(b2.b2_dynamicBody, 4, 1, 1);
  await collect();
  for (let step = 0; step < 120; step++) world.Step(1 / 60, 6, 2);
  expect(contacts).toBe(1);
  expect(body.GetPosition().y).toBeCloseTo(1.01, 1);
});
