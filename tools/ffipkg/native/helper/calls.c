/* Calls from JavaScript into C. */
#include "helper.h"

/* Strings that fit in this are copied to the stack. */
#define TEXT_ROOM 1024
#define LONGEST_CHARACTER 4

static __attribute__((noinline)) void finish_call(Thread *thread, uint32_t afterwards) {
  if (afterwards & SIGNAL_WAITS) {
    Frame result = *thread->frame;
    run_waiting_signal((Context *)thread);
    *thread->frame = result;
  }
  if (thread->frame->status == RETURNED) thread->frame->status = (int32_t)(afterwards & ~(uint32_t)SIGNAL_WAITS);
}

static inline void make_call(Thread *thread) {
  /* ffipkg_invoke sets the real catch point. A signal that comes before then must already see a call. */
  Level level = {&level, thread->innermost, 0, 0};
  __atomic_signal_fence(__ATOMIC_SEQ_CST);
  thread->innermost = &level;
  ffipkg_invoke(thread->frame, &level);
  thread->innermost = level.outer;
  if (UNLIKELY(level.afterwards)) finish_call(thread, level.afterwards);
}

static void abandon_call(Thread *thread, int status) {
  thread->frame->status = status;
  thread->frame->result_word = 0;
  ffipkg_unwind(thread->innermost);
}

/* For the FFI of Bun or Deno, and for koffi where the thread's own stack is too small. */
EXPORT void ffipkg_helper_enter(Context *context) {
  give_last_error();
  make_call(&context->thread);
  take_last_error();
}

static void pass_address(Frame *frame, uint32_t value, const void *address) {
  memcpy((char *)frame + 8 * (value & 0xff), &address, sizeof address);
}

/* For koffi, which has turned the values into addresses. */
static uint64_t enter_with(Context *context, void *const *addresses) {
  Frame *frame = context->thread.frame;
  for (uint32_t i = 0; i < frame->value_count; i++) {
    if (frame->values[i]) pass_address(frame, frame->values[i], addresses[i]);
  }
  bool returns_text = frame->returns_text;
  make_call(&context->thread);
  /* koffi decodes the text, and would abort on one that is too long. */
  const char *text = returns_text && frame->status == 0 ? (const char *)(uintptr_t)frame->result_word : NULL;
  return text && strlen(text) <= LONGEST_TEXT ? frame->result_word : 0;
}

/* These three travel in registers everywhere, so a caller may leave some out. */
static uint64_t enter_with_few(Context *context, void *a, void *b, void *c) {
  return enter_with(context, (void *[]){a, b, c});
}

static uint64_t enter_with_all(Context *context, void *a, void *b, void *c, void *d, void *e, void *f, void *g, void *h) {
  return enter_with(context, (void *[MOST_VALUES]){a, b, c, d, e, f, g, h});
}

static napi_value js_call(napi_env env, napi_info info) {
  void *context;
  napi.get_cb_info(env, info, NULL, NULL, NULL, &context);
  give_last_error();
  make_call(&((Context *)context)->thread);
  take_last_error();
  return NULL;
}

static char *copy_long_text(napi_env env, napi_value text) {
  SystemError error = system_error_get();
  size_t length = 0;
  napi.get_value_string_utf8(env, text, NULL, 0, &length);
  char *copy = malloc(length + 1);
  if (copy) napi.get_value_string_utf8(env, text, copy, length + 1, &length);
  system_error_set(error);
  return copy;
}

static napi_value text_result(napi_env env, const Frame *frame) {
  SystemError error = system_error_get();
  napi_value text = text_value(env, (const char *)(uintptr_t)frame->result_word);
  system_error_set(error);
  return text;
}

static napi_value js_call_for_text(napi_env env, napi_info info) {
  void *context;
  napi.get_cb_info(env, info, NULL, NULL, NULL, &context);
  give_last_error();
  make_call(&((Context *)context)->thread);
  take_last_error();
  return text_result(env, ((Context *)context)->thread.frame);
}

/* For a call that takes strings or typed arrays. A text that it returns may lie in one of those. */
static napi_value js_call_with(napi_env env, napi_info info) {
  napi_value values[MOST_VALUES], result = NULL;
  char room[TEXT_ROOM], *long_texts[MOST_VALUES];
  /* Node-API fills all the room that it is offered, and most calls have one value. */
  size_t count = 1, used = 0, long_count = 0;
  void *context;
  napi.get_cb_info(env, info, &count, values, NULL, &context);
  Thread *thread = &((Context *)context)->thread;
  Frame *frame = thread->frame;
  bool returns_text = frame->returns_text, is_complete = true;
  if (count > 1) napi.get_cb_info(env, info, &count, values, NULL, NULL);

  for (size_t i = 0; i < count; i++) {
    void *address = room + used;
    if (frame->values[i] & VALUE_IS_ARRAY) {
      napi.get_typedarray_info(env, values[i], NULL, NULL, &address, NULL, NULL);
    } else if (frame->values[i] & VALUE_IS_TEXT) {
      size_t length = 0;
      napi.get_value_string_utf8(env, values[i], address, TEXT_ROOM - used, &length);
      if (used + length + 1 + LONGEST_CHARACTER < TEXT_ROOM) used += length + 1;
      else is_complete &= (address = long_texts[long_count++] = copy_long_text(env, values[i])) != NULL;
    } else continue;
    pass_address(frame, frame->values[i], address);
  }
  if (is_complete) {
    give_last_error();
    make_call(thread);
    take_last_error();
  } else throw_error(env, "there is no memory left for a copy of this string");

  if (is_complete && returns_text) result = text_result(env, frame);
  if (long_count == 0) return result;
  SystemError error = system_error_get();
  while (long_count > 0) free(long_texts[--long_count]);
  system_error_set(error);
  return result;
}
