// The last step of a build: the binaries get their places in `dist/`, and their floor and licences are read.
import { basename, isAbsolute } from 'node:path';
import type { Recipe } from '../../recipe/recipe.js';
import type { Target } from '../../recipe/targets.js';
import { loaderFactsOf, type SharedLibrary } from '../binary/binary.js';
import { realPath } from '../files.js';
import type { Helper } from '../helper.js';
import type { ResolvedLinkage } from '../libraries/arrange.js';
import { planLoading, SHIPPED_FOLDER } from '../libraries/load-plan.js';
import type { Gateway, Shipment } from '../linkage.js';
import { aboveNode, floorOf, floorWarnings, type Needs, refuseUnloadable } from './floor.js';
import { isOfProject } from './license-sources.js';
import { collectLicenses } from './licenses.js';
import { Relocator } from './relocator.js';

interface Built {
  readonly name: string;
  readonly bytes: Buffer;
}

function builtGateway(gateway: Gateway | undefined): Built | undefined {
  if (!gateway) return undefined;
  const name = basename(gateway.library);
  return { name, bytes: Buffer.from(gateway.files.get(name) as Uint8Array) };
}

/** The compiler may have linked the gateway with a library that nobody named, such as libatomic or libc++. */
function withNeedsOf({ name, bytes }: Built, linkage: ResolvedLinkage): ResolvedLinkage {
  const facts = loaderFactsOf(bytes, linkage.finder.target);
  if (!facts) return linkage;
  const searchDirs = facts.searchDirs.filter((folder) => isAbsolute(folder));
  // It lies in no folder yet.
  const gateway: SharedLibrary = {
    ...facts,
    kind: 'shared',
    path: `/${name}`,
    searchDirs,
    symbols: new Set(),
  };
  const { plan, shipped, leftToSystem } = planLoading(
    linkage.link.libraries,
    linkage.finder,
    () => true,
    gateway,
  );
  return { ...linkage, shipped, leftToSystem, load: { ...linkage.load, dependencies: plan.dependencies } };
}

function needsOf(file: string, bytes: Uint8Array, target: Target, isCompiled: boolean): Needs {
  const facts = loaderFactsOf(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), target);
  return { file, versions: facts?.versionsNeeded ?? [], isCompiled };
}

export function shipBinaries(
  recipe: Recipe,
  resolved: ResolvedLinkage,
  built: Gateway | undefined,
  helper: Helper | undefined,
): Shipment {
  const { target } = resolved.finder;
  const gateway = builtGateway(built);
  const linkage = recipe.bundle && gateway ? withNeedsOf(gateway, resolved) : resolved;
  // musl can neither load a library deep, nor find one by its SONAME once it is loaded.
  const isRenamed = recipe.bundle || target.libc === 'musl';
  const relocator = new Relocator(linkage.shipped, target, isRenamed ? recipe.name : undefined);
  const inFolder = (name: string) => `${SHIPPED_FOLDER}/${relocator.nameOf(name)}`;
  const libraries = [...linkage.shipped].map(([name, library]) => ({ name, library, file: inFolder(name) }));

  const files = new Map(libraries.map(({ name, file }) => [file, relocator.library(name)]));
  if (gateway) files.set(gateway.name, relocator.gateway(gateway.bytes, gateway.name));

  const needs = [
    ...(gateway ? [needsOf(gateway.name, gateway.bytes, target, true)] : []),
    ...(helper?.library ? [needsOf('the helper', helper.library, target, true)] : []),
    ...libraries.map(({ name, library }) => ({
      file: name,
      versions: library.versionsNeeded ?? [],
      isCompiled: false,
    })),
  ];
  const requires = floorOf(needs, target);
  refuseUnloadable(requires, needs, target);

  const archives = [...linkage.link.whole, ...linkage.link.onDemand].filter(
    ({ kind, path }) => kind === 'archive' && (recipe.bundle || isOfProject(path, recipe.projectLicense)),
  );
  const contents = [
    ...libraries.map(({ name, library, file }) => ({ name, file, code: library })),
    ...(gateway ? archives.map((code) => ({ name: basename(code.path), file: gateway.name, code })) : []),
  ].map(({ code, ...rest }) => ({ ...rest, path: realPath(code.path), isBound: linkage.isBound(code) }));
  const licenses = collectLicenses(contents, recipe.bundle, recipe.projectLicense);

  const renamed = (entries: readonly string[]) =>
    entries.map((it) => (it.startsWith(`./${SHIPPED_FOLDER}/`) ? `./${inFolder(basename(it))}` : it));
  const { load } = linkage;
  return {
    linkage: {
      ...linkage,
      load: {
        ...load,
        libraries: renamed(load.libraries),
        dependencies: renamed(load.dependencies),
        allocators: load.allocators && renamed(load.allocators),
        requires: aboveNode(requires),
      },
    },
    files: new Map([...files, ...licenses.files]),
    requires,
    shipped: licenses.shipped,
    warnings: [...relocator.warnings, ...licenses.warnings, ...floorWarnings(requires, needs, target)],
  };
}
