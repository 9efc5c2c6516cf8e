/*
 * Loading libraries, and reaching C's memory. koffi can do all this, but takes longer to load than a package does,
 * so a program that needs nothing else of it never loads it. On Windows, koffi loads the libraries.
 */
#include "helper.h"

static void *elements_of(napi_env env, napi_value array) {
  void *elements = NULL;
  napi.get_typedarray_info(env, array, NULL, NULL, &elements, NULL, NULL);
  return elements;
}

static napi_value js_address_of(napi_env env, napi_info info) {
  return address_value(env, elements_of(env, arguments_of(env, info).values[0]));
}

static napi_value js_buffer_at(napi_env env, napi_info info) {
  Arguments given = arguments_of(env, info);
  napi_value buffer;
  void *start = address_from(given.numbers[0]);
  if (napi.create_external_arraybuffer(env, start, (size_t)given.numbers[1], NULL, NULL, &buffer) == NAPI_OK) return buffer;
  return throw_error(env, "this runtime allows no ArrayBuffer over C's memory");
}

static napi_value js_copy_bytes(napi_env env, napi_info info) {
  Arguments given = arguments_of(env, info);
  memcpy(elements_of(env, given.values[0]), address_from(given.numbers[1]), (size_t)given.numbers[2]);
  return NULL;
}

static napi_value js_text_at(napi_env env, napi_info info) {
  return text_value(env, address_from(arguments_of(env, info).numbers[0]));
}

#if !defined(_WIN32)
#include <dlfcn.h>

#if !defined(RTLD_DEEPBIND)
#define RTLD_DEEPBIND 0
#endif

/* To be freed. NULL for what is no string. */
static char *copy_of_text(napi_env env, napi_value value) {
  size_t length;
  char *text = napi.get_value_string_utf8(env, value, NULL, 0, &length) == NAPI_OK ? malloc(length + 1) : NULL;
  if (text) napi.get_value_string_utf8(env, value, text, length + 1, &length);
  return text;
}

static napi_value js_open_library(napi_env env, napi_info info) {
  Arguments given = arguments_of(env, info);
  int mode = (given.numbers[1] ? RTLD_DEEPBIND : 0) | (given.numbers[2] ? RTLD_LAZY : RTLD_NOW) |
             (given.numbers[3] ? RTLD_GLOBAL : RTLD_LOCAL);
  /* The process's own, since the helper may have one of that name for the libraries. */
  void *(*open)(const char *, int);
  *(void **)&open = system_symbol("dlopen");
  char *file = copy_of_text(env, given.values[0]);
  void *library = open(file, mode);
  free(file);
  return library ? address_value(env, library) : throw_error(env, dlerror());
}

static napi_value js_symbol_in(napi_env env, napi_info info) {
  Arguments given = arguments_of(env, info);
  char *name = copy_of_text(env, given.values[1]);
  void *address = name ? dlsym(address_from(given.numbers[0]), name) : NULL;
  free(name);
  /* A library that asks later must not see this failure. */
  if (!address) dlerror();
  return address_value(env, address);
}

static napi_value js_file_containing(napi_env env, napi_info info) {
  Dl_info found;
  bool is_known = dladdr(address_from(arguments_of(env, info).numbers[0]), &found) && found.dli_fname;
  return text_value(env, is_known ? found.dli_fname : "");
}
#endif
