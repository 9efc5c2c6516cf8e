// A small library with the usual shapes, for /api. Its functions do almost nothing, so what is timed is the call.
#include <stdlib.h>

typedef struct kv_store kv_store;
typedef struct kv_entry kv_entry;

static inline int kv_store_open(kv_store **out, const char *path) { return *path && (*out = calloc(1, 16)) ? 0 : -1; }
static inline void kv_store_free(kv_store *store) { free(store); }
static inline int kv_store_put(kv_store *store, const void *data, size_t size) { return *(int *)store = (int)size, data ? 0 : -1; }
static inline int kv_store_size(kv_store *store, int *size) { return *size = *(int *)store, 0; }
static inline int kv_store_is_empty(kv_store *store) { return *(int *)store == 0; }
static inline kv_entry *kv_store_first(kv_store *store) { static int entry = 7; return store ? (kv_entry *)&entry : 0; }
static inline int kv_entry_value(kv_entry *entry) { return *(int *)entry; }
static inline const char *kv_strerror(int code) { return code ? "failed" : "fine"; }
