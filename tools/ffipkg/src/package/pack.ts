// `ffipkg pack`: a tarball of native files for each platform, and the main one, which has them as optional dependencies.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { packTar } from 'modern-tar';
import { requireRecipe } from '../recipe/file.js';
import { nameProblem, PACKAGE_VERSION } from '../recipe/names.js';
import { isInside } from '../recipe/paths.js';
import { parseTarget, type Target } from '../recipe/targets.js';
import type { PackResult, Tarball } from '../support/api.js';
import { FfipkgError, wrongUsage } from '../support/error.js';
import { formatJson, type JsonObject, objectAt } from '../support/json.js';
import { readBuildRecord, unpublished } from './build-record.js';
import { hasPendingChangeset } from './changeset.js';
import { readManifest } from './manifest.js';
import { publishedFiles, publishedManifest } from './published.js';
import { differingKeys } from './same-recipe.js';

/** The date that npm gives every file, so that the same files make the same tarball. */
const FIXED_DATE = new Date('1985-10-26T08:15:00Z');
/** What a platform's package says as the main one does. npm's provenance needs `repository`. */
const INHERITED = ['license', 'author', 'homepage', 'bugs', 'repository', 'engines', 'private'];
const PUBLISH_SETTINGS = ['access', 'registry', 'tag', 'provenance'];
const LICENSE_FILE = /^(licen[cs]e|copying|notice)[^/]*$/i;
/** What the `dist/` of a package for one platform holds that is not that platform's own. */
const PORTABLE = /^dist\/(?!licenses\/)(@ffipkg\/|.*\.([cm]?[jt]s|map|json|md)$)/;

interface Contents {
  readonly manifest: JsonObject;
  readonly platform: string | null;
  /** From each path in the tarball to the file's in the package. */
  readonly files: ReadonlyMap<string, string>;
  readonly readme?: string;
}

const pick = (object: unknown, keys: readonly string[]): JsonObject =>
  Object.fromEntries(Object.entries(objectAt(object)).filter(([key]) => keys.includes(key)));

function platformManifest(main: JsonObject, platform: string): JsonObject {
  const name = `${main.name}-${platform}`;
  const problem = nameProblem(name);
  if (problem !== undefined)
    throw new FfipkgError(
      'manifest-invalid',
      `${name} cannot be a package: ${problem}.`,
      'Rename it with -p.',
    );
  const { os, arch, libc } = parseTarget(platform) as Target;
  return {
    name,
    version: main.version,
    description: `The native files of ${main.name} for ${platform}`,
    ...pick(main, INHERITED),
    ...(main.publishConfig !== undefined && { publishConfig: pick(main.publishConfig, PUBLISH_SETTINGS) }),
    os: [os],
    cpu: [arch],
    ...(libc && { libc: [libc] }),
    preferUnplugged: true,
  };
}

/** The main package comes last, since it must not be published before those that it needs. */
function divide(main: JsonObject, platforms: readonly string[], files: readonly string[]): Contents[] {
  const folderOf = (platform: string): string => (platforms.length > 1 ? `dist/${platform}/` : 'dist/');
  const belongsTo = (platform: string, file: string): boolean =>
    file.startsWith(folderOf(platform)) && (platforms.length > 1 || !PORTABLE.test(file));
  const natives = platforms.map((platform): Contents => {
    const own = files.filter((file) => belongsTo(platform, file));
    const manifest = platformManifest(main, platform);
    return {
      manifest,
      platform,
      files: new Map([
        ...files.filter((file) => LICENSE_FILE.test(file)).map((file) => [file, file] as const),
        ...own.map((file) => [`dist/${file.slice(folderOf(platform).length)}`, file] as const),
      ]),
      readme: `# ${manifest.name}\n\n${manifest.description}. Install \`${main.name}\`, which chooses this package where it is needed.\n`,
    };
  });
  const { koffi: _, ...dependencies } = objectAt(main.dependencies);
  const optionalDependencies = {
    ...objectAt(main.optionalDependencies),
    // Without its own optional dependency, koffi compiles itself as it is installed, so it is left out with that. The
    // platforms' packages cannot bring it: pnpm skips whatever it first reaches through another platform's.
    ...pick(main.dependencies, ['koffi']),
    ...Object.fromEntries(natives.map(({ manifest }) => [manifest.name, main.version])),
  };
  // The types quote the library's headers, so its licences are in the main package too.
  const shared = files.filter(
    (file) => file.startsWith('dist/licenses/') || !platforms.some((platform) => belongsTo(platform, file)),
  );
  return [
    ...natives,
    {
      manifest: { ...main, dependencies, optionalDependencies },
      platform: null,
      files: new Map(shared.filter((file) => file !== 'package.json').map((file) => [file, file])),
    },
  ];
}

