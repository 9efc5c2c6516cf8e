// A C++ library takes control in the same ways as a C one, and gets the same help.
import { expect, test } from 'vitest';
import { collect, project } from '../support/packages.js';

const app = project({
  'bus.hpp': `
    #include <csetjmp>
    struct Bus {
      void subscribe(int (*given)(const char *), const char *name, void (*destroy)(void *)) { listener = given; topic = name; done = destroy; }
      int publish() { return listener(topic); }
      void close() { done(nullptr); }
    private:
      int (*listener)(const char *) = nullptr;
      const char *topic = nullptr;
      void (*done)(void *) = nullptr;
    };
    struct Decoder { std::jmp_buf escape; };
    struct Codec { void fail(Decoder &decoder, int code) { std::longjmp(decoder.escape, code); } };
    inline int sum(int (*term)(int)) { return term(1) + term(2); }`,
});
const released = { releasedBy: 'destroy' };
const { lib, core } = await app.generate('bus', ['bus.hpp'], {
  functions: { 'Bus::subscribe': { parameters: { given: released, name: released } } },
});

test("releasedBy keeps a method's plain function and string until C++ is done with them", async () => {
  const bus = new lib.Bus();
  const listeners = [(topic) => core.text(topic).length];
  const weak = new WeakRef(listeners[0]);
  bus.subscribe(listeners.pop(), 'news', null);
  await collect();
  expect(bus.publish()).toBe(4);
  bus.close();
  await collect();
  expect(weak.deref()).toBeUndefined();
  expect(() => bus.publish()).toThrow(/after it was disposed/);
});

test('a method that jumps arrives in withSetjmp, and its object can still be used and disposed', () => {
  const [codec, decoder] = [new lib.Codec(), new lib.Decoder()];
  const jumps = [3, 4].map((code) => core.withSetjmp(decoder.escape, () => codec.fail(decoder, code)));
  expect([...jumps, lib.sum((x) => x)]).toEqual([3, 4, 3]);
  core.dispose(codec);
  expect(() => codec.fail(decoder, 1)).toThrow(/disposed/);
});

test('onThrow unwinds a C++ function at the first error', () => {
  const seen = [];
  const term = (x) => {
    seen.push(x);
    throw new SyntaxError();
  };
  expect(() => lib.sum(core.keep(term, { onThrow: 'unwind' }))).toThrow(SyntaxError);
  expect([seen, lib.sum((x) => x)]).toEqual([[1], 3]);
});
