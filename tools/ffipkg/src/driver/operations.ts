// What the command and the library API both do: from options, through the recipe and the worker, to disk.
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { addFirstChangeset } from '../package/changeset.js';
import { checkFolder, chooseFolder, UMBRELLA_FILE, withDiskErrors } from '../package/folder.js';
import type { Merged } from '../package/merge.js';
import { Transaction } from '../package/transaction.js';
import { PackageWriter } from '../package/writer.js';
import { checkOptions, overrideRecipe, readRecipe, requireRecipe, resolveRecipe } from '../recipe/file.js';
import { headersBeside, pathsIn, projectFolder, realFolder } from '../recipe/paths.js';
import type { Recipe } from '../recipe/recipe.js';
import { formatRules, RULES_FILE, readRules, withNewRules, withRules } from '../recipe/rule-files.js';
import type { StoredRecipe } from '../recipe/schema.js';
import type {
  DoctorResult,
  GenerateOptions,
  LicensesOptions,
  LicensesResult,
  MergeOptions,
  PackageResult,
  PackOptions,
  PackResult,
  RunOptions,
  SuggestOptions,
  SuggestResult,
  Tools,
  VerifyOptions,
  VerifyResult,
} from '../support/api.js';
import { wrongUsage } from '../support/error.js';
import { readText } from '../support/json.js';
import { unique } from '../support/lists.js';
import type { Progress } from '../support/progress.js';
import { bindDespiteCrashes, suggestDespiteCrashes } from './recovery.js';
import type { Runner } from './supervisor.js';

interface Job {
  readonly folder: string;
  /** Called once no other run can change the folder. */
  readonly recipe: () => StoredRecipe;
  /** Only `dist/` is wanted; the other files are touched only where the package would not work. */
  readonly rebuild: boolean;
  /** The version that the user asked for in this run. */
  readonly version?: string;
  /** Whether the user stated the licence in this run. */
  readonly relicense?: boolean;
  /** Whether the user asked for `/api` in this run, so that missing rules are suggested. */
  readonly suggests?: boolean;
  /** What other builds have already made. Without it, the headers are read. */
  readonly merged?: Merged;
}

export function generatePackage(options: GenerateOptions, runner: Runner): Promise<PackageResult> {
  return withDiskErrors(async () => writePackage(await planGeneration(options), options, runner));
}

export function buildPackage(directory: string, options: RunOptions, runner: Runner): Promise<PackageResult> {
  return withDiskErrors(() => {
    const folder = realFolder(resolve(options.cwd ?? '.', directory));
    return writePackage({ folder, recipe: () => requireRecipe(folder), rebuild: true }, options, runner);
  });
}

export function mergePackages(
  directories: readonly string[],
  options: MergeOptions,
  runner: Runner,
): Promise<PackageResult> {
  return withDiskErrors(async () => {
    const folder = requiredOut(options, 'ffipkg merge linux mac -o all');
    const { mergeBuilds } = await import('../package/merge.js');
    options.onStage?.('Merging the builds');
    const merged = await mergeBuilds(directories.map((it) => realFolder(resolve(options.cwd ?? '.', it))));
    return writePackage(
      { folder, recipe: () => merged.recipeFor(folder), rebuild: false, merged },
      options,
      runner,
    );
  });
}

/** `all` is what the rule file would hold with the suggestion. */
async function suggestFor(recipe: Recipe, file: string, options: RunOptions, runner: Runner) {
  const present = readRules(file);
  const api = (recipe.api ?? []).filter((path) => present || path !== file);
  const input = {
    recipe: { ...recipe, api: present ? unique([...api, file]) : api },
    tools: toolsOf(options),
  };
  const { rules, guessed } = await suggestDespiteCrashes(runner, input, options);
  const undecided = rules.undecided?.filter((name) => !present?.undecided?.includes(name)) ?? [];
  const added = { ...rules, ...(rules.undecided && { undecided }) };
  return {
    added,
    all: withNewRules(present, added),
    guessed: { file, ...guessed, undecided: undecided.length },
  };
}

export function suggestForPackage(
  directory: string,
  options: SuggestOptions,
  runner: Runner,
): Promise<SuggestResult> {
  return withDiskErrors(async () => {
    const folder = realFolder(resolve(options.cwd ?? '.', directory));
    const file = join(folder, RULES_FILE);
    const recipe = resolveRecipe(requireRecipe(folder), folder);
    if (options.write && !recipe.api?.includes(file))
      throw wrongUsage(
        `The recipe's "api" does not list ./${RULES_FILE}.`,
        'Run ffipkg --api in the folder of the package.',
      );
    const { added, all, guessed } = await suggestFor(recipe, file, options, runner);
    const written = options.write === true && guessed.types + guessed.functions + guessed.undecided > 0;
    if (written) {
      // The file is the user's, so a full disk must not cost it.
      writeFileSync(`${file}.new`, formatRules(all, readText(file)));
      renameSync(`${file}.new`, file);
    }
    return { rules: formatRules(added), guessed, written };
  });
}

export function packPackage(directory: string, options: PackOptions): Promise<PackResult> {
  return withDiskErrors(async () => {
    const out = requiredOut(options, 'ffipkg pack -o tarballs');
    const { packFolder } = await import('../package/pack.js');
    return packFolder(realFolder(resolve(options.cwd ?? '.', directory)), out);
  });
}

