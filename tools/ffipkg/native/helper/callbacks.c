/* Calls from C into JavaScript. */
#include "helper.h"

/* The JavaScript engine allows itself about 1 MiB of the stack. C that has taken this much of it is to blame. */
#define DEEP_IN_C (STACK_SIZE / 32)
/* The engine has a margin for this much, so it can be left to say itself whether there is room. */
#define HARMLESS_IN_C (16 * 1024)

static bool is_on_own_stack(const Context *context, const void *address) {
  return (uintptr_t)address >= context->stack_low && (uintptr_t)address < context->stack_high;
}

static void call_runtime(Context *context) {
  napi_env env = context->env;
  napi_scope scope;
  napi_value function, result;
  if (napi.open_handle_scope(env, &scope) != NAPI_OK) return;
  napi.get_reference_value(env, context->on_callback, &function);
  /* The runtime catches what the program throws. What is left is a full stack, or a thread that is ending. */
  if (napi.call_function(env, function, function, 0, NULL, &result) != NAPI_OK) {
    napi.get_and_clear_last_exception(env, &result);
  }
  napi.close_handle_scope(env, scope);
}

static void run_callback(Context *context, Callback *callback) {
  Frame *frame = context->thread.frame;
  Registers *registers = callback->registers;
  Level *interrupted = context->thread.innermost;
  memcpy(frame->words, registers->words + 8 - WORD_REGISTERS, 8 * WORD_REGISTERS);
  for (int i = 0; i < 8; i++) frame->floats[i] = registers->vectors[i][0];
  for (int i = 0; i < callback->trampoline->stack_words; i++) frame->stack[i] = registers->stack[i];
  frame->id = callback->trampoline->id;
  frame->calling_job = callback->job;

  uintptr_t used_by_c = interrupted->sp ? (uintptr_t)interrupted->sp - (uintptr_t)&frame : 0;
  context->thread.innermost = &callback->level;
  if (!is_on_own_stack(context, &frame)) {
    context->relay();
  } else if (used_by_c < HARMLESS_IN_C || (uintptr_t)&frame > context->engine_stack_low) {
    take_last_error();
    call_runtime(context);
    give_last_error();
  }
  context->thread.innermost = interrupted;

  if (frame->status == ANSWERED) {
    registers->result_word = frame->result_word;
    registers->result_float = frame->result_float;
  } else if (interrupted->sp) {
    uint32_t status = used_by_c > DEEP_IN_C ? OUT_OF_STACK_IN_C : OUT_OF_STACK;
    if (is_on_own_stack(context, interrupted->sp) && !is_on_own_stack(context, &frame)) status = ON_FIBER;
    interrupted->afterwards = (interrupted->afterwards & SIGNAL_WAITS) | status;
  }
  frame->status = RETURNED;
}

typedef struct {
  Message message;
  Callback *callback;
  Semaphore is_done;
} Relayed;

static void release_relayed(Message *message) { post_semaphore(&((Relayed *)message)->is_done); }

static void deliver_relayed(Context *context, Message *message) {
  run_callback(context, ((Relayed *)message)->callback);
  release_relayed(message);
}

/* Waits until the event loop has run it. */
static void relay_callback(Callback *callback) {
  SystemError error = system_error_get();
  Relayed relayed = {.message = {NULL, deliver_relayed, release_relayed}, .callback = callback};
  callback->is_from_another_thread = true;
  create_semaphore(&relayed.is_done);
  lock(&contexts_lock);
  post(callback->trampoline->context, &relayed.message);
  unlock(&contexts_lock);
  await_callback(callback->trampoline, &relayed.is_done);
  destroy_semaphore(&relayed.is_done);
  system_error_set(error);
}

static void answer(const Trampoline *trampoline, Registers *registers) {
  bool is_own_thread = __atomic_load_n(&trampoline->thread_id, __ATOMIC_RELAXED) == current_thread_id();
  Context *context = is_own_thread ? trampoline->context : NULL;
  registers->result_word = registers->result_float = 0;
  bool is_usual = context && context->thread.innermost->sp && !trampoline->may_handle_signals;
  if (!is_usual && defer_if_signal(trampoline, registers, context)) return;

  Thread *thread = context ? &context->thread : thread_local_get(THREAD_STATE);
  Callback callback = {.trampoline = trampoline, .registers = registers};
  if (thread) {
    callback.level.outer = thread->innermost;
    callback.job = thread->job;
  }
  if (context && UNLIKELY(context->signal.state)) run_waiting_signal(context);
  if (context) run_callback(context, &callback);
  else relay_callback(&callback);

  if (UNLIKELY(callback.jump_buffer)) resume_jump(callback.jump_buffer, callback.jump_value);
  if (UNLIKELY(callback.unwinds)) {
    if (thread && thread->innermost && thread->innermost->sp) abandon_call(thread, UNWOUND);
    /* A thread of the library's own has no call to go back to, and C must not go on. */
    while (!context) sleep_for(1000000);
  }
}

