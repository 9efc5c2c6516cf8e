// Prints what a seeded series of calls does, for fast-path.test.ts to compare.
import { probe } from 'probe';
import { arg, c, dispose, errno, keep } from 'probe/core';

const { Box, Crate, Shelf } = probe;

let state = 11;
function pick(choices) {
  state = (Math.imul(state, 1103515245) + 12345) >>> 0;
  return choices[(state >>> 8) % choices.length];
}

let made = [];
const track = (object) => made[made.push(object) - 1];
function disposeAll() {
  for (const object of made) dispose(object);
  made = [];
}

class Heavy extends Box {
  weigh(scale) {
    return 1000 + super.weigh(scale);
  }
}

function gone() {
  const box = new Box(1);
  dispose(box);
  return box;
}

const constants = (...values) => values.map((value) => () => value);
const NUMBERS = constants(
  0,
  1,
  7,
  -1,
  255,
  256,
  40000,
  2 ** 31,
  2 ** 53,
  0.5,
  1e39,
  Number.NaN,
  3n,
  2n ** 63n,
);
const FLAGS = constants(true, false, 0, 1);
const TEXTS = [...constants('', 'abc', 'größe', 'a\0b', 'long '.repeat(30), null), () => Buffer.from('ab\0')];
const ARRAYS = [() => [4], () => [], () => [0.5], () => Object.freeze([4]), () => Int32Array.of(4)];
const BOXES = [
  () => track(new Box(10)),
  () => track(new Box(11)).view(),
  () => track(new Crate()),
  () => track(new Shelf()).box,
  () => track(new Heavy(40)),
  () => null,
  gone,
];
const SIZES = constants({}, { width: 3 }, { width: 4, height: 0.5 }, { depth: 1 }, null, arg(c.int, 1));
const ODD = [...constants(undefined, {}), () => track(new Shelf()), () => arg(c.double, 1)];
const ANY = [...NUMBERS, ...FLAGS, ...TEXTS, ...ARRAYS, ...BOXES, ...ODD];

/** The values that each parameter usually gets. A method's first is `this`. */
const FUNCTIONS = {
  byte: [NUMBERS],
  wide: [NUMBERS, NUMBERS],
  real: [NUMBERS, NUMBERS],
  extended: [NUMBERS],
  huge: [NUMBERS],
  flip: [FLAGS],
  mode: [NUMBERS],
  tail: [TEXTS],
  join: [TEXTS, TEXTS],
  kind: [ANY],
  peek: [BOXES, NUMBERS],
  bump: [BOXES],
  by_value: [BOXES],
  out: [ARRAYS],
  pick: [BOXES, BOXES],
  make: [NUMBERS],
  checked: [NUMBERS],
  doubled: [[...ARRAYS, () => Float32Array.of(1, 2.5)]],
  widened: [ARRAYS],
  both: [TEXTS, TEXTS],
  data_of: [TEXTS],
  total: [NUMBERS, NUMBERS, NUMBERS],
  through: [BOXES],
  fill: [[...ARRAYS, () => [[1, 2]]], NUMBERS],
  area: [SIZES, SIZES],
  construct: [NUMBERS],
  getField: [BOXES],
  setField: [BOXES, NUMBERS],
};
const field = () => Object.getOwnPropertyDescriptor(Box.prototype, 'value');
const CALLS = {
  ...probe,
  construct: (...args) => track(new Box(...args)),
  getField: (box) => field().get.call(box),
  setField: (box, value) => field().set.call(box, value),
};
const METHODS = {
  get: [BOXES],
  add: [BOXES, NUMBERS],
  twin: [BOXES],
  weigh: [BOXES, NUMBERS],
  merge: [BOXES, BOXES],
  self: [BOXES],
  view: [BOXES],
  copy: [BOXES],
};

