import { existsSync } from 'node:fs';
import { type CondaPackage, programOf, ZIG } from './conda.js';
import { hasCommand, hasHeader, hasLibclang } from './probes.js';

/** Each purpose, and the others whose needs it has too. */
const PURPOSES = {
  demo: [],
  test: ['demo'],
  bench: ['demo', 'test'],
  platforms: ['demo', 'test'],
} as const;

export type Purpose = keyof typeof PURPOSES;
export type Manager = 'apt' | 'dnf' | 'brew';

export interface Requirement {
  readonly purpose: Purpose;
  readonly isPresent: () => boolean;
  /** Its package for each manager that has one. */
  readonly packages: Readonly<Partial<Record<Manager, string>>>;
  /** For a program that no distribution's manager has. */
  readonly conda?: CondaPackage;
  /** Wanted only where the distribution has it. */
  readonly ifAvailable?: true;
}

function needs(
  purpose: Purpose,
  isPresent: () => boolean,
  apt: string,
  dnf?: string,
  brew?: string,
): Requirement {
  return { purpose, isPresent, packages: { apt, dnf, brew } };
}

const header = (name: string) => (): boolean => hasHeader(name);
const file = (path: string) => (): boolean => existsSync(path);
const command =
  (...names: string[]) =>
  (): boolean =>
    hasCommand(...names);

