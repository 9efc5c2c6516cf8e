#ifndef FFIPKG_HELPER_H
#define FFIPKG_HELPER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "layout.h"
#include "node-api.h"
#include "system.h"

/* The generator defines HELPER_VERSION, and HELPER_NAME, by which the system's loader knows this version. */

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

#define MOST_STACK_WORDS 64
#define MOST_VALUES 8
/* No system maps memory below this, so such an address is a field or an element of a null pointer. */
#define NULL_PAGES 65536

/* Why a call has no result. */
enum { RETURNED, UNWOUND, JUMPED, JUMPED_TO_DEAD_BUFFER, OUT_OF_STACK, OUT_OF_STACK_IN_C, ON_FIBER };
/* What the runtime leaves in `status` once a callback has its result. */
enum { ANSWERED = -1 };

/* In `Frame.values`, beside the number of the word that gets the address. */
enum { VALUE_IS_TEXT = 0x100, VALUE_IS_ARRAY = 0x200 };

/*
 * The arguments and result of one call or callback. JavaScript sees a context's frame as an ArrayBuffer, and decides
 * which argument goes where. Either side is done with it before it lets the other run, so one serves nested calls too.
 */
typedef struct {
  void *target;
  uint32_t stack_words;
  int32_t status;
  uint64_t result_word, result_float;
  uint64_t words[8], floats[8], stack[MOST_STACK_WORDS];
  /* Of a callback, or of an asynchronous call. */
  uint32_t id;
  int32_t error_number;
  void *jump_buffer;
  int32_t jump_value;
  uint32_t returns_text;
  /* Where the strings and typed arrays go that are passed as JavaScript values. */
  uint32_t value_count, values[MOST_VALUES];
  /* Until this is set, the runtime may call C without the helper. */
  uint32_t needs_catch_point;
  /* The asynchronous call that made a callback, or 0. */
  uint32_t calling_job;
} Frame;

/* What a trampoline was called with, and what it returns. */
typedef struct {
  uint64_t words[8];
  uint64_t vectors[8][2];
  uint64_t *stack;
  const uint8_t *return_address;
  uint64_t result_word, result_float;
} Registers;

#define CHECK_OFFSET(Type, field, offset) _Static_assert(offsetof(Type, field) == (offset), #field)
CHECK_OFFSET(Frame, stack_words, FRAME_STACK_WORDS);
CHECK_OFFSET(Frame, result_word, FRAME_RESULT_WORD);
CHECK_OFFSET(Frame, result_float, FRAME_RESULT_FLOAT);
CHECK_OFFSET(Frame, words, FRAME_WORDS);
CHECK_OFFSET(Frame, floats, FRAME_FLOATS);
CHECK_OFFSET(Frame, stack, FRAME_STACK);
CHECK_OFFSET(Registers, vectors, REGISTERS_VECTORS);
CHECK_OFFSET(Registers, stack, REGISTERS_STACK);
CHECK_OFFSET(Registers, return_address, REGISTERS_RETURN_ADDRESS);
CHECK_OFFSET(Registers, result_word, REGISTERS_RESULT_WORD);
CHECK_OFFSET(Registers, result_float, REGISTERS_RESULT_FLOAT);

/* A stretch of the stack that is all C's or all JavaScript's. Each call, callback and landing begins one. */
typedef struct Level {
  /* The catch point of a call. NULL where JavaScript runs. */
  void *sp;
  struct Level *outer;
  /* What the jump buffers that were set here are stamped with, or 0 while there is none. */
  uint32_t stamp;
  /* Of a call: a status for when it returns, or SIGNAL_WAITS. */
  volatile uint32_t afterwards;
} Level;

enum { SIGNAL_WAITS = 0x100 };

/* JavaScript that runs inside `withSetjmp`. Its level has the stamp LANDING. */
typedef struct {
  Level level;
  void *buffer;
} Landing;

#define STAMP_TAG 0xd5c00000u
#define LANDING (STAMP_TAG | 1)

