// How a package gets the core and the tool: in its package.json, and on disk so that it works at once.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { CORE_PACKAGES } from '../recipe/names.js';
import { formatJson, type JsonObject, objectAt, peekJson } from '../support/json.js';
import { carryCore } from './carried-core.js';
import { cameFromRegistry, coreFolder, installedFolder, TOOL_FOLDER, toolVersion } from './installation.js';
import type { Transaction } from './transaction.js';

const WORKSPACE = 'workspace:^';
const STAND_IN = '.ffipkg';
const STAND_IN_RANGE = `file:./${STAND_IN}`;
const LAUNCHER = 'bin/ffipkg.js';
/** What koffi needs only to be compiled or read about. */
const KOFFI_EXTRAS = /^(doc|vendor|lib|node_modules)$|\.(cc|hh|inc|asm|S)$/;

/** The workspace that a package is a member of. */
export interface Membership {
  readonly root: string;
  /** From the name of each of its packages to the folder. */
  readonly members: ReadonlyMap<unknown, string>;
}

export function sharesCore(membership: Membership | undefined): boolean {
  return CORE_PACKAGES.every((name) => membership?.members.has(name));
}

/** Stages the core, koffi and the tool. Gives the package's dependencies, with the user's own among them. */
export function provideDependencies(
  transaction: Transaction,
  manifest: JsonObject,
  membership: Membership | undefined,
): { dependencies: JsonObject; devDependencies: JsonObject } {
  const dependencies = { ...objectAt(manifest.dependencies) };
  if (membership && sharesCore(membership)) {
    for (const name of CORE_PACKAGES) {
      if (!isWorkspaceRange(dependencies[name])) dependencies[name] = WORKSPACE;
      linkModule(transaction, name, membership.members.get(name), membership.root);
    }
  } else {
    for (const name of CORE_PACKAGES) if (isWorkspaceRange(dependencies[name])) delete dependencies[name];
    carryCore(transaction);
    const { koffi } = objectAt(peekJson(join(coreFolder('@ffipkg/runtime'), 'package.json')).dependencies);
    // The runtime takes no other series of koffi than its own, so only a choice within that one is kept.
    const series = String(koffi).replace(/^~|\d+$/g, '');
    const chosen = /^[~=]?(\d+\.\d+\.)\d+$/.exec(String(dependencies.koffi))?.[1];
    const isRange = dependencies.koffi === undefined || /^[~=^>*\d]/.test(String(dependencies.koffi));
    if (isRange && chosen !== series) dependencies.koffi = koffi;
    provideKoffi(transaction, membership);
  }
  const devDependencies = { ...objectAt(manifest.devDependencies) };
  devDependencies.ffipkg = provideTool(transaction, devDependencies.ffipkg, membership);
  return { dependencies, devDependencies };
}

function isWorkspaceRange(range: unknown): boolean {
  return String(range).startsWith('workspace:');
}

function lacks({ folder }: Transaction, path: string): boolean {
  return !existsSync(join(folder, path));
}

/** What a package manager has installed is left alone. */
function linkModule(transaction: Transaction, name: string, target: string | undefined, root: string): void {
  const path = `node_modules/${name}`;
  if (target !== undefined && lacks(transaction, path)) transaction.link(path, target, root);
}

function provideKoffi(transaction: Transaction, membership: Membership | undefined): void {
  const koffi = installedFolder('koffi', TOOL_FOLDER);
  if (koffi === undefined || !lacks(transaction, 'node_modules/koffi')) return;
  // pnpm replaces a link silently, but warns about a copy.
  if (membership) {
    linkModule(transaction, 'koffi', koffi, membership.root);
    return;
  }
  // A copy still works when this ffipkg is gone, as after npx, or the folder is taken to another machine.
  transaction.copy('node_modules/koffi', koffi, (path) => KOFFI_EXTRAS.test(path));
  for (const name of Object.keys(objectAt(peekJson(join(koffi, 'package.json')).optionalDependencies))) {
    const binary = name.endsWith(`-${process.platform}-${process.arch}`) && installedFolder(name, koffi);
    if (binary) transaction.copy(`node_modules/${name}`, binary);
  }
}

/** Gives the range under which the package depends on ffipkg. */
function provideTool(
  transaction: Transaction,
  present: unknown,
  membership: Membership | undefined,
): unknown {
  const member = membership?.members.get('ffipkg');
  const isUsable = present !== undefined && (member !== undefined || !isWorkspaceRange(present));
  const fallback = cameFromRegistry() ? `^${toolVersion()}` : STAND_IN_RANGE;
  const range = isUsable ? present : member ? WORKSPACE : fallback;
  const usesStandIn = range === STAND_IN_RANGE || range === `file:${STAND_IN}`;
  if (usesStandIn) provideStandIn(transaction);

  const target = usesStandIn ? join(transaction.folder, STAND_IN) : (member ?? TOOL_FOLDER);
  const root = membership?.root ?? transaction.folder;
  linkModule(transaction, 'ffipkg', target, root);
  // Windows wants a script for each command, which the package manager writes on the first install.
  if (process.platform !== 'win32') {
    linkModule(transaction, '.bin/ffipkg', join(target, usesStandIn ? 'ffipkg.js' : LAUNCHER), root);
  }
  return range;
}

/** A dependency that lies inside the package installs anywhere, and puts no path of this machine in a manifest. */
function provideStandIn(transaction: Transaction): void {
  if (lacks(transaction, `${STAND_IN}/package.json`)) {
    const manifest = {
      name: 'ffipkg',
      version: toolVersion(),
      private: true,
      type: 'module',
      bin: 'ffipkg.js',
    };
    transaction.write(`${STAND_IN}/package.json`, formatJson(manifest));
    transaction.write(`${STAND_IN}/ffipkg.js`, readFileSync(join(TOOL_FOLDER, 'dist/stand-in.js')), 0o755);
    transaction.write(`${STAND_IN}/.gitignore`, 'launcher\n');
  }
  const [link, launcher] = [`${STAND_IN}/launcher`, join(TOOL_FOLDER, LAUNCHER)];
  const isCurrent = !lacks(transaction, link) && realpathSync(join(transaction.folder, link)) === launcher;
  if (!isCurrent && process.platform !== 'win32') transaction.link(link, launcher, transaction.folder);
}
