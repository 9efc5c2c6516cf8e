// What holds what, items that lie within their iterator, friends, and the members of a subclass.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test } from 'vitest';
import { read } from '../support/harness.js';
import { collect, project } from '../support/packages.js';

const app = project();
cpSync(join(import.meta.dirname, 'fixtures/kin.hpp'), join(app.folder, 'kin.hpp'));
const { lib, core, report, stderr } = await app.generate('kin', ['kin.hpp']);
const { kin } = lib;
const { arg, dispose, offThread } = core;
const { Part, Stage } = kin;

const shared = kin.shared_stage();
const atRest = kin.alive();

/** Waits for the collector to leave so many objects. It always gets the chance to take too many. */
async function expectAlive(count) {
  if (count > 0) await collect();
  for (let round = 0; round < 10 && kin.alive() > atRest + count; round++) await collect();
  expect(kin.alive() - atRest).toBe(count);
}

afterEach(async () => {
  await expectAlive(0);
  expect(kin.faults.value).toBe(0);
});

class Seven extends kin.Listener {
  hear() {
    return 7;
  }
}

describe('a method holds', () => {
  test.each(['tell', 'SetListener', 'subscribe'])(
    'an object of a subclass that %s is given',
    async (method) => {
      const stage = new Stage();
      stage[method](new Seven());
      await expectAlive(2);
      expect(stage.speak()).toBe(7);
    },
  );

  test('only the last of a setter, for each index', async () => {
    const stage = new Stage();
    for (let id = 1; id <= 50; id++) {
      stage.set_lead(new Part(id));
      stage.setSlot(id % 2, new Part(100 * id));
    }
    await expectAlive(4);
    expect(stage.sum()).toBe(50 + 4900 + 5000);
    stage.set_lead(null);
    await expectAlive(3);
    dispose(stage);
  });

  test('all that is added, until it is removed as often', async () => {
    const stage = new Stage();
    const fill = (twice, once) => {
      for (const part of [new Part(1), new Part(10), twice, once, twice]) stage.addPart(part);
      for (const part of [twice, once]) stage.removePart(part);
    };
    fill(new Part(100), new Part(1000));
    await expectAlive(4);
    expect(stage.sum()).toBe(111);
  });

  test('nothing where its name does not speak of storing, nor a visitor of a const method', async () => {
    const stage = new Stage();
    for (let id = 0; id < 50; id++) {
      stage.write(new Part(id));
      stage.addressTo(new Part(id));
      stage.ask(new Seven());
    }
    await expectAlive(1);
    dispose(stage);
  });

  test('on the general path too, and for a member of another object', async () => {
    const theatre = new kin.Theatre();
    await offThread(theatre.stage, 'addPart')(new Part(1));
    theatre.stage.addPart(arg(Part, new Part(2)));
    await expectAlive(3);
    expect(theatre.stage.sum()).toBe(3);
  });

  test("for an object that is C++'s own, or has become so", async () => {
    shared.set_lead(new Part(5));
    await expectAlive(1);
    expect(shared.sum()).toBe(5);
    shared.set_lead(null);
    const handOver = () => {
      const stage = new Stage();
      stage.set_lead(new Part(6));
      kin.give(stage);
    };
    handOver();
    await expectAlive(2);
    expect(kin.given.value.sum()).toBe(6);
    kin.given.value.set_lead(null);
    kin.give(null);
  });

  test('until its own destructor has run, though the two refer to each other', async () => {
    const drop = (isStageFirst) => {
      const early = isStageFirst ? undefined : new Part(1);
      const stage = new Stage();
      stage.checksAtEnd = true;
      stage.addPart(Object.assign(early ?? new Part(1), { stage }));
      stage.SetListener(Object.assign(new Seven(), { stage }));
    };
    for (let round = 0; round < 20; round++) drop(round % 2 === 0);
    await expectAlive(0);
  });

  test('in a ring of any length, which is collected', async () => {
    const ring = () => {
      const links = Array.from({ length: 20_000 }, () => new kin.Link());
      for (const [index, link] of links.entries()) link.setNext(links.at(index - 1));
    };
    ring();
    await expectAlive(0);
  });

  test('without delaying dispose, which leaves the holder alone', async () => {
    const [stage, part] = [new Stage(), new Part(1)];
    stage.set_lead(part);
    dispose(part);
    expect(kin.alive() - atRest).toBe(1);
    stage.set_lead(new Part(2));
    expect(stage.sum()).toBe(2);
  });
});

describe('an item that lies within its iterator', () => {
  test('is copied', () => {
    expect([...new kin.Letters()].map((item) => item.letter())).toEqual(['a', 'b', 'c']);
    expect([...new kin.Grid()].map(({ row }) => row)).toEqual([0, 1, 2]);
  });

  test('ends with its step, where it cannot be copied', () => {
    const [letters, items] = [[], []];
    for (const item of new kin.Lines()) {
      letters.push(item.letter());
      if (items.length > 0) expect(() => items[0].letter()).toThrow(/this item has ended/);
      items.push(item);
    }
    expect(letters).toEqual(['a', 'b', 'c']);
    expect(() => items[2].letter()).toThrow(/this item has ended/);
  });
});

