/*
 * Linux and macOS. On Linux the helper is linked with no library, so that it names no version of a symbol and takes
 * the process's own C library, however old. It then gets a symbol's oldest version, which rules out condition
 * variables.
 */
#include "helper.h"

#include <dlfcn.h>
#include <errno.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>
#if defined(__APPLE__)
#include <libkern/OSCacheControl.h>
#include <mach/mach.h>
#endif

static pthread_key_t thread_locals[THREAD_LOCALS];

static bool system_start(void) {
  Dl_info self;
  if (!dladdr(thread_locals, &self) || !dlopen(self.dli_fname, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE)) return false;
  for (int i = 0; i < THREAD_LOCALS; i++) {
    if (pthread_key_create(&thread_locals[i], NULL) != 0) return false;
  }
  return true;
}

static void *system_symbol(const char *name) { return dlsym(RTLD_DEFAULT, name); }

static void *system_symbol_of_first_copy(const char *name) {
  void *first = dlopen(HELPER_NAME, RTLD_LAZY | RTLD_LOCAL | RTLD_NOLOAD);
  return first ? dlsym(first, name) : NULL;
}

static void lock(Lock *mutex) { pthread_mutex_lock(mutex); }
static void unlock(Lock *mutex) { pthread_mutex_unlock(mutex); }

#if defined(__APPLE__)
static void create_semaphore(Semaphore *semaphore) { *semaphore = dispatch_semaphore_create(0); }
static void destroy_semaphore(Semaphore *semaphore) { dispatch_release(*semaphore); }
static void post_semaphore(Semaphore *semaphore) { dispatch_semaphore_signal(*semaphore); }

static bool await_semaphore(Semaphore *semaphore, int milliseconds) {
  dispatch_time_t deadline = dispatch_time(DISPATCH_TIME_NOW, milliseconds * (int64_t)NSEC_PER_MSEC);
  return dispatch_semaphore_wait(*semaphore, milliseconds == FOR_EVER ? DISPATCH_TIME_FOREVER : deadline) == 0;
}

static ThreadClock thread_clock_open(void) { return pthread_mach_thread_np(pthread_self()); }

static uint64_t thread_clock_read(ThreadClock clock) {
  thread_basic_info_data_t info;
  mach_msg_type_number_t size = THREAD_BASIC_INFO_COUNT;
  if (thread_info(clock, THREAD_BASIC_INFO, (thread_info_t)&info, &size) != KERN_SUCCESS) return 0;
  return (uint64_t)(info.user_time.seconds + info.system_time.seconds) * 1000000 +
         (uint64_t)(info.user_time.microseconds + info.system_time.microseconds);
}

static void own_stack_bounds(uintptr_t *low, uintptr_t *high) {
  *high = (uintptr_t)pthread_get_stackaddr_np(pthread_self());
  *low = *high - pthread_get_stacksize_np(pthread_self());
}

static void flush_instructions(uint8_t *code, size_t size) { sys_icache_invalidate(code, size); }
#else
static void create_semaphore(Semaphore *semaphore) { sem_init(semaphore, 0, 0); }
static void destroy_semaphore(Semaphore *semaphore) { sem_destroy(semaphore); }
static void post_semaphore(Semaphore *semaphore) { sem_post(semaphore); }

static bool await_semaphore(Semaphore *semaphore, int milliseconds) {
  struct timespec deadline;
  clock_gettime(CLOCK_REALTIME, &deadline);
  int64_t nanoseconds = deadline.tv_nsec + milliseconds * INT64_C(1000000);
  deadline.tv_sec += nanoseconds / 1000000000;
  deadline.tv_nsec = nanoseconds % 1000000000;
  for (;;) {
    if ((milliseconds == FOR_EVER ? sem_wait(semaphore) : sem_timedwait(semaphore, &deadline)) == 0) return true;
    if (errno != EINTR) return false;
  }
}

static ThreadClock thread_clock_open(void) {
  clockid_t clock = CLOCK_PROCESS_CPUTIME_ID;
  pthread_getcpuclockid(pthread_self(), &clock);
  return clock;
}

static uint64_t thread_clock_read(ThreadClock clock) {
  struct timespec used = {0, 0};
  clock_gettime(clock, &used);
  return (uint64_t)used.tv_sec * 1000000 + (uint64_t)used.tv_nsec / 1000;
}

static void own_stack_bounds(uintptr_t *low, uintptr_t *high) {
  pthread_attr_t attributes;
  void *start;
  size_t size;
  if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getstack(&attributes, &start, &size);
    pthread_attr_destroy(&attributes);
    *high = (uintptr_t)start + size;
    /* Of the main thread's stack, musl counts only what has been used so far. */
    *low = *high - (current_thread_id() == main_thread_id && size < main_stack_size() ? main_stack_size() : size);
  } else {
    /* The main thread, without /proc. Nothing else is mapped near its stack. */
    *high = (uintptr_t)&attributes + STACK_SIZE;
    *low = (uintptr_t)&attributes - STACK_SIZE;
  }
}

static void flush_instructions(uint8_t *code, size_t size) {
#if defined(__aarch64__)
  /* The compiler's builtin for this needs its library. No cache line is shorter than 16 bytes. */
  for (size_t i = 0; i < size; i += 16) __asm__ volatile("dc cvau, %0" : : "r"(code + i) : "memory");
  __asm__ volatile("dsb ish" : : : "memory");
  for (size_t i = 0; i < size; i += 16) __asm__ volatile("ic ivau, %0" : : "r"(code + i) : "memory");
  __asm__ volatile("dsb ish\n\tisb" : : : "memory");
#else
  (void)code, (void)size;
#endif
}
#endif

static void thread_clock_close(ThreadClock clock) { (void)clock; }

static void sleep_for(int milliseconds) {
  struct timespec time = {milliseconds / 1000, milliseconds % 1000 * 1000000L};
  nanosleep(&time, NULL);
}

static bool start_thread(void *(*run)(void *), void *argument) {
  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, STACK_SIZE + STACK_SIZE / 32);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  bool has_started = pthread_create(&thread, &attributes, run, argument) == 0;
  pthread_attr_destroy(&attributes);
  return has_started;
}

static uintptr_t current_thread_id(void) { return (uintptr_t)pthread_self(); }

static unsigned processor_count(void) {
  long count = sysconf(_SC_NPROCESSORS_ONLN);
  return count > 0 ? (unsigned)count : 1;
}

static void *thread_local_get(ThreadLocal which) { return pthread_getspecific(thread_locals[which]); }
static void thread_local_set(ThreadLocal which, void *value) { pthread_setspecific(thread_locals[which], value); }

static size_t main_stack_size(void) {
  /* No JavaScript engine goes deeper, whatever the limit. */
  const size_t most = 8 * STACK_SIZE;
  struct rlimit limit;
  if (getrlimit(RLIMIT_STACK, &limit) != 0) return 0;
  return limit.rlim_cur < most ? (size_t)limit.rlim_cur : most;
}

static uint8_t *executable_copy(const uint8_t *code, size_t size) {
  uint8_t *copy = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
  if (copy == MAP_FAILED) return NULL;
  memcpy(copy, code, size);
  if (mprotect(copy, size, PROT_READ | PROT_EXEC) != 0) {
    munmap(copy, size);
    return NULL;
  }
  flush_instructions(copy, size);
  return copy;
}

static SystemError system_error_get(void) { return (SystemError){errno, 0}; }
static void system_error_set(SystemError error) { errno = error.number; }
static inline void give_last_error(void) {}
static inline void take_last_error(void) {}
