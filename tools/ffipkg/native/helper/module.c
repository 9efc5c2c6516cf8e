/* What the helper exports to the runtime. backend/helper/addon.ts has the types. */
#include "helper.h"

#if defined(_WIN32)
#define LOADER_FUNCTIONS(X)
#else
#define LOADER_FUNCTIONS(X) \
  X("fileContaining", js_file_containing) \
  X("openLibrary", js_open_library) \
  X("symbolIn", js_symbol_in)
#endif

#define JS_FUNCTIONS(X) \
  LOADER_FUNCTIONS(X) \
  X("addressOf", js_address_of) \
  X("addressOfBlock", js_address_of_block) \
  X("attach", js_attach) \
  X("beginLanding", js_begin_landing) \
  X("bufferAt", js_buffer_at) \
  X("call", js_call) \
  X("callForText", js_call_for_text) \
  X("callWith", js_call_with) \
  X("closeInbox", js_close_inbox) \
  X("closeThread", js_close_thread) \
  X("endLanding", js_end_landing) \
  X("copyBytes", js_copy_bytes) \
  X("explainCrashes", js_explain_crashes) \
  X("extraArguments", js_extra_arguments) \
  X("guardBlock", js_guard_block) \
  X("holdEventLoop", js_hold_event_loop) \
  X("identifyFile", js_identify_file) \
  X("isJumping", js_is_jumping) \
  X("mainStackSize", js_main_stack_size) \
  X("makeTrampoline", js_make_trampoline) \
  X("noteCall", js_note_call) \
  X("openPoller", js_open_poller) \
  X("openThread", js_open_thread) \
  X("originOfCallback", js_origin_of_callback) \
  X("poisonBlock", js_poison_block) \
  X("pollNow", js_poll_now) \
  X("prepareCallbacks", js_prepare_callbacks) \
  X("startPoller", js_start_poller) \
  X("stopPoller", js_stop_poller) \
  X("prepareDirectCalls", js_prepare_direct_calls) \
  X("submit", js_submit) \
  X("textAt", js_text_at) \
  X("unwindAfterCallback", js_unwind_after_callback)

#define DECLARE(name, function) static napi_value function(napi_env, napi_info);
JS_FUNCTIONS(DECLARE)

static napi_value js_main_stack_size(napi_env env, napi_info info) {
  (void)info;
  return number_value(env, (double)main_stack_size());
}

static bool start_once(void) {
  static bool has_started;
  lock(&contexts_lock);
  if (!has_started && find_node_api() && system_start()) {
    find_real_jumps();
    has_started = true;
  }
  bool is_ready = has_started;
  unlock(&contexts_lock);
  return is_ready;
}

static void export_function(napi_env env, napi_value exports, const char *name, napi_callback code, Context *context) {
  napi_value function;
  if (napi.create_function(env, name, NAPI_AUTO_LENGTH, code, context, &function) == NAPI_OK) {
    napi.set_named_property(env, exports, name, function);
  }
}

/* A helper that cannot work exports nothing. */
EXPORT napi_value napi_register_module_v1(napi_env env, napi_value exports) {
  /* Threads that load it from different packages must share one, since a library binds to one's longjmp. */
  napi_value (*first)(napi_env, napi_value);
  *(void **)&first = system_symbol_of_first_copy("napi_register_module_v1");
  if (first && first != napi_register_module_v1) return first(env, exports);

  Context *context = start_once() ? calloc(1, sizeof(Context)) : NULL;
  if (!context) return exports;
#define EXPORT_FUNCTION(name, function) export_function(env, exports, name, function, context);
  JS_FUNCTIONS(EXPORT_FUNCTION)
  napi.set_named_property(env, exports, "context", address_value(env, context));
  napi.set_named_property(env, exports, "enter", address_value(env, (void *)ffipkg_helper_enter));
  napi.set_named_property(env, exports, "enterWithFew", address_value(env, (void *)enter_with_few));
  napi.set_named_property(env, exports, "enterWithAll", address_value(env, (void *)enter_with_all));
  napi.set_named_property(env, exports, "name", text_value(env, HELPER_NAME));
  napi.set_named_property(env, exports, "version", number_value(env, HELPER_VERSION));
  return exports;
}