test('a plain struct has its friends, and stays plain', () => {
  const rest = kin['operator-']({ cents: 900 }, kin.Money.alloc({ cents: 150 }));
  expect([rest.cents, kin.dollars(rest)]).toEqual([750, 7]);
});

test('the members of a private anonymous union are private', () => {
  const [vault, tagged] = [new kin.Vault(), new kin.Tagged()];
  expect([Object.keys(vault.toJSON()), vault.secret, vault.peek()]).toEqual([
    ['open', 'shown'],
    undefined,
    9,
  ]);
  expect([tagged.toJSON(), tagged.whole]).toEqual([{ tag: 0 }, undefined]);
});

describe('protected members', () => {
  class Mine extends kin.Chore {
    phase() {
      this.label += '!';
      this.done += this.effort;
      return super.phase() + this.advance() + this.twice(100);
    }
  }

  test('are there for a subclass, from every base', () => {
    const mine = new Mine();
    expect([mine.run(), mine.progress(), mine.title()]).toEqual([217, 7, 'job!']);
    expect([mine.limit, mine.retries, mine.low]).toEqual([12, 3, 8]);
    expect(() => Object.assign(mine, { limit: 1 })).toThrow(/is const/);
    expect(mine.toJSON()).toEqual({ pad: 0 });
  });

  test('are not there for any other object', () => {
    const job = new kin.Job();
    expect([job.done, job.advance, job.phase]).toEqual([undefined, undefined, undefined]);
    job.done = 'mine';
    expect([job.done, job.progress()]).toEqual(['mine', 4]);
  });

  test('include the constructor of a class with no virtual method', () => {
    expect(new (class extends kin.Mixin {})(6).seed).toBe(6);
    expect(() => new kin.Mixin(6)).toThrow(/no public constructor/);
  });

  test('are reported where they cannot be bound', () => {
    const lost = report.skipped.filter(({ kind }) => kind === 'protected member');
    expect(lost.map(({ name, reason }) => [name, reason])).toEqual([
      ['kin::Job::run', 'name-taken'],
      ['kin::Job::hook', 'unsupported-type'],
    ]);
  });
});

test('a constructor or an operator is reported once if no instantiation of its template links', () => {
  const lost = report.skipped.filter(({ name }) => name.startsWith('kin::Promised'));
  expect(lost.map(({ kind, reason }) => [kind, reason])).toEqual([
    ['constructor', 'does-not-compile'],
    ['method', 'does-not-compile'],
  ]);
});

test('an enumerator that chooses another overload is warned of, with the cure', () => {
  const emitter = new kin.Emitter();
  expect([emitter.put(kin.begin_map), emitter.put(arg(kin.Mark, kin.begin_map))]).toEqual(['int 30', 'mark']);
  expect(emitter.shade(kin.Style.bold)).toBe('style');
  expect(stderr.replace(/\s+/g, ' ')).toMatch(/in C\+\+ for kin::Emitter::put\. .* arg\(kin\.Mark, value\)/);
  expect([...new Set(read(app.folder, 'kin/dist/index.d.ts').match(/An enumerator of .*/g))]).toEqual([
    'An enumerator of `kin::Mark` is a number in JavaScript, so it chooses `std::string put(int value)`. To choose as C++ does, pass `arg(kin.Mark, value)`.',
  ]);
});

test("the types protect members, and allow the names of TypeScript's own types", () => {
  const source = `import { kin } from 'kin';
    import { kin as later } from 'kin/async';
    class Mine extends kin.Chore {
      override run(): number { this.label = 'mine'; return this.advance(this.done + this.effort + this.limit); }
    }
    let job: kin.Job = new kin.Job();
    job = new Mine();
    // @ts-expect-error
    job.advance();
    // @ts-expect-error
    new Mine().done;
    const size: later.number = (new kin.object() satisfies later.object).size;
    const text: kin.Schema.string = new later.Schema.string();
    // @ts-expect-error
    const wrong: later.object = size;`;
  expect(app.typeErrors(source)).toBe('');
});

test('every public declaration is bound or reported, and the census notices those that are not', () => {
  const added = `namespace kin {
    struct Purse { int coins; friend int weigh(Purse); };
    inline int alive(int kind) { return kind; }
    template <class T> T identity(T value) { return value; }
    enum { answer = 42 };
  }`;
  const header = read(app.folder, 'kin.hpp').replace('  int speak()', '  int mute, speak(int);$&');
  app.write({ 'kin.hpp': header + added });
  expect(app.unaccounted('kin').map((line) => line.replace(/ at .*/, ''))).toEqual([
    'field kin::Stage::mute',
    'method kin::Stage::speak',
    'class kin::Purse',
    'function kin::alive',
    'template kin::identity',
    'enumerator kin::answer',
    'function kin::weigh',
  ]);
});
