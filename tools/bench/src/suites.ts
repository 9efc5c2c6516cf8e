import type { Suite } from './row.js';

/** Every suite, in the order of the report. Each is loaded only in the process that runs it. */
export const suites: Record<string, () => Promise<{ default: Suite }>> = {
  calls: () => import('./suites/calls.js'),
  api: () => import('./suites/api.js'),
  sqlite: () => import('./suites/sqlite.js'),
  lmdb: () => import('./suites/lmdb.js'),
  sodium: () => import('./suites/sodium.js'),
  box2d: () => import('./suites/box2d.js'),
  async: () => import('./suites/async.js'),
  hosts: () => import('./suites/hosts.js'),
  memory: () => import('./suites/memory.js'),
  server: () => import('./suites/server.js'),
  idle: () => import('./suites/idle.js'),
  'start-up': () => import('./suites/start-up.js'),
  generation: () => import('./suites/generation.js'),
  'large-cpp': () => import('./suites/large-cpp.js'),
  project: () => import('./suites/project.js'),
  scaling: () => import('./suites/scaling.js'),
  cpp: () => import('./suites/cpp.js'),
  storable: () => import('./suites/storable.js'),
  'static-array': () => import('./suites/static-array.js'),
  rangemin: () => import('./suites/rangemin.js'),
};