INTERNAL __attribute__((used)) void *ffipkg_on_callback(Trampoline *trampoline, Registers *registers) {
  if (trampoline->thunk) {
    thread_local_set(FORWARDED_TRAMPOLINE, trampoline);
    return trampoline->thunk;
  }
  answer(trampoline, registers);
  return NULL;
}

/* A thunk calls this straight after the trampoline that led to it. JavaScript gets the one address. */
EXPORT void ffipkg_helper_forwarded(void **arguments) {
  Registers registers = {.stack = NULL};
  registers.words[8 - WORD_REGISTERS] = (uintptr_t)arguments;
  answer(thread_local_get(FORWARDED_TRAMPOLINE), &registers);
}

/* The callback in which JavaScript is running, if that is what it is doing. */
static Callback *current_callback(Context *context) {
  Level *level = context->thread.innermost;
  while (level->stamp == LANDING) level = level->outer;
  return level == &context->root || level->sp ? NULL : (Callback *)level;
}

/* The number of the asynchronous call that made it; 0 for this thread; -1 for any other thread. */
static napi_value js_origin_of_callback(napi_env env, napi_info info) {
  Callback *callback = current_callback(arguments_of(env, info).context);
  if (!callback || !callback->is_from_another_thread) return number_value(env, 0);
  return number_value(env, callback->job ? (double)callback->job : -1);
}

/* Gives 1 if a longjmp will be resumed when this callback has ended. */
static napi_value js_is_jumping(napi_env env, napi_info info) {
  Callback *callback = current_callback(arguments_of(env, info).context);
  return number_value(env, callback && callback->jump_buffer);
}

/* Gives 1 if there is a call to unwind to. */
static napi_value js_unwind_after_callback(napi_env env, napi_info info) {
  Callback *callback = current_callback(arguments_of(env, info).context);
  if (callback) callback->unwinds = true;
  return number_value(env, callback && callback->level.outer && callback->level.outer->sp);
}

/* What `va_start` would give, as a function receives it. Takes how many words, floats and stack words are declared. */
static napi_value js_extra_arguments(napi_env env, napi_info info) {
  Arguments arguments = arguments_of(env, info);
  Callback *callback = current_callback(arguments.context);
  Registers *registers = callback->registers;
  int words = (int)arguments.numbers[0], floats = (int)arguments.numbers[1];
  uint64_t *stack = registers->stack + (int)arguments.numbers[2];
#if defined(_WIN32)
  (void)floats;
  return address_value(env, stack - WORD_REGISTERS + words);
#elif defined(__x86_64__)
  struct {
    int32_t word_offset, float_offset;
    void *stack, *registers;
  } list = {8 * words, 8 * WORD_REGISTERS + 16 * floats, stack, registers->words + 8 - WORD_REGISTERS};
  return address_value(env, memcpy(callback->extra_arguments, &list, sizeof list));
#elif defined(__APPLE__)
  (void)words, (void)floats;
  return address_value(env, stack);
#else
  struct {
    void *stack, *words_end, *vectors_end;
    int32_t word_offset, float_offset;
  } list = {stack, registers->words + 8, registers->vectors + 8, 8 * (words - 8), 16 * (floats - 8)};
  return address_value(env, memcpy(callback->extra_arguments, &list, sizeof list));
#endif
}

static napi_value js_prepare_direct_calls(napi_env env, napi_info info) {
  Context *context = arguments_of(env, info).context;
  own_stack_bounds(&context->stack_low, &context->stack_high);
  return NULL;
}

/* Takes the relay, and the depth beyond which entering the engine is fatal and no mere error, or 0. */
static napi_value js_prepare_callbacks(napi_env env, napi_info info) {
  Arguments arguments = arguments_of(env, info);
  Context *context = arguments.context;
  *(void **)&context->relay = address_from(arguments.numbers[0]);
  context->thread.frame->needs_catch_point = true;
  own_stack_bounds(&context->stack_low, &context->stack_high);
  if (arguments.numbers[1]) context->engine_stack_low = context->stack_high - (uintptr_t)arguments.numbers[1];
  expect_signals();
  return NULL;
}
