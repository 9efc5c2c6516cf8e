#include "helper.h"

static bool find_node_api(void) {
#define NAPI_FIND(name, parameters) \
  if (!(*(void **)&napi.name = system_symbol("napi_" #name))) return false;
  NAPI_FUNCTIONS(NAPI_FIND)
  return true;
}

static Arguments arguments_of(napi_env env, napi_info info) {
  Arguments arguments = {0};
  size_t count = COUNT(arguments.values);
  void *context;
  napi.get_cb_info(env, info, &count, arguments.values, NULL, &context);
  arguments.context = context;
  for (size_t i = 0; i < count && i < COUNT(arguments.values); i++) {
    napi.get_value_double(env, arguments.values[i], &arguments.numbers[i]);
  }
  return arguments;
}

static void *address_from(double number) { return (void *)(intptr_t)number; }

static napi_value number_value(napi_env env, double number) {
  napi_value value = NULL;
  napi.create_double(env, number, &value);
  return value;
}

static napi_value address_value(napi_env env, const void *address) { return number_value(env, (double)(intptr_t)address); }

/* Null also for a text that is too long for a string, which V8 would abort on. */
/* Such a text needs no decoding, which is most of the time that a short string takes. */
static bool is_short_ascii(const char *text, size_t length) {
  uint64_t bits = 0, word;
  size_t i = 0;
  if (length > 256) return false;
  for (; i + sizeof word <= length; i += sizeof word, bits |= word) memcpy(&word, text + i, sizeof word);
  while (i < length) bits |= (unsigned char)text[i++];
  return (bits & UINT64_C(0x8080808080808080)) == 0;
}

static napi_value text_value(napi_env env, const char *text) {
  napi_value value = NULL;
  size_t length = text ? strlen(text) : 0;
  if (!text || length > LONGEST_TEXT ||
      (is_short_ascii(text, length) ? napi.create_string_latin1 : napi.create_string_utf8)(env, text, length, &value) != NAPI_OK) {
    napi.get_null(env, &value);
  }
  return value;
}

static napi_value throw_error(napi_env env, const char *message) {
  napi.throw_error(env, NULL, message);
  return NULL;
}
