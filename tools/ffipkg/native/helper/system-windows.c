#include "helper.h"

#undef _WIN32_WINNT
#define _WIN32_WINNT 0x0602
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#define NOT_ON_WINDOWS(function) \
  static napi_value function(napi_env env, napi_info info) { \
    (void)info; \
    return throw_error(env, "this is not available on Windows"); \
  }

static DWORD thread_locals[THREAD_LOCALS];
/* Windows has two C libraries, each with an errno, and a library may be built for either. */
static int *(*errno_locators[2])(void);

static void *export_of(HMODULE module, const char *name) { return module ? (void *)GetProcAddress(module, name) : NULL; }

static bool system_start(void) {
  HMODULE self;
  DWORD flags = GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS;
  if (!GetModuleHandleExA(flags, (const char *)thread_locals, &self)) return false;
  for (int i = 0; i < THREAD_LOCALS; i++) {
    if ((thread_locals[i] = TlsAlloc()) == TLS_OUT_OF_INDEXES) return false;
  }
  *(void **)&errno_locators[0] = export_of(LoadLibraryA("msvcrt.dll"), "_errno");
  *(void **)&errno_locators[1] = export_of(LoadLibraryA("ucrtbase.dll"), "_errno");
  return errno_locators[0] && errno_locators[1];
}

static void *system_symbol(const char *name) {
  void *symbol = export_of(GetModuleHandleA(NULL), name);
  return symbol ? symbol : export_of(GetModuleHandleA("libnode.dll"), name);
}

/* Only glibc's longjmp needs the process to have one copy. */
static void *system_symbol_of_first_copy(const char *name) {
  (void)name;
  return NULL;
}

static void lock(Lock *mutex) { AcquireSRWLockExclusive((SRWLOCK *)mutex); }
static void unlock(Lock *mutex) { ReleaseSRWLockExclusive((SRWLOCK *)mutex); }
static void create_semaphore(Semaphore *semaphore) { *semaphore = CreateSemaphoreA(NULL, 0, MAXLONG, NULL); }
static void destroy_semaphore(Semaphore *semaphore) { CloseHandle(*semaphore); }
static void post_semaphore(Semaphore *semaphore) { ReleaseSemaphore(*semaphore, 1, NULL); }

static bool await_semaphore(Semaphore *semaphore, int milliseconds) {
  return WaitForSingleObject(*semaphore, milliseconds == FOR_EVER ? INFINITE : (DWORD)milliseconds) == WAIT_OBJECT_0;
}

static void sleep_for(int milliseconds) { Sleep((DWORD)milliseconds); }

static bool start_thread(void *(*run)(void *), void *argument) {
  LPTHREAD_START_ROUTINE routine = (LPTHREAD_START_ROUTINE)(void (*)(void))run;
  HANDLE thread = CreateThread(NULL, STACK_SIZE + STACK_SIZE / 32, routine, argument, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
  return thread && CloseHandle(thread);
}

static uintptr_t current_thread_id(void) { return GetCurrentThreadId(); }
static unsigned processor_count(void) { return GetActiveProcessorCount(ALL_PROCESSOR_GROUPS); }

static void *thread_local_get(ThreadLocal which) {
  DWORD last_error = GetLastError();
  void *value = TlsGetValue(thread_locals[which]);
  SetLastError(last_error);
  return value;
}

static void thread_local_set(ThreadLocal which, void *value) { TlsSetValue(thread_locals[which], value); }

static ThreadClock thread_clock_open(void) { return OpenThread(THREAD_QUERY_LIMITED_INFORMATION, FALSE, GetCurrentThreadId()); }
static void thread_clock_close(ThreadClock clock) { CloseHandle(clock); }

static uint64_t microseconds(FILETIME time) { return ((uint64_t)time.dwHighDateTime << 32 | time.dwLowDateTime) / 10; }

static uint64_t thread_clock_read(ThreadClock clock) {
  FILETIME created, ended, kernel, user;
  return GetThreadTimes(clock, &created, &ended, &kernel, &user) ? microseconds(kernel) + microseconds(user) : 0;
}

static void own_stack_bounds(uintptr_t *low, uintptr_t *high) { GetCurrentThreadStackLimits(low, high); }

static size_t main_stack_size(void) {
  uintptr_t low, high;
  own_stack_bounds(&low, &high);
  return high - low;
}

static uint8_t *executable_copy(const uint8_t *code, size_t size) {
  DWORD before;
  uint8_t *copy = VirtualAlloc(NULL, size, MEM_COMMIT | MEM_RESERVE, PAGE_READWRITE);
  if (!copy) return NULL;
  memcpy(copy, code, size);
  if (VirtualProtect(copy, size, PAGE_EXECUTE_READ, &before)) return copy;
  VirtualFree(copy, 0, MEM_RELEASE);
  return NULL;
}

/* Both get the same errno, so the one that differs from it has been set. */
static SystemError system_error_get(void) {
  DWORD last_error = GetLastError();
  int given = (int)(intptr_t)TlsGetValue(thread_locals[GIVEN_ERRNO]);
  int first = *errno_locators[0]();
  SystemError error = {first != given ? first : *errno_locators[1](), last_error};
  SetLastError(last_error);
  return error;
}

static void system_error_set(SystemError error) {
  TlsSetValue(thread_locals[GIVEN_ERRNO], (void *)(intptr_t)error.number);
  *errno_locators[0]() = *errno_locators[1]() = error.number;
  SetLastError(error.last_error);
}

/* koffi puts the last error aside in this unused field of the thread's block. Sharing it keeps the two in step. */
static inline uintptr_t *kept_last_error(void) {
  uintptr_t *block;
  __asm__("movq %%gs:0x30, %0" : "=r"(block));
  return block + 7;
}

static inline void give_last_error(void) { SetLastError((DWORD)*kept_last_error()); }
static inline void take_last_error(void) { *kept_last_error() = GetLastError(); }
