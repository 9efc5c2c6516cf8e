/* What the helper needs of an operating system. */
#ifndef FFIPKG_SYSTEM_H
#define FFIPKG_SYSTEM_H

#if defined(_WIN32)
#define EXPORT __declspec(dllexport)
#define INTERNAL
typedef void *Lock;
#define LOCK_INITIALIZER NULL
typedef void *Semaphore;
typedef void *ThreadClock;
#else
#include <pthread.h>
#ifndef EXPORT_VISIBILITY
#define EXPORT_VISIBILITY "default"
#endif
#define EXPORT __attribute__((visibility(EXPORT_VISIBILITY)))
#define INTERNAL __attribute__((visibility("hidden")))
typedef pthread_mutex_t Lock;
#define LOCK_INITIALIZER PTHREAD_MUTEX_INITIALIZER
#if defined(__APPLE__)
#include <dispatch/dispatch.h>
typedef dispatch_semaphore_t Semaphore;
typedef unsigned ThreadClock;
#else
#include <semaphore.h>
typedef sem_t Semaphore;
typedef clockid_t ThreadClock;
#endif
#endif

/* What C libraries expect of a thread. */
#define STACK_SIZE ((size_t)8 << 20)
#define FOR_EVER (-1)

typedef enum { THREAD_STATE, FORWARDED_TRAMPOLINE, GIVEN_ERRNO, THREAD_LOCALS } ThreadLocal;

/* errno, and on Windows the last error. */
typedef struct {
  int32_t number;
  uint32_t last_error;
} SystemError;

/* Once for the process. It keeps the helper loaded for good, since threads and trampolines outlast a worker. */
static bool system_start(void);
static void *system_symbol(const char *name);
/* The function of that name in the first copy of this version of the helper that the process loaded. */
static void *system_symbol_of_first_copy(const char *name);

static void lock(Lock *);
static void unlock(Lock *);
static void create_semaphore(Semaphore *);
static void destroy_semaphore(Semaphore *);
/* A signal handler may call this. */
static void post_semaphore(Semaphore *);
/* Returns false if the time ran out. */
static bool await_semaphore(Semaphore *, int milliseconds);
static void sleep_for(int milliseconds);

static bool start_thread(void *(*run)(void *), void *argument);
static uintptr_t current_thread_id(void);
static unsigned processor_count(void);
static void *thread_local_get(ThreadLocal);
static void thread_local_set(ThreadLocal, void *);
static ThreadClock thread_clock_open(void);
static void thread_clock_close(ThreadClock);
/* The processor time that a thread has used, in microseconds. */
static uint64_t thread_clock_read(ThreadClock);

/* Only the main thread may ask. */
static size_t main_stack_size(void);
static void own_stack_bounds(uintptr_t *low, uintptr_t *high);

/* A copy of the code that can be run, or NULL where the system forbids that. */
static uint8_t *executable_copy(const uint8_t *code, size_t size);

static SystemError system_error_get(void);
static void system_error_set(SystemError);
/* Node's own work overwrites Windows's last error, so it is put aside while JavaScript runs. */
static inline void give_last_error(void);
static inline void take_last_error(void);

#endif