async function tarballOf(folder: string, { manifest, files, readme }: Contents): Promise<Buffer> {
  const entry = (path: string, body: Buffer, mode = 0o644) => ({
    header: { name: `package/${path}`, size: body.length, mode, mtime: FIXED_DATE },
    body,
  });
  const entries = [
    entry('package.json', Buffer.from(formatJson(manifest))),
    ...(readme === undefined ? [] : [entry('README.md', Buffer.from(readme))]),
    ...[...files].map(([path, source]) => {
      const file = join(folder, source);
      return entry(path, readFileSync(file), statSync(file).mode & 0o100 ? 0o755 : 0o644);
    }),
  ];
  const tarball = await promisify(gzip)(await packTar(entries), { level: 9 });
  // This byte names the system that compressed it, and 255 is none.
  return tarball.fill(255, 9, 10);
}

/** Each tarball appears whole, and none does unless all could be written. */
function writeAll(out: string, tarballs: readonly (readonly [file: string, bytes: Buffer])[]): void {
  const draftOf = (file: string): string => `${file}.${process.pid}.tmp`;
  mkdirSync(out, { recursive: true });
  try {
    for (const [file, bytes] of tarballs) writeFileSync(draftOf(file), bytes);
    for (const [file] of tarballs) renameSync(draftOf(file), file);
  } finally {
    for (const [file] of tarballs) rmSync(draftOf(file), { force: true });
  }
}

export async function packFolder(folder: string, out: string): Promise<PackResult> {
  const recipe = requireRecipe(folder);
  const { platforms, recipe: built } = readBuildRecord(folder);
  const manifest = readManifest(folder) ?? {};
  const { name, version } = manifest;
  const rebuild = (problem: string): Error =>
    new FfipkgError('package-unusable', problem, `Run ffipkg build ${folder}, and pack it again.`);
  const changed = differingKeys({ recipe, folder }, { recipe: built, folder });
  if (changed.length > 0)
    throw rebuild(`The recipe's ${changed.join(', ')} changed after the package was built.`);
  // The modules look for their platform's package by the name that they were built with.
  if (name !== built.name)
    throw rebuild(`package.json does not name the package ${built.name}, as its recipe does.`);
  if (typeof version !== 'string' || !PACKAGE_VERSION.test(version)) {
    const problem = `${join(folder, 'package.json')} has no valid version.`;
    throw new FfipkgError('manifest-invalid', problem, 'Give it one, such as "1.0.0".');
  }
  if (isInside(join(folder, 'dist'), out))
    throw wrongUsage(`${out} is within dist/, which each build replaces.`, 'Name another folder with -o.');
  if (existsSync(out) && !statSync(out).isDirectory())
    throw wrongUsage(`${out} is a file, not a folder.`, 'Name a folder with -o.');

  const isTarball = (file: string): boolean => file.endsWith('.tgz') && isInside(out, join(folder, file));
  const unwanted = unpublished(platforms).map((path) => `dist/${path}`);
  const files = (await publishedFiles(folder, manifest)).filter(
    (it) => !isTarball(it) && !unwanted.includes(it),
  );
  if (!files.includes('dist/index.js')) {
    const problem = `npm would not publish ${join(folder, 'dist/index.js')}.`;
    throw new FfipkgError('manifest-invalid', problem, 'Put "dist" in the "files" of package.json.');
  }
  const packed = await Promise.all(
    divide(await publishedManifest(folder, manifest), platforms, files).map(async (contents) => {
      const bytes = await tarballOf(folder, contents);
      const name = String(contents.manifest.name);
      const file = join(out, `${name.replace('@', '').replace('/', '-')}-${version}.tgz`);
      const tarball: Tarball = { name, platform: contents.platform, file, size: bytes.length };
      return { tarball, bytes };
    }),
  );
  writeAll(
    out,
    packed.map(({ tarball, bytes }) => [tarball.file, bytes]),
  );

  const warnings = [
    manifest.private === true &&
      `${name} is "private" in its package.json, so npm will refuse to publish it.`,
    (await hasPendingChangeset(folder, name)) &&
      `A changeset for ${name} is not applied, so these tarballs are of ${version}. Run changeset version first.`,
  ].filter((warning) => warning !== false);
  return { name, version, tarballs: packed.map(({ tarball }) => tarball), warnings };
}
