import { describe, expect, test } from 'vitest';
import { snapshot } from '../support/harness.js';
import { project } from '../support/packages.js';
import { namesOf, reasons } from './support.js';

const files = {
  'include/kit.h': `#include <stdio.h>
    #include <zlib.h>
    #include "kit/parts.h"
    #include <base.h>
    int kit_open(base_id id);
    int kit_2d(void), kit_size(void), size(void), kit_default(void);
    static inline int kit_inline(void) { return 1; }
    #define kit_alias kit_open`,
  'include/kit/parts.h': '#define KIT_PARTS 2\nenum { KIT_A, KIT_B };\nstruct kit_part { int n; };',
  'other/base.h': '#include "base_limits.h"\ntypedef int base_id;\nint base_get(void);\n#define BASE_FLAG 1',
  'other/base_limits.h': '#define BASE_MOST 9',
  'base.c': 'int base_get(void) { return 4; }',
  'kit.c': `int base_get(void); int kit_open(int id) { return id + base_get(); }
    int kit_2d(void) { return 2; } int kit_size(void) { return 3; } int size(void) { return 4; }
    int kit_default(void) { return 5; }`,
};
const KIT = ['include/kit.h', '-Iother', '-L.', '-lkit'];

function kit() {
  const made = project(files);
  made.library('base', 'base.c');
  made.library('kit', 'kit.c', '-L.', '-lbase');
  return made;
}
const { generate, attempt, folder } = kit();

test("a package holds the library's own declarations and the types that they reach", async () => {
  const { lib } = await generate('own', KIT);
  expect(namesOf(lib).join(' ')).toBe(
    'KIT_A KIT_B KIT_PARTS base_id kit_2d kit_alias kit_default kit_inline kit_open kit_part kit_size size',
  );
});

test('the same input gives the same bytes, wherever it lies', () => {
  const elsewhere = kit();
  const [here, there] = [{ attempt, folder }, elsewhere].map((made) => {
    expect(made.attempt('same', KIT).status).toBe(0);
    return snapshot(`${made.folder}/same/dist`);
  });
  expect(here['gateway.so']).toBeDefined();
  expect(Object.keys(here).filter((path) => here[path] !== there[path])).toEqual([]);
});

describe('options', () => {
  test('--only and --exclude', async () => {
    const { lib } = await generate('some', [
      ...KIT,
      '--only',
      'kit_[aop]*',
      '--only',
      'KIT_B',
      '--exclude',
      '*open',
    ]);
    expect(namesOf(lib)).toEqual(['KIT_B', 'base_id', 'kit_alias', 'kit_part']);
    expect(lib.kit_alias(1)).toBe(5);
  });

  test('--all reaches other libraries', async () => {
    const { lib } = await generate('all', [...KIT, '--all', '--only', '{base_get,BASE_*,EOF,fileno,stdin}']);
    expect([lib.base_get(), lib.BASE_MOST, lib.EOF, lib.fileno(lib.stdin.value)]).toEqual([4, 9, -1, 0]);
  });

  test("--only says why another library's name is not there", () => {
    const { status, stderr } = attempt('none', [...KIT, '--only', 'printf']);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/printf[\s\S]*--all/)]);
  });

  test('--strip-prefix leaves a name that would clash or be none', async () => {
    const { lib, stderr } = await generate('short', [
      ...KIT,
      '--strip-prefix',
      'kit_',
      '--strip-prefix',
      'KIT_',
    ]);
    expect([lib.open(1), lib.default(), lib.PARTS, lib.part.size]).toEqual([5, 5, 2, 4]);
    expect([lib.kit_2d(), lib.kit_size(), lib.size()]).toEqual([2, 3, 4]);
    expect(stderr).toMatch(/kit_2d, kit_size/);
  });
});

test("a library's headers beside another's, in one private folder", async () => {
  const { generate: make, library } = project({
    'sdk/cam.h': '#include "cam_types.h"\n#include "cam_extra.h"\nint cam_open(void);',
    'sdk/cam_types.h': '#define CAM_WIDTH 640',
    'sdk/cam_extra.h': 'int cam_optional(void);',
    'cam.c': 'int cam_open(void) { return 1; }',
  });
  library('cam', 'cam.c');
  const { lib } = await make('cam', ['sdk/cam.h', '-L.', '-lcam']);
  expect(namesOf(lib)).toEqual(['CAM_WIDTH', 'cam_open', 'cam_optional']);
});

test("a header of the user's that only includes a library's gives that library", async () => {
  const { lib } = await project({ 'wrapper.h': '#include <zlib.h>\n' }).generate('wrapped', ['wrapper.h']);
  expect([lib.crc32(0, 'a', 1), lib.MAX_WBITS, lib.read]).toEqual([0xe8b7be43, 15, undefined]);
});

