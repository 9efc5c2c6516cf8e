import { constants } from 'node:os';
import { type Invocation, parseArguments } from '../cli/arguments.js';
import {
  describeDoctor,
  describeLicenses,
  describePackage,
  describeSuggestion,
  describeTarballs,
  shortPath,
} from '../cli/messages.js';
import { Terminal } from '../cli/terminal.js';
import { describeVerdict } from '../cli/verdict.js';
import { toolVersion } from '../package/installation.js';
import type { RunOptions } from '../support/api.js';
import { FfipkgError } from '../support/error.js';
import type { Progress } from '../support/progress.js';
import {
  buildPackage,
  checkLicenses,
  checkTools,
  generatePackage,
  mergePackages,
  packPackage,
  suggestForPackage,
  verifyPackage,
  writeUmbrella,
} from './operations.js';
import type { Runner } from './supervisor.js';

interface Outcome {
  /** What `--json` prints. */
  readonly data: { readonly ok: boolean };
  /** For standard error. */
  readonly message?: string;
  /** For standard output, unless JSON goes there. */
  readonly output?: string;
}

/** Runs the command, and gives its exit status. */
export async function runCommand(args: readonly string[], runner: Runner): Promise<number> {
  const terminal = new Terminal(process.stderr, process.env.TERM);
  guardProcess(terminal);
  let json = args.includes('--json');
  let outcome: Outcome;
  let failure = 1;
  try {
    const invocation = parseArguments(args, toolVersion());
    json = invocation.json && invocation.action.kind !== 'print';
    outcome = await perform(invocation, terminal, runner);
  } catch (thrown) {
    const error = thrown instanceof FfipkgError ? thrown : internalError(thrown, args);
    if (error.code === 'usage') failure = 2;
    const data = { ok: false, error: { code: error.code, message: error.message, cure: error.cure } };
    outcome = { data, message: `ffipkg: ${error.message}` };
  }
  terminal.clear();
  if (outcome.message) terminal.line(outcome.message);
  const output = json ? `${JSON.stringify(outcome.data, null, 2)}\n` : outcome.output;
  if (output) process.stdout.on('error', ignoreClosedPipe).write(output);
  return outcome.data.ok ? 0 : failure;
}

async function perform(
  { action, tools, verbose }: Invocation,
  terminal: Terminal,
  runner: Runner,
): Promise<Outcome> {
  const options: RunOptions & Progress = verbose
    ? { tools, onStage: (stage) => terminal.line(stage), onDetail: (line) => terminal.line(`  ${line}`) }
    : { tools, onStage: (stage) => terminal.stage(stage), onTargets: (states) => terminal.targets(states) };
  const done = <Data>(data: Data): Data & { ok: boolean } => ({ ok: true, ...data });

  switch (action.kind) {
    case 'print':
      return { data: done({}), output: action.text };
    case 'doctor': {
      const result = await checkTools(options, runner);
      return { data: result, output: `${describeDoctor(result)}\n` };
    }
    case 'verify': {
      const result = await verifyPackage(action.directory, { ...options, seed: action.seed }, runner);
      return { data: result, message: describeVerdict(result, verbose) };
    }
    case 'suggest': {
      const result = await suggestForPackage(action.directory, { ...options, write: action.write }, runner);
      return { data: done(result), message: describeSuggestion(result), output: result.rules };
    }
    case 'licenses': {
      const result = await checkLicenses(action);
      return { data: done(result), output: `${describeLicenses(result)}\n` };
    }
    case 'merge': {
      const result = await mergePackages(action.directories, { ...options, out: action.out }, runner);
      return { data: done(result), message: describePackage(result) };
    }
    case 'pack': {
      const result = await packPackage(action.directory, action);
      const output = result.tarballs.map(({ file }) => `${file}\n`).join('');
      return { data: done(result), message: describeTarballs(result), output };
    }
    case 'umbrella': {
      const { path, text } = await writeUmbrella({ ...action.recipe, out: action.out, ...options }, runner);
      return { data: done({ header: path }), message: `Wrote ${shortPath(path)}`, output: text };
    }
    default: {
      const result = await (action.kind === 'build'
        ? buildPackage(action.directory, options, runner)
        : generatePackage({ ...action.recipe, out: action.out, ...options }, runner));
      return { data: done(result), message: describePackage(result) };
    }
  }
}

function guardProcess(terminal: Terminal): void {
  process.stderr.on('error', ignoreClosedPipe);
  // Leaving through `exit` lets the work folder be removed and the worker be ended.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      terminal.clear();
      process.exit(128 + constants.signals[signal]);
    });
  }
}

function ignoreClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code !== 'EPIPE') process.exitCode = 1;
}

function internalError(thrown: unknown, args: readonly string[]): FfipkgError {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  const verbose = args.includes('-v') || args.includes('--verbose');
  return new FfipkgError(
    'internal',
    `internal error: ${verbose ? error.stack : error.message}`,
    'This is a fault in ffipkg. Please report it, with the output of the same command under --verbose.',
  );
}
