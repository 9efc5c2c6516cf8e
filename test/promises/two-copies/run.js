// Runs each case of a file twice, with the two copies of the runtime in each other's roles.
const [file, ...order] = process.argv.slice(2);

const MODULES = {
  old: ['depot/index', 'depot/async', 'yard/index', 'yard/async', 'core'].map(
    (name) => `./packages/${name}.js`,
  ),
  new: ['depot', 'depot/async', 'yard', 'yard/async', 'depot/core'],
};

const copies = [];
for (const age of order) {
  const [lib, async, { yard }, { yard: yardAsync }, core] = await Promise.all(
    MODULES[age].map((name) => import(name)),
  );
  // The copy that calls first makes the state that both share.
  lib.take_log();
  yard.alive();
  copies.push({ age, lib, async, yard, yardAsync, ...core });
}
if (copies[0].own === copies[1].own) throw new Error('the two packages have one runtime');

const { cases } = await import(`./${file}.js`);
let passed = 0;
for (const [name, check] of Object.entries(cases)) {
  for (const [a, b] of [copies, copies.toReversed()]) {
    try {
      await check(a, b);
      passed++;
    } catch (error) {
      console.error(`${name}, where a is ${a.age}:`, error);
      // A call may still be waiting at its gate, and exiting would wait for that.
      process.kill(process.pid, 'SIGKILL');
    }
    a.lib.take_log();
  }
}
console.log(`${passed} passed`);