describe("a header that only another library's header includes", () => {
  const { generate: make, library } = project({
    'ui/ui.h':
      '#include <base.h>\nint ui_init(void), ui_quit(void);\nstruct ui_box { int n; };\n#define UI_ONE 1',
    'shared/base.h': '#include "base/signals.h"\n#include "base/limits.h"\n#include "module.h"',
    'shared/module.h': '#include "module/flags.h"\nint module_open(void);',
    'shared/module/flags.h': '#define MODULE_LAZY 1',
    'shared/base/limits.h': '#define BASE_MOST 9',
    'shared/base/signals.h': `int base_init(void), base_connect(int signal, int flags), quit(void);
      #define base_connect_now(signal) base_connect(signal, 0)
      #define ui_box(n) base_connect(n, 1)
      #define base_ONE 2`,
    'module.c': 'int module_open(void) { return 9; }',
    'base.c': `int module_open(void); int base_init(void) { return module_open(); } int quit(void) { return 7; }
      int base_connect(int signal, int flags) { return signal + flags; }`,
    'ui.c': 'int ui_init(void) { return 1; } int ui_quit(void) { return 2; }',
  });
  library('module', 'module.c');
  library('base', 'base.c', '-L.', '-lmodule');
  library('ui', 'ui.c');
  const UI = ['ui/ui.h', '-Ishared', '-L.', '-lui', '-lbase'];

  test('is bound if a library of the package defines its functions, and the others are named', async () => {
    const { lib, report, stderr } = await make('ui', UI);
    expect([lib.base_connect_now(3), lib.BASE_MOST, lib.module_open]).toEqual([3, 9, undefined]);
    expect([lib.ui_box.size, reasons(report).ui_box]).toEqual([4, 'name-taken']);
    expect(report.leftOut.map(({ file }) => file)).toEqual(['module.h', 'module/flags.h']);
    expect(stderr).toMatch(/left out module.h, module.flags.h\n +To add one of these headers, name it too/);
  });

  test('takes no name from the others', async () => {
    const prefixes = ['ui_', 'base_', 'UI_'].flatMap((prefix) => ['--strip-prefix', prefix]);
    const { lib } = await make('short', [...UI, ...prefixes]);
    expect([lib.init(), lib.base_init(), lib.quit(), lib.quit_(), lib.connect(1, 2)]).toEqual([
      1, 9, 2, 7, 3,
    ]);
    expect([lib.ONE, lib.base_ONE]).toEqual([1, 2]);
  });

  test('is added by naming it', async () => {
    const { lib, report } = await make('more', [...UI, 'shared/module.h']);
    expect([lib.module_open(), lib.MODULE_LAZY, report.leftOut]).toEqual([9, 1, []]);
  });
});

describe("a plugin's header", () => {
  const made = project({
    'api/hook.h': `#define HOOK_ABI 3
      struct hook_info { int abi; };
      int hook_start(struct hook_info *info);
      static inline int hook_fits(const struct hook_info *info) { return info->abi == HOOK_ABI; }`,
    'mine.c':
      '#include "api/hook.h"\nint hook_start(struct hook_info *info) { return info->abi = HOOK_ABI; }',
  });

  test('is an error that names the cure', () => {
    const { status, stderr } = made.attempt('lost', ['api/hook.h']);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/hook_start[\s\S]*--no-library/)]);
  });

  test.each([
    ['--exclude', 'hook_start'],
    ['--only', '{HOOK_*,hook_fits}'],
  ])('needs no library with %s %s', async (...args) => {
    const { lib, stderr } = await made.generate(args[0].slice(2), ['api/hook.h', ...args]);
    expect([lib.HOOK_ABI, lib.hook_fits({ abi: 3 }), lib.hook_start]).toEqual([3, 1, undefined]);
    expect(stderr).toMatch(/warning: No library defines/);
  });

  test('with --no-library calls the plugin that the environment names', async () => {
    const { lib } = await made.generate('hooks', ['api/hook.h', '--no-library']);
    expect(() => lib.hook_start(null)).toThrow(/lacks the symbol hook_start/);
    made.library('mine', 'mine.c');
    const { stdout, stderr } = made.script(`import * as hooks from 'hooks';
      process.env.FFIPKG_HOOKS_PATH = './libmine.so';
      const info = hooks.hook_info.alloc();
      console.log(hooks.hook_start(info), hooks.hook_fits(info));`);
    expect(stderr + stdout).toBe('3 1\n');
  });
});
