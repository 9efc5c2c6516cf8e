// Builds a project for one target, in a folder of the cache that is kept for the next time.
import { mkdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join, relative, resolve } from 'node:path';
import { isInside } from '../recipe/paths.js';
import type { Recipe } from '../recipe/recipe.js';
import { FfipkgError } from '../support/error.js';
import { unique } from '../support/lists.js';
import { lock, newRunId, removeTree } from '../support/lock.js';
import { fingerprint, isFile, namesIn, realPath } from '../toolchain/files.js';
import { cacheFolder, digest, LIFETIME_MS } from '../toolchain/gateway/cache.js';
import { BUILD_VARIABLES, buildEnvironment, chooseCompilers, type Tools, writeScripts } from './compilers.js';
import { SourceCopy } from './copy.js';
import { filesUnder } from './files.js';
import { type Installed, surveyInstalled } from './installed.js';
import { BuildLog, quoteLog, StepFailed } from './log.js';
import type { Project } from './project.js';

/** Raise it when the same project and settings would now be built differently. */
const FORMAT = '1';
/** A change to any other file may change what the build does, so it starts again from nothing. */
const COMPILED_FILE = /\.(c|cc|cpp|cxx|c\+\+|m|mm|s|h|hh|hpp|hxx|h\+\+|ipp|tcc|inl)$/i;

/** What a build folder holds. There is none while a build runs, so that one which was killed is not built upon. */
interface State {
  /** From each of the project's files to its digest. */
  readonly sources: Readonly<Record<string, string>>;
  /** From each file outside the project that the build read, and each that it installed, to its fingerprint. */
  readonly others: Readonly<Record<string, string>>;
  /** Absent if a source did not compile. */
  readonly installed?: Installed;
}

export interface BuildRequest {
  readonly project: Project;
  readonly recipe: Recipe;
  readonly toolchain: Tools;
  /** Waits for a turn at the processors, and says how many jobs the work may run. */
  inTurn<T>(work: (jobs: number) => Promise<T>): Promise<T>;
  onState(state: string): void;
  onCommand(line: string): void;
}

function readRecord(path: string): State | undefined {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}

const isUnchanged = (files: State['others']): boolean =>
  Object.entries(files).every(([path, print]) => fingerprint(path) === print);

/** The project's files that differ from the record's. Undefined if anything else differs. */
function changedSince(record: State | undefined, { files }: Project): string[] | undefined {
  if (!record?.sources || Object.keys(record.sources).length !== files.size) return undefined;
  if (![...files.keys()].every((path) => Object.hasOwn(record.sources, path))) return undefined;
  if (!isUnchanged(record.others)) return undefined;
  return [...files].flatMap(([path, file]) => (record.sources[path] === file.digest ? [] : path));
}