function requiredOut({ cwd = '.', out }: PackOptions, example: string): string {
  if (!out) throw wrongUsage('No folder is named for the result.', `Name one with -o, as in: ${example}`);
  return realFolder(resolve(cwd, out));
}

export function verifyPackage(
  directory: string,
  options: VerifyOptions,
  runner: Runner,
): Promise<VerifyResult> {
  return withDiskErrors(() => {
    const { seed = Math.floor(Math.random() * 2 ** 32) } = options;
    if (seed >>> 0 !== seed)
      throw wrongUsage('That cannot be the seed.', `Give a whole number from 0 to ${2 ** 32 - 1}.`);
    const folder = realFolder(resolve(options.cwd ?? '.', directory));
    const recipe = resolveRecipe(requireRecipe(folder), folder);
    return runner.run('verify', { folder, recipe, seed, tools: toolsOf(options) }, options);
  });
}

export function writeUmbrella(
  options: GenerateOptions,
  runner: Runner,
): Promise<{ path: string; text: string }> {
  return withDiskErrors(async () => {
    const { folder, recipe } = await planGeneration(options);
    const input = { recipe: resolveRecipe(recipe(), folder), tools: toolsOf(options) };
    const text = await runner.run('umbrella', input, options);
    const path = join(folder, UMBRELLA_FILE);
    mkdirSync(folder, { recursive: true });
    writeFileSync(path, text);
    return { path, text };
  });
}

export async function checkTools(options: RunOptions, runner: Runner): Promise<DoctorResult> {
  const checks = await runner.run('diagnose', toolsOf(options), options);
  return { ok: checks.every(({ required, found, problem }) => !required || (found && !problem)), checks };
}

export function checkLicenses(options: LicensesOptions): Promise<LicensesResult> {
  return withDiskErrors(async () => (await import('../licenses/index.js')).judgePackages(options));
}

async function planGeneration(options: GenerateOptions & Progress): Promise<Job> {
  const {
    cwd: start = '.',
    out,
    tools: _tools,
    onStage: _stage,
    onDetail: _detail,
    onTargets: _targets,
    ...rest
  } = options;
  const cwd = realFolder(resolve(start));
  const keys = checkOptions(rest);
  const headers = keys.headers ?? headersBeside(keys.sources ?? [], cwd);
  const project = keys.project && projectFolder(resolve(cwd, keys.project));
  if (out === '') throw wrongUsage("The package's folder cannot be empty text.", 'Give -o a folder.');
  const folder = realFolder(
    out === undefined ? await chooseFolder(cwd, keys.name, headers[0] ?? project) : resolve(cwd, out),
  );
  const recipe = (): StoredRecipe => {
    const previous = readRecipe(folder);
    if (previous) return overrideRecipe(previous, keys, cwd, folder);
    if (headers.length === 0 && !project) {
      throw wrongUsage(
        `No header is named, and ${folder} holds no package to update.`,
        'Name a header, as in: ffipkg -p sqlite3 sqlite3.h. ffipkg --help lists the options.',
      );
    }
    checkFolder(folder, pathsIn({ ...keys, headers, project }, cwd), project);
    return overrideRecipe(undefined, { ...keys, headers }, cwd, folder);
  };
  const [relicense, suggests] = ['license' in keys, keys.api === true];
  return { folder, recipe, rebuild: false, version: keys.packageVersion, relicense, suggests };
}

async function writePackage(job: Job, options: RunOptions, runner: Runner): Promise<PackageResult> {
  const { onStage } = options;
  // A run that will be refused must leave no trace.
  job.recipe();
  const transaction = await Transaction.open(job.folder, () => onStage?.('Waiting for another ffipkg run'));
  try {
    const stored = job.recipe();
    const recipe = resolveRecipe(stored, job.folder);
    const tools = toolsOf(options);
    const rulesFile = join(job.folder, RULES_FILE);
    const first =
      job.suggests && !existsSync(rulesFile)
        ? await suggestFor(recipe, rulesFile, options, runner)
        : undefined;
    if (first) transaction.write(RULES_FILE, formatRules(first.all));
    const input = { recipe: first ? withRules(recipe, new Map([[rulesFile, first.all]])) : recipe, tools };
    const isNew = !existsSync(join(job.folder, 'package.json'));
    const [bindings, writer] = await Promise.all([
      job.merged?.bindings ?? bindDespiteCrashes(runner, input, options),
      // The core is copied while the worker reads the headers.
      PackageWriter.start(transaction, job.rebuild, isNew ? job.merged?.template : undefined),
    ]);
    onStage?.('Writing the package');
    const written = writer.finish({
      stored,
      recipe,
      bindings,
      version: job.version,
      relicense: job.relicense,
    });
    const result = { ...written, ...(first && { guessed: first.guessed }) };
    if (await transaction.commit((work) => runner.run('swap', work)))
      return isNew ? await addFirstChangeset(result, recipe) : result;
  } finally {
    transaction.close();
  }
  // Another run made the folder meanwhile, so this one becomes an update.
  return writePackage(job, options, runner);
}

/** The worker does not share `cwd`, so paths are made absolute. A bare name is left for the PATH. */
function toolsOf({ tools = {}, cwd }: RunOptions): Tools {
  if (cwd === undefined) return tools;
  const absolute = (path?: string): string | undefined =>
    path && /^\S*[\\/]/.test(path) ? resolve(cwd, path) : path;
  return Object.fromEntries(Object.entries(tools).map(([name, path]) => [name, absolute(path)]));
}
