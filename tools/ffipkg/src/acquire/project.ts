// Tells what kind of project a folder holds.
import { basename, dirname, join } from 'node:path';
import { FfipkgError } from '../support/error.js';
import { isFile, isFolder, namesIn, realPath } from '../toolchain/files.js';
import { type Snapshot, takeSnapshot } from './snapshot.js';
import { autotools } from './systems/autotools.js';
import { cmake } from './systems/cmake.js';
import { meson } from './systems/meson.js';
import type { BuildSystem } from './systems/system.js';

/** In order of preference, where a project has several. */
const SYSTEMS = [cmake, meson, autotools];

export interface Project {
  readonly folder: string;
  readonly system: BuildSystem;
  readonly files: Snapshot;
}

const systemsIn = (folder: string): BuildSystem[] =>
  SYSTEMS.filter(({ files }) => files.some((name) => isFile(join(folder, name))));

function noProject(path: string): FfipkgError {
  const refuse = (problem: string, cure: string) => new FfipkgError('project-not-found', problem, cure);
  if (isFile(path))
    return refuse(`The project ${path} is a file.`, "Give --project a library's source folder, unpacked.");
  if (!isFolder(path)) return refuse(`The project ${path} was not found.`, 'Correct its path.');
  if (namesIn(path).length === 0)
    return refuse(
      `The project ${path} is empty.`,
      'If it is a git submodule, run: git submodule update --init',
    );
  const inside = (folder: string): string[] => namesIn(folder).map((name) => join(folder, name));
  const candidates = [...inside(path), ...inside(path).flatMap(inside)].filter(
    (it) => systemsIn(it).length > 0,
  );
  return refuse(
    `${path} has no CMakeLists.txt, meson.build, configure or configure.ac.`,
    candidates.length > 0
      ? `Name the folder that has: ${candidates.slice(0, 4).join(', or ')}`
      : 'Name its sources after the header instead, or build it yourself and name the library with -l.',
  );
}

/** `path` is the folder, or the build file in it that says which system to use. Otherwise the options tell. */
export function openProject(path: string, options: readonly string[]): Project {
  const named = isFile(path) ? SYSTEMS.find(({ files }) => files.includes(basename(path))) : undefined;
  const folder = realPath(named ? dirname(path) : path);
  const present = named ? [named] : systemsIn(folder);
  const system = present.find(({ option }) => options.some((it) => option.test(it))) ?? present[0];
  if (!system) throw noProject(path);
  return { folder, system, files: takeSnapshot(folder) };
}
