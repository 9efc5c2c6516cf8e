import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { execute } from './measure/programs.js';
import { chart } from './report/chart.js';
import { barsOf, withFigures } from './report/pages.js';
import { textLine } from './report/table.js';
import type { Row } from './row.js';
import { suites } from './suites.js';

const USAGE = `Usage: npm run bench -- [suite...] [--only TEXT]... [--json FILE] [--markdown] [--chart]
Suites: ${Object.keys(suites).join(', ')}`;

const ROOT = new URL('../../../', import.meta.url);
const PERFORMANCE = 'docs/performance.md';
const PAGES = [PERFORMANCE, 'README.md'];

const read = (path: string): string => readFileSync(new URL(path, ROOT), 'utf8');

function readArguments() {
  try {
    const { values, positionals } = parseArgs({
      allowPositionals: true,
      options: {
        only: { type: 'string', multiple: true, default: [] },
        json: { type: 'string' },
        markdown: { type: 'boolean' },
        chart: { type: 'boolean' },
        help: { type: 'boolean', short: 'h' },
      },
    });
    const unknown = positionals.find((name) => !Object.hasOwn(suites, name));
    if (unknown !== undefined) throw new Error(`There is no suite named "${unknown}".`);
    return { ...values, names: positionals.length > 0 ? positionals : Object.keys(suites) };
  } catch (error) {
    console.error(`${(error as Error).message}\n${USAGE}`);
    process.exit(2);
  }
}

/** Resolves to whether the suite ran to its end. */
async function runSuite(name: string, onRow: (row: Row) => void): Promise<boolean> {
  const child = fork(fileURLToPath(import.meta.resolve('#child')), [name, ...options.only], {
    execArgv: ['--expose-gc'],
    // Standard output is for the report alone.
    stdio: ['ignore', 2, 2, 'ipc'],
  });
  child.on('message', onRow);
  const [status] = await once(child, 'close');
  return status === 0;
}

const options = readArguments();
if (options.help) {
  console.log(USAGE);
  process.exit(0);
}

const machine = `Node ${process.version}, ${process.platform} ${process.arch}, ${cpus().length} x ${cpus()[0]?.model}`;
const start = performance.now();
const rows: (Row & { suite: string })[] = [];
console.log(machine);
for (const suite of options.names) {
  console.log(`\n${suite}`);
  const finished = await runSuite(suite, (row) => {
    rows.push({ suite, ...row });
    console.log(textLine(row));
  });
  if (!finished) {
    console.error(`The suite ${suite} failed.`);
    process.exitCode = 1;
  }
}

if (rows.length === 0 && !process.exitCode) {
  console.error(`No row's name contains ${options.only.map((text) => `"${text}"`).join(' or ')}.`);
  process.exit(2);
}

const goals = rows.filter((row) => row.goal);
const seconds = Math.round((performance.now() - start) / 1000);
console.log(
  `\n${goals.filter((row) => row.goal?.held).length} of ${goals.length} goals held, in ${seconds} s.`,
);
if (options.json) writeFileSync(options.json, `${JSON.stringify({ machine, rows }, null, 2)}\n`);
if (options.markdown) {
  for (const path of PAGES) {
    const [page, unmeasured] = withFigures(read(path), rows, machine);
    writeFileSync(new URL(path, ROOT), page);
    if (unmeasured.length > 0)
      console.error(`These rows of ${path} were not measured:\n  ${unmeasured.join('\n  ')}`);
  }
  const biome = fileURLToPath(new URL('node_modules/.bin/biome', ROOT));
  execute([biome, 'format', '--write', ...PAGES], { cwd: fileURLToPath(ROOT) });
}
if (options.chart) writeFileSync(new URL('docs/performance.svg', ROOT), chart(barsOf(read(PERFORMANCE))));