function removeUnused(root: string): void {
  for (const name of namesIn(root)) {
    const used = statSync(join(root, name), { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - used > LIFETIME_MS) removeTree(join(root, name));
  }
}

export class ProjectBuild {
  readonly #request: BuildRequest;
  readonly #compilers: ReturnType<typeof chooseCompilers>;
  readonly #isShared: boolean;
  readonly #work: string;

  constructor(request: BuildRequest) {
    const { project, recipe, toolchain } = request;
    const { system } = project;
    this.#request = request;
    this.#compilers = chooseCompilers(recipe, toolchain);
    this.#isShared = !recipe.gateway || recipe.projectOptions.some((it) => system.sharedOption.test(it));
    const settings = [
      [FORMAT, project.folder, system.title, toolchain.target.triple, this.#compilers.identity],
      [recipe.projectOptions, recipe.libraryDirs, this.#isShared],
      system.programs().map(([path]) => fingerprint(path)),
      toolchain.optionalPkgConfig()?.command,
      readFileSync(createRequire(import.meta.url).resolve('#native/project/usage.cmake'), 'utf8'),
      Object.entries(process.env)
        .filter(([name]) => BUILD_VARIABLES.test(name))
        .sort(),
    ];
    const name = [
      basename(project.folder)
        .replace(/[^\w.]+/g, '-')
        .slice(0, 24),
      toolchain.target.platform,
    ];
    const work = join(
      cacheFolder(),
      'projects',
      [...name, digest([JSON.stringify(settings)]).slice(0, 12)].join('-'),
    );
    try {
      mkdirSync(work, { recursive: true, mode: 0o700 });
      utimesSync(work, new Date(), new Date());
    } catch (cause) {
      const problem = `The project cannot be built in ${work}: ${(cause as Error).message}`;
      throw new FfipkgError(
        'file-system',
        problem,
        'Set FFIPKG_CACHE_DIR to a folder that you can write to.',
      );
    }
    this.#work = realPath(work);
  }

  /** Builds, unless nothing has changed. Two runs that want the same build take turns. */
  async run(): Promise<Installed> {
    const { project, onState, inTurn } = this.#request;
    const held = await lock(
      this.#work,
      newRunId(),
      () => onState('waiting for another ffipkg run'),
      Infinity,
    );
    try {
      const record = readRecord(this.#path('record.json'));
      const changed = changedSince(record, project);
      if (changed?.length === 0 && record?.installed) {
        onState('up to date');
        return record.installed;
      }
      // After a failure with no change to the sources, the cure was elsewhere, and the configuration must see it.
      const isSmall =
        changed?.length &&
        changed.every((path) => COMPILED_FILE.test(path) && !project.files.get(path)?.link) &&
        project.system.tracksHeaders(project.folder);
      removeUnused(resolve(this.#work, '..'));
      const installed = await inTurn((jobs) => this.#build(jobs, isSmall ? changed : undefined));
      onState('built');
      return installed;
    } finally {
      removeTree(held);
    }
  }

  #path(name: string): string {
    return join(this.#work, name);
  }

  /** With `changed`, it goes on from the last build. */
  async #build(jobs: number, changed: readonly string[] | undefined): Promise<Installed> {
    const { project, recipe, toolchain, onState, onCommand } = this.#request;
    const work = this.#work;
    const [folder, stage, bin] = [this.#path('build'), this.#path('stage'), this.#path('bin')];
    const earlier = changed && readRecord(this.#path('record.json'));
    onState('copying');
    rmSync(this.#path('record.json'), { force: true });
    for (const name of ['stage', 'build.log', ...(changed ? [] : ['build', 'source', 'bin'])])
      removeTree(this.#path(name));
    const copy = new SourceCopy(project.folder, this.#path('source'));
    if (changed) copy.update(changed);
    else copy.create(project.files);
    mkdirSync(folder, { recursive: true });

    const programs = writeScripts(this.#compilers, bin, [work, copy.folder, relative(folder, copy.folder)]);
    const log = new BuildLog(this.#path('build.log'), {
      cwd: folder,
      env: buildEnvironment(toolchain, programs, { bin, work, stage }),
      onStep: (step, fraction) => onState(fraction ? `${step} ${fraction}` : step),
      onCommand,
    });
    const warnings: string[] = [];
    const build = {
      ...{ source: copy.folder, folder, stage, bin, programs, jobs, log },
      target: toolchain.target,
      systemDirs: toolchain.systemDirs(true),
      options: recipe.projectOptions,
      includeDirs: recipe.includeDirs,
      libraryDirs: recipe.libraryDirs,
      isShared: this.#isShared,
      isFresh: !changed,
      warn: (warning: string) => void warnings.push(warning),
    };
    const outside = (paths: readonly string[]): string[] =>
      unique(unique(paths).map((path) => realPath(resolve(folder, path)))).filter(
        (path) => !isInside(work, path),
      );
    try {
      const outcome = await project.system.build(build);
      const read = outside(outcome.read).filter(isFile);
      const installed = surveyInstalled(build, { ...outcome, read }, toolchain, warnings);
      const made = filesUnder(stage).map((path) => join(stage, path));
      this.#record([...read, ...made], installed);
      return installed;
    } catch (error) {
      if (!(error instanceof StepFailed)) throw error;
      if (error.step === 'compiling' && error.isOrderly)
        this.#record(outside(Object.keys(earlier?.others ?? {})));
      throw this.#failure(error, copy.translate(log.ending(), folder), log.path);
    } finally {
      log.close();
    }
  }

  #record(others: readonly string[], installed?: Installed): void {
    const record: State = {
      sources: Object.fromEntries(
        [...this.#request.project.files].map(([path, file]) => [path, file.digest]),
      ),
      others: Object.fromEntries(others.map((path) => [path, fingerprint(path)])),
      installed,
    };
    writeFileSync(this.#path('record.json'), JSON.stringify(record));
  }

  #failure({ step, message }: StepFailed, ending: string, log: string): FfipkgError {
    const { withoutCxx } = this.#compilers;
    if (withoutCxx && /CXX|C\+\+|\bcpp\b|\bfalse\b/.test(ending))
      return new FfipkgError(
        withoutCxx.code,
        `${withoutCxx.problem} The project's build wants one (see ${log}).`,
        withoutCxx.cure,
      );
    const { folder, system } = this.#request.project;
    const cure =
      system.title === 'autotools' && /\s/.test(this.#work)
        ? 'Autotools cannot build in a path with a space: set FFIPKG_CACHE_DIR to a folder without one.'
        : 'Mend what it names, or pass the option that the project needs with --project-option.';
    return new FfipkgError(
      'project-failed',
      `The project ${folder} failed while ${step}: ${message}.\n${quoteLog(ending)}\nThe whole log is ${log}`,
      cure,
    );
  }
}
