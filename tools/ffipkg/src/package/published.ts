// A package as a package manager would publish it: its files, and its manifest.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { FfipkgError } from '../support/error.js';
import { type JsonObject, objectAt, peekJson } from '../support/json.js';
import { findWorkspace, listMembers } from './workspace.js';

type Packlist = (tree: { path: string; package: JsonObject; isProjectRoot: boolean }) => Promise<string[]>;

/** By npm's rules, with forward slashes. */
export async function publishedFiles(folder: string, manifest: JsonObject): Promise<string[]> {
  const packlist: Packlist = createRequire(import.meta.url)('npm-packlist');
  const { bin, bundleDependencies: _, ...rest } = manifest;
  const normal = { ...rest, bin: typeof bin === 'string' ? { bin } : bin };
  return (await packlist({ path: folder, package: normal, isProjectRoot: true })).sort();
}

/** Without what serves only to develop it, and with real ranges for those that only a workspace understands. */
export async function publishedManifest(folder: string, manifest: JsonObject): Promise<JsonObject> {
  const workspace = await findWorkspace(folder);
  const members = workspace && (await listMembers(workspace));
  const unresolved = (name: string, range: string): never => {
    throw new FfipkgError(
      'manifest-invalid',
      `${join(folder, 'package.json')} wants ${name} as "${range}", which no workspace around it provides.`,
      'Pack the package where it lies in its workspace, or write a version there.',
    );
  };
  const publishedRange = (name: string, range: string): unknown => {
    const [, protocol, rest = ''] = /^(workspace|catalog):(.*)/.exec(range) ?? [];
    if (protocol === undefined) return range;
    if (protocol === 'catalog')
      return objectAt(workspace?.catalogs[rest || 'default'])[name] ?? unresolved(name, range);
    const [, alias, wanted = ''] = /^(?:(.+)@)?(.*)/.exec(rest) ?? [];
    const member = wanted.startsWith('.') ? join(folder, wanted) : members?.get(alias ?? name);
    const { version, name: real } = member === undefined ? {} : peekJson(join(member, 'package.json'));
    const isImplied = /^([*^~]?$|\.)/.test(wanted);
    if (isImplied && version === undefined) unresolved(name, range);
    const exact = isImplied ? `${/^[\^~]/.exec(wanted) ?? ''}${version}` : wanted;
    return (real ?? name) === name ? exact : `npm:${real}@${exact}`;
  };

  const { devDependencies: _, ...published } = manifest;
  for (const key of ['dependencies', 'optionalDependencies', 'peerDependencies']) {
    if (published[key] === undefined) continue;
    const ranges = Object.entries(objectAt(published[key]));
    published[key] = Object.fromEntries(ranges.map(([name, it]) => [name, publishedRange(name, String(it))]));
  }
  return published;
}
