import { expect, test } from 'vitest';
import { parseTarget, targetsOf } from '../../src/recipe/targets.js';

test.each([
  ['linux-arm64', 'aarch64-linux-gnu', 'aarch64-unknown-linux-gnu arm64-linux linux-aarch64'],
  ['linux-x64', 'x86_64-linux-gnu', 'x86_64-pc-linux-gnu amd64-linux x86-64-linux x86_64-redhat-linux'],
  ['linux-x64-musl', 'x86_64-linux-musl', 'x86_64-alpine-linux-musl x86_64-unknown-linux5.10.0-musl'],
  ['linux-arm', 'arm-linux-gnueabihf', 'armv7-unknown-linux-gnueabihf'],
  ['win32-x64', 'x86_64-w64-mingw32', 'x86_64-pc-windows-gnu x86_64-pc-windows-msvc x86_64-w64-windows-gnu'],
  ['win32-ia32', 'i686-w64-mingw32', 'i386-pc-win32 windows-x86'],
  ['darwin-arm64', 'aarch64-apple-darwin', 'arm64-apple-macosx14.0 arm64-apple-darwin23.1.0 macos-arm64'],
])('%s is %s', (platform, triple, others) => {
  for (const spelling of [platform, triple, ...others.split(' ')])
    expect(parseTarget(spelling), spelling).toMatchObject({ platform, triple });
});

test.each([
  '',
  'linux',
  'arm64',
  'aarch64-linux-android',
  'x86_64-linux-gnux32',
  'arm-linux-gnueabi',
  'ppc64-darwin',
  'win32-x64-musl',
])('%j is no target', (spelling) => expect(parseTarget(spelling)).toBeUndefined());

test('all stands for eight platforms, each once', () => {
  const targets = targetsOf(['x86_64-linux-musl', 'all', 'linux-riscv64']);
  expect(targets.map(({ platform, libc }) => `${platform} ${libc}`)).toEqual([
    'linux-x64-musl musl',
    'linux-x64 glibc',
    'linux-arm64 glibc',
    'linux-arm64-musl musl',
    'darwin-x64 undefined',
    'darwin-arm64 undefined',
    'win32-x64 undefined',
    'win32-arm64 undefined',
    'linux-riscv64 glibc',
  ]);
});
