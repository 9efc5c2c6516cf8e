/*
 * A thread that waits for file descriptors, and tells the event loop when one is ready. It then rests until it is
 * started again. The host's own loop would not do: Bun and Deno lend none, and libuv refuses a regular file or a
 * second watcher, and may abort when a watched descriptor is closed.
 */
#include "helper.h"

static napi_value js_hold_event_loop(napi_env env, napi_info info) {
  Arguments arguments = arguments_of(env, info);
  (arguments.numbers[0] ? hold_event_loop : release_event_loop)(arguments.context);
  return NULL;
}

#if defined(_WIN32)
NOT_ON_WINDOWS(js_identify_file)
NOT_ON_WINDOWS(js_open_poller)
NOT_ON_WINDOWS(js_poll_now)
NOT_ON_WINDOWS(js_start_poller)
NOT_ON_WINDOWS(js_stop_poller)
static void end_pollers(Context *context) { (void)context; }
#else
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/stat.h>
#if defined(__linux__)
#include <sys/syscall.h>
#endif

typedef struct Poller {
  Message message;
  struct Poller *next;
  Context *context;
  napi_ref on_wake;
  int milliseconds;
  /* A byte in this pipe ends the wait. */
  int interrupt[2];
  Semaphore started, ended;
  /* Under `contexts_lock`. */
  bool is_posted;
  /* The thread holds this while it waits. It guards the rest. */
  Lock waiting;
  bool is_started, is_closed;
  /* The pipe comes first. */
  struct pollfd *list;
  size_t count;
} Poller;

static int poll_through_signals(struct pollfd *list, size_t count, int milliseconds) {
  int ready;
  while ((ready = poll(list, (nfds_t)count, milliseconds)) < 0 && errno == EINTR) continue;
  return ready;
}

static void *run_poller(void *data) {
  Poller *poller = data;
  for (bool is_closed = false; !is_closed;) {
    await_semaphore(&poller->started, FOR_EVER);
    lock(&poller->waiting);
    bool has_news = poller->is_started;
    if (has_news) {
      int ready = poll_through_signals(poller->list, poller->count, poller->milliseconds);
      has_news = !(ready == 1 && poller->list[0].revents);
    }
    poller->is_started = false;
    is_closed = poller->is_closed;
    unlock(&poller->waiting);

    lock(&contexts_lock);
    if (has_news && !poller->is_posted) {
      poller->is_posted = true;
      post(poller->context, &poller->message);
    }
    unlock(&contexts_lock);
  }
  post_semaphore(&poller->ended);
  return NULL;
}

static void deliver_wake(Context *context, Message *message) {
  Poller *poller = (Poller *)message;
  napi_value on_wake;
  lock(&contexts_lock);
  poller->is_posted = false;
  unlock(&contexts_lock);
  if (napi.get_reference_value(context->env, poller->on_wake, &on_wake) != NAPI_OK) return;
  napi.call_function(context->env, on_wake, on_wake, 0, NULL, &(napi_value){NULL});
}

static void discard_wake(Message *message) { (void)message; }

/* Takes the lock from the thread. */
static void interrupt_poller(Poller *poller) {
  if (pthread_mutex_trylock(&poller->waiting) != 0) {
    char byte = 0;
    bool has_written = write(poller->interrupt[1], &byte, 1) == 1;
    lock(&poller->waiting);
    while (has_written && read(poller->interrupt[0], &byte, 1) < 0 && errno == EINTR) continue;
  }
  poller->is_started = false;
}

static void free_poller(Poller *poller) {
  napi.delete_reference(poller->context->env, poller->on_wake);
  close(poller->interrupt[0]);
  close(poller->interrupt[1]);
  destroy_semaphore(&poller->started);
  destroy_semaphore(&poller->ended);
  free(poller->list);
  free(poller);
}

