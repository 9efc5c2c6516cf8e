// Runs one suite and sends its rows to the parent. In a process of its own, a suite inherits no other
// suite's heap or optimised code.
import { select, wanted } from './selection.js';
import { suites } from './suites.js';

const [name = '', ...only] = process.argv.slice(2);
select(only);
const load = suites[name];
if (!load) throw new Error(`There is no suite named "${name}".`);
const { default: suite } = await load();
for await (const row of suite()) {
  // Waiting lets the row out before the next measurement blocks the event loop.
  if (wanted(row.work)) await new Promise((sent) => process.send?.(row, sent));
}