function outcome(run) {
  try {
    return show(run());
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

function show(value) {
  if (typeof value !== 'object' || value === null) return `${typeof value} ${value}`;
  if (Symbol.iterator in value) return `[${[...value]}]`;
  if (!('twin' in value)) return value.constructor.name;
  try {
    return `${value.constructor.name}(${value.value}, ${value.twin() === 2 ? 'const' : 'mutable'})`;
  } catch {
    return 'gone';
  }
}

function randomCall() {
  const name = pick([...Object.keys(FUNCTIONS), ...Object.keys(METHODS)]);
  const usual = FUNCTIONS[name] ?? METHODS[name];
  const count = usual.length + pick([0, 0, 0, 0, 0, 0, -1, 1]);
  const args = Array.from({ length: count }, (_, index) =>
    pick(pick([true, true, true, true, false]) ? (usual[index] ?? ANY) : ANY)(),
  );
  const before = args.map(show);
  let result;
  errno(pick([0, 1, 2, 3]));
  const said = outcome(() => {
    try {
      result = name in FUNCTIONS ? CALLS[name](...args) : Box.prototype[name].call(...args);
    } finally {
      before.push(`errno ${errno()}`);
    }
    return result;
  });
  if (result && (name === 'make' || name === 'copy')) track(result);
  const after = [...args.map(show), `at ${args.indexOf(result)}`];
  disposeAll();
  return `${name}(${before}) gave ${said}; then ${after}, and once disposed ${show(result)}, ${probe.alive()}`;
}

let listener;
probe.listen(keep(() => void listener()));

function disposedInCall(call, listen = disposeAll) {
  listener = listen;
  let during;
  try {
    during = call();
  } catch (error) {
    during = error.name;
  }
  disposeAll();
  return [during, probe.alive()];
}

function stackOf(call) {
  let stack;
  Error.stackTraceLimit = 100;
  disposedInCall(call, () => {
    stack = new Error().stack;
  });
  return stack;
}

const throughGeneratedCode = (call) => !/invocation|callWithChecks/.test(stackOf(call));

function handErrnoOver() {
  const object = box();
  errno(11);
  const seen = { function: [probe.swap_errno(12), errno()], method: [object.swap_errno(13), errno()] };
  outcome(() => probe.fail_with(14));
  seen.afterThrow = errno();
  disposeAll();
  return seen;
}

function recurse() {
  const object = box();
  listener = () => object.visit_with(object);
  return listener();
}

/** Which of two twins a call means, while another call of that method is under way. */
function nestedTwin() {
  const object = box();
  let chosen;
  disposedInCall(
    () => object.nested([1]),
    () => {
      chosen = object.nested([0]);
    },
  );
  return chosen;
}

/** Whether a call takes the general path, once reading an argument of an earlier one has thrown. */
function isSlowAfterThrow() {
  const unreadable = new Proxy({}, { get: () => JSON.parse('') });
  outcome(() => box().nested(unreadable));
  return stackOf(() => box().nested([1])).includes('callWithChecks');
}

const box = () => track(new Box(1));
console.log(
  JSON.stringify({
    errno: handErrnoOver(),
    nestedTwin: nestedTwin(),
    throughProxy: [[0], [[1]]].map((out) => probe.fill(out, 7) ?? out[0]),
    isSlowAfterThrow: isSlowAfterThrow(),
    throughGeneratedCode: {
      scalar: throughGeneratedCode(() => probe.visit_number(1)),
      text: throughGeneratedCode(() => probe.visit_text('text')),
      object: throughGeneratedCode(() => probe.visit(box())),
      method: throughGeneratedCode(() => box().visit()),
      converted: throughGeneratedCode(() => probe.visit_slice('text')),
      fields: throughGeneratedCode(() => probe.visit_size({ width: 2 })),
      inConversion: throughGeneratedCode(() => probe.after_noise(box(), 1)),
    },
    disposedInCall: {
      reference: disposedInCall(() => probe.visit(box())),
      pointer: disposedInCall(() => probe.visit_pointer(box())),
      second: disposedInCall(() => probe.visit_both(box(), box())),
      this: disposedInCall(() => box().visit()),
      thisAndArgument: disposedInCall(() => box().visit_with(box())),
      derived: disposedInCall(() => probe.visit(track(new Crate()))),
      member: disposedInCall(() => probe.visit(track(new Shelf()).box)),
      memberAsThis: disposedInCall(() => track(new Shelf()).box.visit()),
      behindProxy: disposedInCall(() => probe.visit_lens(box())),
      inConversion: disposedInCall(() => probe.after_noise(box(), 1)),
      thenThrows: disposedInCall(() => probe.visit_and_throw(box())),
      callbackThrows: disposedInCall(
        () => probe.visit(box()),
        () => {
          disposeAll();
          throw new SyntaxError();
        },
      ),
      stackRunsOut: disposedInCall(recurse),
    },
    // Last, since a temporary that a result points into stays among the boxes.
    calls: Array.from({ length: 5000 }, randomCall),
  }),
);
