import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Bindings } from '../emit/bindings.js';
import { RECIPE_FILE, SCHEMA_FILE } from '../recipe/file.js';
import { semanticVersion } from '../recipe/names.js';
import { missingFolders } from '../recipe/paths.js';
import { recipesOfTargets } from '../recipe/platforms.js';
import type { Recipe } from '../recipe/recipe.js';
import { RULES_SCHEMA_FILE } from '../recipe/rule-files.js';
import type { StoredRecipe } from '../recipe/schema.js';
import type { PackageResult } from '../support/api.js';
import { formatJson, type JsonObject, peekJson, readText } from '../support/json.js';
import { unique } from '../support/lists.js';
import { recordBuild } from './build-record.js';
import { importingCarriedCore, isModule } from './carried-core.js';
import { type Membership, provideDependencies, sharesCore } from './dependencies.js';
import { TOOL_FOLDER } from './installation.js';
import { completeManifest, npmLicense, readManifest, withApiEntry } from './manifest.js';
import { headerNames, importLine, isUnedited, renderReadme } from './readme.js';
import type { Transaction } from './transaction.js';
import { completeTurbo, outsideInputs } from './turbo.js';
import { findWorkspace, isMember, listMembers } from './workspace.js';

export const NO_VERSION = '0.0.0';

interface PackageContents {
  readonly stored: StoredRecipe;
  readonly recipe: Recipe;
  readonly bindings: Bindings;
  /** Replaces the version in package.json, which otherwise stays. */
  readonly version?: string;
  /** Whether the recipe's licence replaces one in package.json, which otherwise stays. */
  readonly relicense?: boolean;
}

/** Another package, whose files outside `dist/` a new one starts from. */
export interface Template {
  readonly folder: string;
  readonly files: readonly string[];
}

/** Stages a package's files in two steps: first those that do not depend on the bindings. */
export class PackageWriter {
  readonly #transaction: Transaction;
  readonly #rebuild: boolean;
  /** The folder whose manifest and README are kept. */
  readonly #source: string;
  readonly #membership: Membership | undefined;
  readonly #dependencies: JsonObject;
  readonly #warnings: string[] = [];

  private constructor(
    transaction: Transaction,
    rebuild: boolean,
    membership: Membership | undefined,
    template: Template | undefined,
  ) {
    this.#source = template?.folder ?? transaction.folder;
    for (const file of template?.files ?? []) transaction.copy(file, join(this.#source, file));
    const manifest = readManifest(this.#source);
    this.#transaction = transaction;
    this.#rebuild = rebuild && manifest !== undefined;
    this.#membership = membership;
    this.#dependencies = provideDependencies(transaction, manifest ?? {}, membership);
    transaction.copy(`dist/${SCHEMA_FILE}`, join(TOOL_FOLDER, SCHEMA_FILE));
  }

  /** With `rebuild`, the files outside `dist/` change only where the package would not work. */
  static async start(
    transaction: Transaction,
    rebuild: boolean,
    template?: Template,
  ): Promise<PackageWriter> {
    const workspace = await findWorkspace(transaction.folder);
    const membership =
      workspace && (await isMember(workspace, transaction.folder))
        ? { root: workspace.root, members: await listMembers(workspace) }
        : undefined;
    const writer = new PackageWriter(transaction, rebuild, membership, template);
    if (
      workspace &&
      !membership &&
      !rebuild &&
      dirname(transaction.folder) === join(workspace.root, 'packages')
    ) {
      writer.#warnings.push(
        'The workspace does not include this package. Add "packages/*" to "packages" in pnpm-workspace.yaml, and run the command again.',
      );
    }
    return writer;
  }

  finish(contents: PackageContents): PackageResult {
    const { stored, recipe, bindings } = contents;
    const { folder } = this.#transaction;
    for (const [path, content] of bindings.files) {
      const importsCopy = typeof content === 'string' && isModule(path) && !sharesCore(this.#membership);
      this.#transaction.write(`dist/${path}`, importsCopy ? importingCarriedCore(path, content) : content);
    }
    if (recipe.api) this.#transaction.copy(`dist/${RULES_SCHEMA_FILE}`, join(TOOL_FOLDER, RULES_SCHEMA_FILE));
    recordBuild(this.#transaction, stored, bindings.platforms);
    const version = this.#writeManifest(contents);
    if (!this.#rebuild) {
      this.#writeReadme(renderReadme(recipe, bindings));
      if (!existsSync(join(folder, '.gitignore'))) {
        this.#transaction.write('.gitignore', '/dist/\n/node_modules/\n/.turbo/\n/.ffipkg-work*/\n');
      }
      this.#writeTurbo(recipe);
      this.#writeJson(RECIPE_FILE, stored);
    }
    return {
      name: recipe.name,
      version,
      directory: folder,
      bound: bindings.bound,
      skipped: bindings.skipped,
      leftOutHeaders: bindings.leftOutHeaders,
      report: join(folder, 'dist', 'report.json'),
      importLine: importLine(recipe.name, bindings),
      warnings: [
        ...unique(recipesOfTargets(recipe).flatMap(missingFolders)),
        ...bindings.warnings,
        ...this.#warnings,
      ],
    };
  }

  #writeManifest({ recipe, bindings, version: asked, relicense }: PackageContents): string {
    // Read again, in case it was edited while the headers were read.
    const present = readManifest(this.#source) ?? {};
    const isSet = typeof present.version === 'string' && (this.#rebuild || present.version !== NO_VERSION);
    const first = semanticVersion(recipe.packageVersion ?? bindings.version ?? NO_VERSION);
    const version = asked ?? (isSet ? String(present.version) : first);
    const isLicensed =
      recipe.license === undefined || (!relicense && (this.#rebuild || 'license' in present));
    const license = isLicensed ? {} : { license: npmLicense(recipe.license) };
    const named = { ...present, name: recipe.name, version, ...license };
    const description = `Typed bindings for ${headerNames(recipe).join(', ')}`;
    const manifest = this.#rebuild ? named : completeManifest(named, description);
    this.#writeJson('package.json', {
      ...withApiEntry(manifest, bindings.api !== undefined),
      ...this.#dependencies,
    });
    return version;
  }

  #writeReadme(readme: string): void {
    const present = readText(join(this.#source, 'README.md'));
    if (present === undefined || (present !== readme && isUnedited(present))) {
      this.#transaction.write('README.md', readme);
    }
  }

  #writeTurbo(recipe: Recipe): void {
    if (!this.#membership) return;
    const path = join(this.#transaction.folder, 'turbo.json');
    const { root } = this.#membership;
    const inputs = recipesOfTargets(recipe).flatMap((it) =>
      outsideInputs(it, this.#transaction.folder, root),
    );
    const present = peekJson(path);
    // A file with comments cannot be rewritten without losing them.
    const isOpaque = existsSync(`${path}c`) || (existsSync(path) && Object.keys(present).length === 0);
    // The root of a workspace that holds the core already describes such builds.
    const isCovered = sharesCore(this.#membership) && inputs.length === 0;
    if (!isOpaque && !isCovered) this.#writeJson('turbo.json', completeTurbo(present, inputs));
  }

  /** A file whose meaning would not change keeps its bytes. */
  #writeJson(name: string, value: JsonObject): void {
    const path = join(this.#transaction.folder, name);
    if (!isDeepStrictEqual(peekJson(path), value))
      this.#transaction.write(name, formatJson(value, readText(path)));
  }
}
