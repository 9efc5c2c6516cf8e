// What a system has when nothing but Node was installed on it. `--bundle` ships all else. docs/bundling.md has this list.
import { basename } from 'node:path';
import type { Target } from '../../recipe/targets.js';

/** Node itself needs these. */
const COMPILER_RUNTIME = /^lib(gcc_s\.so\.1|stdc\+\+\.so\.6)$/;
/** The parts of glibc, which work only with each other. */
const GLIBC = /^(lib(c|m|dl|rt|pthread|util|resolv|anl|mvec)\.so\.\d+|ld(-linux[\w-]*|64)\.so\.\d+)$/;
const MUSL = /^(libc\.so|(libc\.|ld-)musl-\w+\.so\.1)$/;
const MACOS = /^\/(usr\/lib|System)\//;

/** Windows's API sets, and the DLLs that Windows 10 comes with. Visual C++'s runtime is not among them. */
const WINDOWS = new RegExp(
  `^((api|ext)-ms-.*|${`activeds advapi32 authz avicap32 avifil32 avrt bcrypt bcryptprimitives bluetoothapis bthprops cabinet
  cfgmgr32 combase comctl32 comdlg32 credui crypt32 cryptbase cryptnet cryptui d2d1 d3d9 d3d10 d3d10_1 d3d11 d3d12
  d3dcompiler_47 dbgcore dbgeng dbghelp dcomp ddraw dhcpcsvc dinput dinput8 dnsapi dsound dwmapi dwrite dxcore dxgi dxva2
  esent evr fltlib fontsub fwpuclnt gdi32 gdiplus glu32 hid httpapi icu icuin icuuc imagehlp imm32 iphlpapi kernel32
  kernelbase ksuser ktmw32 mf mfplat mfreadwrite mmdevapi mpr msacm32 mscms mscoree msdmo msi msimg32 msvcp_win msvcrt
  msvfw32 mswsock ncrypt netapi32 newdev normaliz ntdll ntdsapi odbc32 odbccp32 ole32 oleacc oleaut32 oledlg opengl32 pdh
  powrprof propsys psapi qwave rasapi32 rpcrt4 rstrtmgr sechost secur32 setupapi shcore shell32 shfolder shlwapi
  sspicli tbs tdh ucrtbase uiautomationcore urlmon user32 userenv usp10 uxtheme version virtdisk webservices wer
  wevtapi windowscodecs winhttp wininet winmm winscard winspool winsqlite3 wintrust winusb wlanapi wldap32 ws2_32 wsock32
  wtsapi32 xaudio2_9 xinput1_4 xinput9_1_0 xmllite`
    .split(/\s+/)
    .join('|')})\\.(dll|drv|cpl)$`,
  'i',
);

/** `name` is as a library names its dependency: for macOS, the install name. */
export function isOnBareSystem(name: string, { os, libc }: Target): boolean {
  if (os === 'darwin') return MACOS.test(name);
  if (os === 'win32') return WINDOWS.test(basename(name));
  return [COMPILER_RUNTIME, libc === 'musl' ? MUSL : GLIBC].some((names) => names.test(basename(name)));
}