/* A thread from which the helper calls C. */
typedef struct {
  Level *volatile innermost;
  Frame *frame;
  /* The asynchronous call that it is making, or 0. */
  uint32_t job;
  /* Under FFIPKG_DEBUG: what to print of its call after a crash. */
  const char *note;
} Thread;

typedef struct Context Context;

/* What stands behind the address that C has for a JavaScript function. */
typedef struct {
  void (*entry)(void);
  /* NULL once its thread has ended. Other threads read it under `contexts_lock`. */
  Context *context;
  uintptr_t thread_id;
  /* Where records pass by value: the gateway's function of this signature, which takes the arguments apart. */
  void *thunk;
  uint32_t id;
  uint16_t stack_words;
  bool may_handle_signals;
} Trampoline;

typedef struct {
  Level level;
  const Trampoline *trampoline;
  Registers *registers;
  uint32_t job;
  bool is_from_another_thread;
  /* What happens in place of a return, once JavaScript is done. */
  bool unwinds;
  void *jump_buffer;
  int jump_value;
  uint64_t extra_arguments[4];
} Callback;

/* Something for the event loop, from another thread. Exactly one of the two functions is called. */
typedef struct Message {
  struct Message *next;
  void (*deliver)(Context *, struct Message *);
  /* Runs under `contexts_lock`, where no more JavaScript will. */
  void (*discard)(struct Message *);
} Message;

typedef struct {
  Message *first, *last;
} Queue;

/* A signal handler's call, kept for when JavaScript can run. */
typedef struct {
  volatile int state;
  const Trampoline *trampoline;
  Registers registers;
  uint64_t stack[MOST_STACK_WORDS];
  uint64_t information[16];
} Signal;

/* The helper's state for one JavaScript thread. */
struct Context {
  Thread thread;
  Level root;
  napi_env env;
  bool is_main, is_closed;
  napi_ref memory, on_callback;

  napi_channel channel;
  /* The JavaScript function that hears of completed calls. Valid while a message is delivered. */
  napi_value on_completion;
  Queue inbox;
  /* How many things keep the event loop running. */
  size_t holds;

  /* Under `pools_lock`. */
  size_t unfinished_jobs;
  Semaphore *all_finished;
  struct Pool *own_threads;
  struct Poller *pollers;

  struct TrampolineBlock *blocks;
  uintptr_t stack_low, stack_high, engine_stack_low;
  /* koffi's callback, which leaves koffi's stack and runs `on_callback`. */
  void (*relay)(void);
  Signal signal;
};

static uintptr_t main_thread_id;
static Lock contexts_lock = LOCK_INITIALIZER;

/* assembly.S */
INTERNAL void ffipkg_invoke(Frame *, Level *);
INTERNAL __attribute__((noreturn)) void ffipkg_unwind(Level *);
INTERNAL void ffipkg_callback_entry(void);

/* calls.c */
static inline void make_call(Thread *);
static __attribute__((noreturn)) void abandon_call(Thread *, int status);

/* callbacks.c */
static void run_callback(Context *, Callback *);
static void relay_callback(Callback *);
EXPORT void ffipkg_helper_forwarded(void **arguments);

/* context.c */
static void enqueue(Queue *, Message *);
static Message *dequeue(Queue *);
/* The caller holds `contexts_lock`. */
static void post(Context *, Message *);
static void hold_event_loop(Context *);
static void release_event_loop(Context *);

/* debug.c */
static void need_signal_stack(void);
static void await_callback(const Trampoline *, Semaphore *is_done);

/* jumps.c */
static void find_real_jumps(void);
static __attribute__((noreturn)) void resume_jump(void *buffer, int value);

/* poller.c */
static void end_pollers(Context *);

/* signals.c */
static void expect_signals(void);
static bool defer_if_signal(const Trampoline *, const Registers *, Context *on_this_thread);
static void run_waiting_signal(Context *);

/* threads.c */
static void end_jobs(Context *);

/* trampolines.c */
static void retire_trampolines(Context *);

#endif
