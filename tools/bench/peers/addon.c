/* `add` as a hand-written Node-API addon: once as a plain function, and once on the thread pool. */
#include <node_api.h>
#include "subject.h"

static bool read_operands(napi_env env, napi_callback_info info, int32_t *a, int32_t *b) {
  size_t count = 2;
  napi_value args[2];
  napi_get_cb_info(env, info, &count, args, NULL, NULL);
  if (napi_get_value_int32(env, args[0], a) == napi_ok && napi_get_value_int32(env, args[1], b) == napi_ok) return true;
  napi_throw_type_error(env, NULL, "expected two numbers");
  return false;
}

static napi_value call_add(napi_env env, napi_callback_info info) {
  int32_t a, b;
  napi_value result;
  if (!read_operands(env, info, &a, &b)) return NULL;
  napi_create_int32(env, add(a, b), &result);
  return result;
}

typedef struct {
  int32_t a, b, sum;
  napi_deferred deferred;
  napi_async_work work;
} job;

static void run_job(napi_env env, void *data) {
  job *it = data;
  it->sum = add(it->a, it->b);
}

static void finish_job(napi_env env, napi_status status, void *data) {
  job *it = data;
  napi_value result;
  napi_create_int32(env, it->sum, &result);
  napi_resolve_deferred(env, it->deferred, result);
  napi_delete_async_work(env, it->work);
  free(it);
}

static napi_value start_add(napi_env env, napi_callback_info info) {
  int32_t a, b;
  napi_value promise, name;
  if (!read_operands(env, info, &a, &b)) return NULL;
  job *it = malloc(sizeof *it);
  *it = (job){.a = a, .b = b};
  napi_create_promise(env, &it->deferred, &promise);
  napi_create_string_utf8(env, "add", NAPI_AUTO_LENGTH, &name);
  napi_create_async_work(env, NULL, name, run_job, finish_job, it, &it->work);
  napi_queue_async_work(env, it->work);
  return promise;
}

NAPI_MODULE_INIT() {
  napi_value function;
  napi_create_function(env, "add", NAPI_AUTO_LENGTH, call_add, NULL, &function);
  napi_set_named_property(env, exports, "add", function);
  napi_create_function(env, "addAsync", NAPI_AUTO_LENGTH, start_add, NULL, &function);
  napi_set_named_property(env, exports, "addAsync", function);
  return exports;
}