const REQUIREMENTS: readonly Requirement[] = [
  needs('demo', command('cc', 'gcc', 'clang'), 'gcc', 'gcc', 'gcc'),
  needs('demo', header('stdio.h'), 'libc6-dev', 'glibc-devel'),
  needs('demo', () => hasLibclang(), 'libclang-dev', 'clang-devel', 'llvm'),
  needs('demo', command('pkg-config'), 'pkg-config', 'pkgconf-pkg-config', 'pkgconf'),
  needs('demo', header('sqlite3.h'), 'libsqlite3-dev', 'sqlite-devel', 'sqlite'),

  { ...needs('test', () => hasLibclang(14), 'libclang-14-dev'), ifAvailable: true },
  { ...needs('test', () => hasLibclang(19), 'libclang-19-dev'), ifAvailable: true },
  needs('test', command('g++'), 'g++', 'gcc-c++', 'gcc'),
  needs('test', command('git'), 'git', 'git', 'git'),
  needs('test', command('cmake'), 'cmake', 'cmake', 'cmake'),
  needs('test', command('meson'), 'meson', 'meson', 'meson'),
  needs('test', command('ninja'), 'ninja-build', 'ninja-build', 'ninja'),
  needs('test', command('make'), 'make', 'make', 'make'),
  needs('test', command('automake'), 'automake', 'automake', 'automake'),
  needs('test', command('Xvfb'), 'xvfb', 'xorg-x11-server-Xvfb', 'xorg-server'),
  needs('test', header('db.h'), 'libdb5.3-dev', 'libdb-devel', 'berkeley-db@5'),
  needs('test', header('zlib.h'), 'zlib1g-dev', 'zlib-devel', 'zlib'),
  needs('test', header('openssl/ssl.h'), 'libssl-dev', 'openssl-devel', 'openssl@3'),
  needs('test', header('curl/curl.h'), 'libcurl4-openssl-dev', 'libcurl-devel', 'curl'),
  needs('test', header('uv.h'), 'libuv1-dev', 'libuv-devel', 'libuv'),
  needs('test', header('X11/Xlib.h'), 'libx11-dev', 'libX11-devel', 'libx11'),
  needs('test', header('X11/Xproto.h'), 'x11proto-dev', 'xorg-x11-proto-devel', 'xorgproto'),
  needs('test', header('sndfile.h'), 'libsndfile1-dev', 'libsndfile-devel', 'libsndfile'),
  needs('test', header('fftw3.h'), 'libfftw3-dev', 'fftw-devel', 'fftw'),
  needs('test', () => hasHeader('lua5.4/lua.h') || hasHeader('lua.h'), 'liblua5.4-dev', 'lua-devel', 'lua'),
  needs('test', header('png.h'), 'libpng-dev', 'libpng-devel', 'libpng'),
  needs('test', header('jpeglib.h'), 'libjpeg-dev', 'libjpeg-turbo-devel', 'jpeg-turbo'),
  needs('test', header('fuse/fuse.h'), 'libfuse-dev', 'fuse-devel'),
  needs('test', header('gperftools/tcmalloc.h'), 'libgoogle-perftools-dev', 'gperftools-devel', 'gperftools'),
  needs('test', header('tinyxml2.h'), 'libtinyxml2-dev', 'tinyxml2-devel', 'tinyxml2'),
  needs('test', header('leveldb/db.h'), 'libleveldb-dev', 'leveldb-devel', 'leveldb'),
  needs('test', header('snappy.h'), 'libsnappy-dev', 'snappy-devel', 'snappy'),
  needs('test', header('pugixml.hpp'), 'libpugixml-dev', 'pugixml-devel', 'pugixml'),
  needs(
    'test',
    () => ['jsoncpp/json/json.h', 'json/json.h'].some(hasHeader),
    'libjsoncpp-dev',
    'jsoncpp-devel',
    'jsoncpp',
  ),
  needs('test', header('vulkan/vulkan.h'), 'libvulkan-dev', 'vulkan-loader-devel', 'vulkan-loader'),

  needs('bench', command('time', 'gtime'), 'time', 'time', 'gnu-time'),
  needs('bench', command('bindgen'), 'bindgen', 'bindgen-cli', 'bindgen'),
  needs('bench', header('lmdb.h'), 'liblmdb-dev', 'lmdb-devel', 'lmdb'),
  needs('bench', header('sodium.h'), 'libsodium-dev', 'libsodium-devel', 'libsodium'),
  needs('bench', header('box2d/b2_body.h'), 'libbox2d-dev'),
  needs('platforms', header('box2d/b2_body.h'), 'libbox2d-dev'),
  needs('bench', header('rocksdb/db.h'), 'librocksdb-dev', 'rocksdb-devel', 'rocksdb'),
  needs('bench', header('opencv4/opencv2/imgproc.hpp'), 'libopencv-imgproc-dev', 'opencv-devel', 'opencv'),
  needs('bench', header('gtk-3.0/gtk/gtk.h'), 'libgtk-3-dev', 'gtk3-devel'),
  needs('bench', header('sdsl/rmq_support.hpp'), 'libsdsl-dev'),

  needs(
    'platforms',
    header('opencv4/opencv2/imgproc.hpp'),
    'libopencv-imgproc-dev',
    'opencv-devel',
    'opencv',
  ),
  needs('platforms', header('gtk-3.0/gtk/gtk.h'), 'libgtk-3-dev', 'gtk3-devel'),
  needs('platforms', header('eigen3/Eigen/Dense'), 'libeigen3-dev', 'eigen3-devel', 'eigen'),
  needs('platforms', header('X11/extensions/XTest.h'), 'libxtst-dev', 'libXtst-devel'),
  needs(
    'platforms',
    () => ['', 'ffmpeg/'].some((it) => hasHeader(`${it}libavformat/avformat.h`)),
    'libavformat-dev',
    'libavformat-free-devel',
  ),
  needs(
    'platforms',
    () => ['', 'ffmpeg/'].some((it) => hasHeader(`${it}libswscale/swscale.h`)),
    'libswscale-dev',
    'libswscale-free-devel',
  ),
  needs('platforms', header('jansson.h'), 'libjansson-dev', 'jansson-devel'),
  needs('platforms', header('zip.h'), 'libzip-dev', 'libzip-devel'),
  needs('platforms', header('archive.h'), 'libarchive-dev', 'libarchive-devel'),
  needs('platforms', header('cairo/cairo.h'), 'libcairo2-dev', 'cairo-devel'),
  needs('platforms', header('expat.h'), 'libexpat1-dev', 'expat-devel'),
  needs('platforms', header('lmdb.h'), 'liblmdb-dev', 'lmdb-devel'),
  needs('platforms', header('libxml2/libxml/xmlexports.h'), 'libxml2-dev', 'libxml2-devel'),
  needs('platforms', header('yaml-cpp/dll.h'), 'libyaml-cpp-dev', 'yaml-cpp-devel'),
  needs('platforms', command('qemu-aarch64'), 'qemu-user', 'qemu-user'),
  needs('platforms', command('aarch64-linux-gnu-g++'), 'g++-aarch64-linux-gnu'),
  needs('platforms', file('/usr/aarch64-linux-gnu/include/stdio.h'), 'libc6-dev-arm64-cross'),
  needs('platforms', file('/usr/aarch64-linux-gnu/lib/libstdc++.so.6'), 'libstdc++6-arm64-cross'),
  needs('platforms', command('wine'), 'wine', 'wine-core'),
  needs('platforms', () => existsSync('/usr/lib/wine/wine64') || hasCommand('wine64'), 'wine64', 'wine-core'),
  needs('platforms', command('x86_64-w64-mingw32-g++'), 'g++-mingw-w64-x86-64-win32', 'mingw64-gcc-c++'),
  needs('platforms', file('/usr/i686-w64-mingw32/lib/libkernel32.a'), 'mingw-w64-i686-dev'),
  needs('platforms', header('jemalloc/jemalloc.h'), 'libjemalloc-dev', 'jemalloc-devel'),
  needs('platforms', file('/usr/bin/python3-config'), 'python3-dev', 'python3-devel'),
  needs('platforms', header('taglib/tstring.h'), 'libtag1-dev', 'taglib-devel', 'taglib'),
  needs('platforms', header('git2.h'), 'libgit2-dev', 'libgit2-devel'),
  needs('platforms', command('valgrind'), 'valgrind', 'valgrind'),
  needs('platforms', command('llvm-objdump'), 'llvm', 'llvm'),
  needs('platforms', command('bwrap'), 'bubblewrap', 'bubblewrap'),
  needs('platforms', command('clang'), 'clang', 'clang'),
  needs('platforms', header('c++/v1/vector'), 'libc++-dev', 'libcxx-devel'),
  needs('platforms', header('c++/v1/cxxabi.h'), 'libc++abi-dev', 'libcxxabi-devel'),
  needs('platforms', file('/lib/ld-musl-x86_64.so.1'), 'musl'),
  { purpose: 'platforms', isPresent: file(programOf(ZIG)), packages: {}, conda: ZIG },
  needs('platforms', command('ld64.lld', 'lld'), 'lld', 'lld'),
];

export function requirementsFor(purpose: Purpose): Requirement[] {
  const served: readonly Purpose[] = [purpose, ...PURPOSES[purpose]];
  return REQUIREMENTS.filter((needed) => served.includes(needed.purpose));
}
