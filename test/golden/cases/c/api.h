typedef struct lib_store lib_store;
typedef struct lib_point {
  int x, y;
} lib_point;
#define LIB_FAST 1

/** Opens a store. */
int lib_store_open(lib_store **out, const char *path, int flags);
void lib_store_free(lib_store **store);
int lib_store_put(lib_store *store, const void *data, unsigned size);
int lib_store_is_empty(const lib_store *store);
void lib_store_bounds(const lib_store *store, lib_point *corner, double *area);
void lib_store_each(lib_store *store, void (*visit)(const char *key, void *data), void *data);
const char *lib_strerror(int code);
