import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readByNinja } from './dependencies.js';
import { requiredProgram } from './programs.js';
import { type Build, type BuildSystem, PREFIX } from './system.js';

const SYSTEM_NAMES: Readonly<Record<string, string>> = { win32: 'windows' };
const CPU_FAMILIES: Readonly<Record<string, string>> = {
  x64: 'x86_64',
  ia32: 'x86',
  arm64: 'aarch64',
  loong64: 'loongarch64',
};

type Value = string | boolean | undefined;

function section(name: string, values: Readonly<Record<string, Value>>): string {
  const lines = Object.entries(values).flatMap(([key, value]) =>
    value === undefined ? [] : `${key} = ${typeof value === 'string' ? `'${value}'` : value}\n`,
  );
  return `[${name}]\n${lines.join('')}\n`;
}

/** The defaults go here, since Meson refuses an option that its command line has twice. It holds no user's text. */
function machineFile({ target, programs, isShared }: Build): string {
  const cpu = CPU_FAMILIES[target.arch] ?? target.arch;
  const system = SYSTEM_NAMES[target.os] ?? target.os;
  const { CC: c, CXX: cpp, AR: ar, RANLIB: ranlib, WINDRES: windres } = programs;
  return [
    section('binaries', { c, cpp, ar, ranlib, windres, pkgconfig: target.isHost ? undefined : 'pkg-config' }),
    section('built-in options', {
      buildtype: 'release',
      default_library: isShared ? 'shared' : 'static',
      b_staticpic: true,
      b_lto: false,
      werror: false,
      prefix: process.platform === 'win32' ? `C:${PREFIX}` : PREFIX,
      libdir: 'lib',
    }),
    ...(target.isHost
      ? []
      : [
          section('host_machine', { system, cpu_family: cpu, cpu, endian: 'little' }),
          // Meson would take a musl program for one that this machine can run.
          section('properties', { needs_exe_wrapper: true }),
        ]),
  ].join('');
}

export const meson: BuildSystem = {
  title: 'Meson',
  files: ['meson.build'],
  option: /^-D|^--(default-library|buildtype|optimization|wrap-mode|auto-features|force-fallback-for)/,
  sharedOption: /^(-Ddefault_library=|--default-library=)?shared$/,
  programs: () => [requiredProgram('meson'), requiredProgram('ninja')],
  tracksHeaders: () => true,

  async build(build) {
    const { folder, log, target } = build;
    const [program, ninja] = [requiredProgram('meson'), requiredProgram('ninja')];
    const file = join(build.bin, 'machine.ini');
    writeFileSync(file, machineFile(build));
    await log.run('configuring', program, [
      ...['setup', ...(build.isFresh ? [] : ['--reconfigure'])],
      ...[target.isHost ? '--native-file' : '--cross-file', file],
      ...[...build.options, folder, build.source],
    ]);
    await log.run('compiling', ninja, ['-j', String(build.jobs)]);
    await log.run('installing', program, ['install', '--no-rebuild']);
    const introspect = <T>(name: string): T =>
      JSON.parse(readFileSync(join(folder, 'meson-info', `intro-${name}.json`), 'utf8'));
    const { version } = introspect<{ version: string }>('projectinfo');
    return {
      version: version === 'undefined' ? undefined : version,
      usages: [],
      read: [...introspect<string[]>('buildsystem_files'), ...readByNinja(build, ninja)],
    };
  },
};
