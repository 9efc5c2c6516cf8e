/*
 * A longjmp must not cross JavaScript's frames. With glibc, libraries are loaded so that they find these setjmp and
 * longjmp before the C library's. setjmp stamps the buffer with the level that it runs in. A jump within the innermost
 * call goes ahead. Any other ends that call, so that JavaScript unwinds, and is made again when the callback has ended.
 */
#include "helper.h"

#if defined(__GLIBC__)
/* The stamp lies in the padding after `__mask_was_saved`, which every form of the buffer has and glibc leaves alone. */
#define STAMP_AT (sizeof(__jmp_buf) + sizeof(int))
#define STAMP_NUMBER 0x003fffffu
/* For a buffer that was set on a thread of the library's own. */
#define OTHER_THREAD (STAMP_TAG | 0)
/* For one that was set in a call that did not go through the helper. No later call can reach it. */
#define UNSEEN_CALL (STAMP_TAG | 2)

typedef void (*Jump)(void *buffer, int value);

static void *real_setjmp;
static Jump real_longjmp, real_checked_longjmp;

static void find_real_jumps(void) {
  real_setjmp = system_symbol("__sigsetjmp");
  *(void **)&real_longjmp = system_symbol("siglongjmp");
  *(void **)&real_checked_longjmp = system_symbol("__longjmp_chk");
}

static Level *level_stamped(Level *level, uint32_t stamp) {
  while (level && level->stamp != stamp) level = level->outer;
  return level;
}

static uint32_t stamp_of(Level *level) {
  static uint32_t count;
  while (!level->stamp) {
    uint32_t stamp = STAMP_TAG | (__atomic_add_fetch(&count, 1, __ATOMIC_RELAXED) & STAMP_NUMBER);
    if (stamp > UNSEEN_CALL && !level_stamped(level, stamp)) level->stamp = stamp;
  }
  return level->stamp;
}

static void write_stamp(void *buffer, uint32_t stamp) { memcpy((char *)buffer + STAMP_AT, &stamp, sizeof stamp); }

/* The call that this code runs in. A coroutine has a stack of its own, which outlasts the call that resumed it. */
static Level *current_call(const Thread *thread) {
  Level *level = thread ? thread->innermost : NULL;
  return level && level->sp && (uintptr_t)level->sp - (uintptr_t)&level < STACK_SIZE ? level : NULL;
}

INTERNAL __attribute__((used)) void *ffipkg_on_setjmp(void *buffer) {
  const Thread *thread = thread_local_get(THREAD_STATE);
  Level *call = current_call(thread);
  uint32_t stamp = call ? stamp_of(call) : thread ? 0 : OTHER_THREAD;
  if (!call && thread && !thread->job && is_on_own_stack((const Context *)thread, &thread)) {
    stamp = UNSEEN_CALL;
    thread->frame->needs_catch_point = true;
  }
  write_stamp(buffer, stamp);
  return real_setjmp;
}

/*
 * Whether the buffer was set in a level that is still there. `first` gets the innermost callback on the way to it.
 * Calls and callbacks take turns, unless one of them went through koffi alone, which no jump can get past.
 */
static bool can_reach(const Thread *thread, const void *buffer, uint32_t stamp, Callback **first) {
  const Level *root = thread->job ? NULL : &((const Context *)thread)->root;
  bool is_after_callback = false;
  for (Level *level = thread->innermost->outer; level && level != root; level = level->outer) {
    if ((level->sp != NULL) != is_after_callback) return false;
    is_after_callback = !level->sp && level->stamp != LANDING;
    if (is_after_callback) {
      if (!*first) *first = (Callback *)level;
      if (!level->outer) return stamp == OTHER_THREAD;
    } else if (level->stamp == stamp && (level->sp || ((Landing *)level)->buffer == buffer)) return true;
  }
  return false;
}

/* setjmp always stores a stack pointer, so a buffer that is all zeros was never set. Nor was one behind a null pointer. */
static bool was_set(const void *buffer) {
  static const __jmp_buf zeros;
  return (uintptr_t)buffer >= NULL_PAGES && memcmp(buffer, zeros, sizeof zeros) != 0;
}

static __attribute__((noreturn)) void jump(Jump real, void *buffer, int value) {
  Thread *thread = thread_local_get(THREAD_STATE);
  Level *call = thread ? thread->innermost : NULL;
  uint32_t stamp = 0;
  if ((uintptr_t)buffer >= NULL_PAGES) memcpy(&stamp, (char *)buffer + STAMP_AT, sizeof stamp);
  bool is_in_call = call && call->sp, is_stamped = (stamp & ~STAMP_NUMBER) == STAMP_TAG;
  if (is_in_call && !is_stamped && !was_set(buffer)) abandon_call(thread, JUMPED_TO_DEAD_BUFFER);
  if (!is_in_call || !is_stamped || stamp == call->stamp) {
    real(buffer, value);
    __builtin_unreachable();
  }
  Callback *callback = NULL;
  bool is_alive = can_reach(thread, buffer, stamp, &callback);
  if (is_alive && callback) {
    callback->jump_buffer = buffer;
    callback->jump_value = value;
  }
  thread->frame->jump_buffer = buffer;
  thread->frame->jump_value = value ? value : 1;
  abandon_call(thread, is_alive ? JUMPED : JUMPED_TO_DEAD_BUFFER);
}

static void resume_jump(void *buffer, int value) { jump(real_longjmp, buffer, value); }

/* Their names are given as labels, since the C library's headers may rename them. */
EXPORT void plain_jump(void *buffer, int value) __asm__("longjmp");
EXPORT void bare_jump(void *buffer, int value) __asm__("_longjmp");
EXPORT void signal_jump(void *buffer, int value) __asm__("siglongjmp");
EXPORT void checked_jump(void *buffer, int value) __asm__("__longjmp_chk");
void plain_jump(void *buffer, int value) { jump(real_longjmp, buffer, value); }
void bare_jump(void *buffer, int value) { jump(real_longjmp, buffer, value); }
void signal_jump(void *buffer, int value) { jump(real_longjmp, buffer, value); }
void checked_jump(void *buffer, int value) { jump(real_checked_longjmp, buffer, value); }

/* Takes a buffer. Until `js_end_landing`, a jump to it ends in the JavaScript that is running. Gives 1 if it can. */
static napi_value js_begin_landing(napi_env env, napi_info info) {
  Arguments arguments = arguments_of(env, info);
  Thread *thread = &arguments.context->thread;
  Landing *landing = malloc(sizeof *landing);
  if (!landing) return throw_error(env, "there is no memory left for withSetjmp()");
  *landing = (Landing){{NULL, thread->innermost, LANDING, 0}, address_from(arguments.numbers[0])};
  write_stamp(landing->buffer, LANDING);
  thread->frame->needs_catch_point = true;
  thread->innermost = &landing->level;
  return number_value(env, 1);
}
#else
static void find_real_jumps(void) {}

static void resume_jump(void *buffer, int value) {
  (void)buffer, (void)value;
  abort();
}

static napi_value js_begin_landing(napi_env env, napi_info info) {
  (void)info;
  return number_value(env, 0);
}
#endif

/* It leaves the buffer alone, which C may have freed by now. */
static napi_value js_end_landing(napi_env env, napi_info info) {
  Thread *thread = &arguments_of(env, info).context->thread;
  Level *landing = thread->innermost;
  thread->innermost = landing->outer;
  free(landing);
  return NULL;
}
