/* The part of Node-API that the helper uses. Its functions are looked up by name, so no header or import library is needed. */
#ifndef FFIPKG_NODE_API_H
#define FFIPKG_NODE_API_H

typedef struct napi_env__ *napi_env;
typedef struct napi_value__ *napi_value;
typedef struct napi_ref__ *napi_ref;
typedef struct napi_info__ *napi_info;
typedef struct napi_scope__ *napi_scope;
/* A "thread-safe function": any thread may call it, and it runs from the event loop. */
typedef struct napi_channel__ *napi_channel;

typedef napi_value (*napi_callback)(napi_env, napi_info);
typedef void (*napi_finalize)(napi_env, void *data, void *hint);
typedef void (*napi_receive)(napi_env, napi_value function, void *context, void *data);

#define NAPI_OK 0
#define NAPI_AUTO_LENGTH SIZE_MAX

#define NAPI_FUNCTIONS(X) \
  X(add_env_cleanup_hook, (napi_env, void (*)(void *), void *)) \
  X(call_function, (napi_env, napi_value self, napi_value function, size_t, const napi_value *, napi_value *)) \
  X(call_threadsafe_function, (napi_channel, void *, int blocks)) \
  X(close_handle_scope, (napi_env, napi_scope)) \
  X(create_arraybuffer, (napi_env, size_t, void **, napi_value *)) \
  X(create_double, (napi_env, double, napi_value *)) \
  X(create_external_arraybuffer, (napi_env, void *, size_t, napi_finalize, void *hint, napi_value *)) \
  X(create_function, (napi_env, const char *, size_t, napi_callback, void *, napi_value *)) \
  X(create_reference, (napi_env, napi_value, uint32_t, napi_ref *)) \
  X(create_string_latin1, (napi_env, const char *, size_t, napi_value *)) \
  X(create_string_utf8, (napi_env, const char *, size_t, napi_value *)) \
  X(create_threadsafe_function, (napi_env, napi_value function, napi_value resource, napi_value name, size_t, size_t, \
                                 void *, napi_finalize, void *context, napi_receive, napi_channel *)) \
  X(delete_reference, (napi_env, napi_ref)) \
  X(get_and_clear_last_exception, (napi_env, napi_value *)) \
  X(get_cb_info, (napi_env, napi_info, size_t *, napi_value *, napi_value *, void **)) \
  X(get_null, (napi_env, napi_value *)) \
  X(get_reference_value, (napi_env, napi_ref, napi_value *)) \
  X(get_typedarray_info, (napi_env, napi_value, int *, size_t *, void **, napi_value *, size_t *)) \
  X(get_value_double, (napi_env, napi_value, double *)) \
  X(get_value_string_utf8, (napi_env, napi_value, char *, size_t, size_t *)) \
  X(open_handle_scope, (napi_env, napi_scope *)) \
  X(ref_threadsafe_function, (napi_env, napi_channel)) \
  X(set_named_property, (napi_env, napi_value, const char *, napi_value)) \
  X(throw_error, (napi_env, const char *code, const char *message)) \
  X(unref_threadsafe_function, (napi_env, napi_channel))

#define NAPI_FIELD(name, parameters) int(*name) parameters;
static struct {
  NAPI_FUNCTIONS(NAPI_FIELD)
} napi;

/* What JavaScript passed to one of the helper's functions. Addresses travel as numbers. */
typedef struct {
  struct Context *context;
  napi_value values[4];
  double numbers[4];
} Arguments;

static bool find_node_api(void);
static Arguments arguments_of(napi_env, napi_info);
static void *address_from(double number);
static napi_value number_value(napi_env, double);
static napi_value address_value(napi_env, const void *);
static napi_value text_value(napi_env, const char *);
/* The length of V8's longest string. */
#define LONGEST_TEXT (((size_t)1 << 29) - 24)

static napi_value throw_error(napi_env, const char *message);

#endif
