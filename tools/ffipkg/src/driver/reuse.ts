// A project's bindings are cached whole, for each target. Reading the headers again would be most of a rebuild.
import { join } from 'node:path';
import { filesUnder } from '../acquire/files.js';
import type { Acquired } from '../acquire/index.js';
import type { Emitted } from '../emit/emitted.js';
import { TOOL_FOLDER } from '../package/installation.js';
import { type ErrorCode, FfipkgError, rethrow } from '../support/error.js';
import { fingerprint, isFile } from '../toolchain/files.js';
import { lookUp, remember } from '../toolchain/gateway/cache.js';
import { buildHelper } from '../toolchain/index.js';
import { isOfProject } from '../toolchain/shipping/license-sources.js';
import type { TargetOptions } from './reading.js';

interface Entry {
  readonly emitted: Emitted;
  /** The recipe's entries that matched nothing, which another target may have to answer for. */
  readonly unmatched: readonly (readonly [code: ErrorCode, problem: string, cure: string, entry?: string])[];
}

const SEARCH_PATHS = ['LIBRARY_PATH', 'LD_LIBRARY_PATH', 'SDKROOT'];

const generatorFiles = (): string[] =>
  ['dist', 'native']
    .flatMap((folder) => filesUnder(join(TOOL_FOLDER, folder)).map((path) => join(TOOL_FOLDER, folder, path)))
    .filter((path) => !path.endsWith('.ts'));

export async function reusing(
  { recipe, toolchain, identity }: Acquired,
  options: TargetOptions,
  bind: (options: TargetOptions) => Promise<Emitted>,
): Promise<Emitted> {
  // These draw on files that are not tracked here.
  if (identity === undefined || recipe.sources.length > 0 || recipe.pkgConfig.length > 0 || recipe.bundle)
    return bind(options);
  const { onUnmatched = rethrow } = options;
  const helper = recipe.gateway ? await buildHelper(toolchain) : {};
  const key = [
    JSON.stringify([recipe, toolchain.target.platform, identity, SEARCH_PATHS.map((it) => process.env[it])]),
    ...[toolchain.libclang, ...generatorFiles()].map(fingerprint),
    helper.library ?? '',
  ];
  const known = lookUp<Entry>(key)?.value;
  if (known) {
    options.onDetail?.(`${toolchain.target.platform}: the bindings are up to date`);
    for (const [code, problem, cure, entry] of known.unmatched)
      onUnmatched(new FfipkgError(code, problem, cure), entry);
    return known.emitted;
  }

  const read = new Set(recipe.projectLicense?.texts);
  const unmatched: Entry['unmatched'][number][] = [];
  let isSettled = true;
  const emitted = await bind({
    ...options,
    onUnmatched(error, entry) {
      unmatched.push([error.code, error.problem, error.cure, entry]);
      onUnmatched(error, entry);
    },
    onRead(headers, { link, searched, inferred, warnings, shipped }) {
      for (const path of headers) read.add(path);
      for (const { path } of [...link.whole, ...link.onDemand, ...searched]) read.add(path);
      // A search that guessed, or found nothing, may end differently once a library is installed.
      isSettled &&= warnings.length + inferred.libraries.length + inferred.modules.length === 0;
      // So may the search for the licence of another's library.
      isSettled &&= [...shipped.values()].every(({ path }) => isOfProject(path, recipe.projectLicense));
    },
  });
  if (isSettled) remember(key, { value: { emitted, unmatched }, read: [...read].filter(isFile) });
  return emitted;
}
