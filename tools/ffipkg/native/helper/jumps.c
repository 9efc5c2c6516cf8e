/*
 * A longjmp must not cross JavaScript's frames. With glibc, libraries are loaded so that they find these setjmp and
 * longjmp before the C library's. setjmp stamps the buffer with the level that it runs in. A jump within the innermost
 * call goes ahead. Any other ends that call, so that JavaScript unwinds, and is made again when the callback has ended.
 */
#include "helper.h"

#if defined(__GLIBC__)
/* The stamp lies in the padding after `__mask_was_saved`, which every form of the buffer has and glibc leaves alone. */
#define STAMP_AT (sizeof(__jmp_buf) + sizeof(int))
#define STAMP_TAG 0xd5c00000u
#define STAMP_NUMBER 0x003fffffu
/* For a buffer that was set on a thread of the library's own, and for one whose level has ended. */
#define OTHER_THREAD (STAMP_TAG | 0)
#define DEAD (STAMP_TAG | 1)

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
    if (stamp > DEAD && !level_stamped(level, stamp)) level->stamp = stamp;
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
  write_stamp(buffer, call ? stamp_of(call) : thread ? 0 : OTHER_THREAD);
  return real_setjmp;
}

/* Whether the buffer was set in a level that is still there, with only the helper's callbacks in between. */
static bool can_reach(const Thread *thread, uint32_t stamp) {
  const Level *level = thread->innermost, *root = &((const Context *)thread)->root;
  for (; level->outer; level = level->outer) {
    if (level->sp && level->outer->sp) return false;
    if (level->outer->stamp == stamp) return true;
  }
  /* What is left is the root, or a callback from a thread of the library's own. */
  return stamp == OTHER_THREAD && !level->sp && level != root;
}

static __attribute__((noreturn)) void jump(Jump real, void *buffer, int value) {
  Thread *thread = thread_local_get(THREAD_STATE);
  Level *call = thread ? thread->innermost : NULL;
  uint32_t stamp;
  memcpy(&stamp, (char *)buffer + STAMP_AT, sizeof stamp);
  if (!call || !call->sp || (stamp & ~STAMP_NUMBER) != STAMP_TAG || stamp == call->stamp) {
    real(buffer, value);
    __builtin_unreachable();
  }
  bool is_alive = !thread->job && can_reach(thread, stamp);
  /* Unless `withSetjmp` waits for it in this very callback. */
  if (is_alive && call->outer->stamp != stamp) {
    ((Callback *)call->outer)->jump_buffer = buffer;
    ((Callback *)call->outer)->jump_value = value;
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

/* Takes a buffer, and 1 to have a jump to it end up in the JavaScript that is running, or 0 to undo that. Gives 1. */
static napi_value js_stamp_buffer(napi_env env, napi_info info) {
  Arguments arguments = arguments_of(env, info);
  write_stamp(address_from(arguments.numbers[0]), arguments.numbers[1] ? stamp_of(arguments.context->thread.innermost) : DEAD);
  return number_value(env, 1);
}
#else
static void find_real_jumps(void) {}

static void resume_jump(void *buffer, int value) {
  (void)buffer, (void)value;
  abort();
}

static napi_value js_stamp_buffer(napi_env env, napi_info info) {
  (void)info;
  return number_value(env, 0);
}
#endif