/* Takes the function to call, and how many milliseconds a wait may last. */
static napi_value js_open_poller(napi_env env, napi_info info) {
  Arguments arguments = arguments_of(env, info);
  Context *context = arguments.context;
  Poller *poller = malloc(sizeof *poller);
  if (!poller) return throw_error(env, "there is no memory left to watch a descriptor");
  *poller = (Poller){.message = {NULL, deliver_wake, discard_wake},
                     .next = context->pollers,
                     .context = context,
                     .milliseconds = (int)arguments.numbers[1],
                     .waiting = LOCK_INITIALIZER};
  if (pipe(poller->interrupt) != 0) {
    free(poller);
    return throw_error(env, "watching takes two more file descriptors, and the process has too many open");
  }
  for (int end = 0; end < 2; end++) fcntl(poller->interrupt[end], F_SETFD, FD_CLOEXEC);
  create_semaphore(&poller->started);
  create_semaphore(&poller->ended);
  napi.create_reference(env, arguments.values[0], 1, &poller->on_wake);

  /* The new thread must not take a signal that the program waits for elsewhere, as on a signalfd. */
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  bool has_started = start_thread(run_poller, poller);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  if (has_started) return address_value(env, context->pollers = poller);
  free_poller(poller);
  return throw_error(env, "the system refuses to start a thread");
}

/* JavaScript writes an array of `struct pollfd` as an Int32Array. */
static struct pollfd *poll_list(napi_env env, napi_value array, size_t *count) {
  void *list = NULL;
  size_t words = 0;
  napi.get_typedarray_info(env, array, NULL, &words, &list, NULL, NULL);
  *count = words * sizeof(int32_t) / sizeof(struct pollfd);
  return list;
}

/* Takes the poller, and what it is to wait for. */
static napi_value js_start_poller(napi_env env, napi_info info) {
  Arguments arguments = arguments_of(env, info);
  Poller *poller = address_from(arguments.numbers[0]);
  size_t count;
  const struct pollfd *wanted = poll_list(env, arguments.values[1], &count);
  interrupt_poller(poller);
  struct pollfd *list = realloc(poller->list, (count + 1) * sizeof *list);
  if (list) {
    list[0] = (struct pollfd){poller->interrupt[0], POLLIN, 0};
    memcpy(list + 1, wanted, count * sizeof *list);
    poller->list = list;
    poller->count = count + 1;
    poller->is_started = true;
  }
  unlock(&poller->waiting);
  if (!list) return throw_error(env, "there is no memory left to watch a descriptor");
  post_semaphore(&poller->started);
  return NULL;
}

static napi_value js_stop_poller(napi_env env, napi_info info) {
  Poller *poller = address_from(arguments_of(env, info).numbers[0]);
  interrupt_poller(poller);
  unlock(&poller->waiting);
  return NULL;
}

/* Fills in the list's `revents`, and gives the number of those that have any. */
static napi_value js_poll_now(napi_env env, napi_info info) {
  size_t count;
  struct pollfd *list = poll_list(env, arguments_of(env, info).values[0], &count);
  int ready = poll_through_signals(list, count, 0);
  return ready < 0 ? throw_error(env, "the system refuses to poll so many descriptors") : number_value(env, ready);
}

/* A hash of the device and the inode of a descriptor's file, or -1 if it is not open. */
static napi_value js_identify_file(napi_env env, napi_info info) {
  int descriptor = (int)arguments_of(env, info).numbers[0];
  struct stat file;
#if defined(__linux__)
  /* glibc exports no fstat before 2.33. */
  if (syscall(SYS_fstat, descriptor, &file) != 0) return number_value(env, -1);
#else
  if (fstat(descriptor, &file) != 0) return number_value(env, -1);
#endif
  uint64_t hash = (uint64_t)file.st_ino + (uint64_t)file.st_dev * UINT64_C(0x9e3779b97f4a7c15);
  return number_value(env, (double)(hash % (UINT64_C(1) << 53)));
}

/* The inbox is closed already, so it holds no poller's message. */
static void end_pollers(Context *context) {
  for (Poller *poller; (poller = context->pollers);) {
    context->pollers = poller->next;
    interrupt_poller(poller);
    poller->is_closed = true;
    unlock(&poller->waiting);
    post_semaphore(&poller->started);
    await_semaphore(&poller->ended, FOR_EVER);
    free_poller(poller);
  }
}
#endif
