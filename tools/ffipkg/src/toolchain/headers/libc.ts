import { readFileSync } from 'node:fs';
import type { Target } from '../../recipe/targets.js';
import { realPath } from '../files.js';

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** The headers of standard C, POSIX, glibc and musl that lie directly in an include folder. */
const TOP_LEVEL = words(`
  a.out aio aliases alloca ar argp argz assert byteswap complex cpio ctype dirent dlfcn elf endian envz err
  errno error execinfo fcntl features features-time64 fenv float fmtmsg fnmatch fpu_control fstab fts ftw
  gconv getopt glob gnu-versions grp gshadow iconv ieee754 ifaddrs inttypes iso646 langinfo lastlog libgen
  libintl limits link locale malloc math mcheck memory mntent monetary mqueue netdb nl_types nss obstack
  paths poll printf proc_service pthread pty pwd re_comp regex regexp resolv sched search semaphore setjmp
  sgtty shadow signal spawn stab stdalign stdarg stdbit stdbool stdc-predef stddef stdint stdio stdio_ext
  stdlib stdnoreturn string strings stropts syscall sysexits syslog tar termio termios tgmath thread_db
  threads time ttyent uchar ucontext ulimit unistd utime utmp utmpx values wait wchar wctype wordexp`);

/** Those in `sys/`, listed one by one because other libraries install there too. */
const IN_SYS = words(`
  acct auxv bitypes cachectl cdefs debugreg dir elf epoll errno eventfd fanotify fcntl file fsuid gmon
  gmon_out ifunc inotify io ioctl ipc kd klog membarrier mman mount msg mtio param pci perm personality
  pidfd platform/x86 poll prctl procfs profil ptrace queue quota random raw reboot reg resource rseq select
  sem sendfile shm signal signalfd single_threaded socket socketvar soundcard stat statfs statvfs stropts
  swap syscall sysctl sysinfo syslog sysmacros termios time timeb timerfd times timex ttychars ttydefaults
  types ucontext uio un unistd user utsname vfs vlimit vm86 vt vtimes wait xattr`);

/** Folders that the C library or the kernel fills. */
const FOLDERS = words(`
  arpa asm asm-generic bits gnu linux misc mtd net netash netatalk netax25 neteconet netinet netipx netiucv
  netpacket netrom netrose nfs protocols rdma scsi sound video xen`);

/** Whether the C library or the kernel has a header of this name, relative to a system include folder. */
export function isLibcHeader(name: string): boolean {
  const stem = name.replace(/\.h$/, '');
  const [first = '', ...rest] = stem.split('/');
  if (rest.length === 0) return TOP_LEVEL.has(first);
  if (first === 'sys') return IN_SYS.has(rest.join('/'));
  return FOLDERS.has(first) || stem === 'rpc/netdb';
}

const APPLE_HEADER =
  /^(_|(sys|mach|mach-o|machine|arm|i386|libkern|malloc|secure|xlocale|os|netinet6|uuid)\/|(Availability\w*|TargetConditionals|runetype|xlocale|gethostuuid|ptrcheck)\.h$|pthread\/)/;

/** Zig's folders have nothing else, and are named as `any-windows-any` is. */
const OF_ZIG = /[\\/]libc[\\/]include[\\/]\w+-[\w-]+[\\/]/;

/** mingw-w64's headers are too many to list, and other libraries install beside them. Most say whose they are. */
function isWindowsHeader(path: string): boolean {
  if (realPath(path).includes('/share/mingw-w64/')) return true;
  return /mingw|widl|wine|reactos/i.test(readFileSync(path, 'latin1').slice(0, 1000));
}

/** Whether the header at `path`, which has this name in a system folder, is the operating system's own. */
export function isPlatformHeader({ os }: Target, name: string, path: string): boolean {
  if (isLibcHeader(name) || OF_ZIG.test(path)) return true;
  return os === 'win32' ? isWindowsHeader(path) : os === 'darwin' && APPLE_HEADER.test(name);
}
