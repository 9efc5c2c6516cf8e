// Both sides have Box2D's own names. Each loop is written out twice, so that its call sites see one side only.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compare, loop, type Row, within } from '../harness.js';
import { load, type Untyped } from '../subject/generate.js';
import { peerModules, requirePeer } from '../subject/peers.js';

const BODIES = 64;

/** A column of discs that do not touch, in a world with no gravity. */
function scene({ b2BodyDef, b2CircleShape, b2Vec2, b2World, b2_dynamicBody }: Untyped) {
  const world = new b2World(new b2Vec2(0, 0));
  const disc = new b2CircleShape();
  disc.m_radius = 1;
  const definition = new b2BodyDef();
  definition.type = b2_dynamicBody;
  const bodies = Array.from({ length: BODIES }, (_, i) => {
    definition.position.Set(i / 4, i * 4);
    const body = world.CreateBody(definition);
    body.CreateFixture(disc, 1);
    return body;
  });
  /** Shows what the forces came to, rounded because the two builds of Box2D may differ in the last bit. */
  const velocity = (): string => {
    world.Step(1 / 60, 1, 1);
    return bodies[0].GetLinearVelocity().x.toFixed(4);
  };
  return { bodies, force: new b2Vec2(2, 0), velocity };
}

function loadPeer(): Promise<Untyped> {
  // Its loader would `fetch` the file by its path, which Node refuses.
  const file = join(peerModules('box2d-wasm'), 'box2d-wasm/dist/umd/Box2D.simd.wasm');
  return requirePeer('box2d-wasm')({ wasmBinary: readFileSync(file) });
}

async function* applyingForces(native: Untyped, wasm: Untyped): AsyncGenerator<Row> {
  const [ours, theirs] = [scene(native), scene(wasm)];
  const run = loop((n) => {
    const { bodies, force, velocity } = theirs;
    for (let i = 0; i < n; i++) bodies[i % BODIES].ApplyForceToCenter(force, true);
    return velocity();
  });
  yield* await compare({
    work: 'Box2D: apply a force',
    ours: loop((n) => {
      const { bodies, force, velocity } = ours;
      for (let i = 0; i < n; i++) bodies[i % BODIES].ApplyForceToCenter(force, true);
      return velocity();
    }),
    peers: [{ name: 'box2d-wasm', run, goal: within(3) }],
    rounds: 21,
  });
}

async function* readingPositions(native: Untyped, wasm: Untyped): AsyncGenerator<Row> {
  const [ours, theirs] = [scene(native).bodies, scene(wasm).bodies];
  const run = loop((n) => {
    let sum = 0;
    for (let i = 0; i < n; i++) {
      const position = theirs[i % BODIES].GetPosition();
      sum += position.x + position.y;
    }
    return sum;
  });
  yield* await compare({
    work: 'Box2D: read a position',
    ours: loop((n) => {
      let sum = 0;
      for (let i = 0; i < n; i++) {
        const position = ours[i % BODIES].GetPosition();
        sum += position.x + position.y;
      }
      return sum;
    }),
    peers: [{ name: 'box2d-wasm', run, goal: within(3) }],
    rounds: 21,
  });
}

export default async function* (): AsyncGenerator<Row> {
  const [native] = await load('c-box2d', ['-x', 'c++', '-l', 'box2d', 'box2d/box2d.h']);
  const wasm = await loadPeer();
  yield* applyingForces(native, wasm);
  yield* readingPositions(native, wasm);
}
