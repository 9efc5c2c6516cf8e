// A package holds the project's code, so the project's licence has to go along.
import { dirname } from 'node:path';
import { isInside } from '../recipe/paths.js';
import type { ProjectLicense } from '../recipe/recipe.js';
import { textsIn } from '../toolchain/shipping/license-sources.js';
import type { Installed } from './installed.js';
import type { Project } from './project.js';

export function licenseOf({ folder }: Project, { outsideSources, stage }: Installed): ProjectLicense {
  let root = folder;
  // A build file in `build/cmake` compiles `../../lib`, and the licence is beside that.
  const reachesOut = (): boolean => outsideSources.some((path) => !isInside(root, path));
  while (textsIn(root).length === 0 && reachesOut() && dirname(root) !== root) root = dirname(root);
  return { root, texts: textsIn(root), builtIn: dirname(stage) };
}
