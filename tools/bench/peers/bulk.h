// Objects that hold far more of C's memory than JavaScript can see.
#include <stdlib.h>
#include <string.h>

typedef struct blob blob;
static inline blob *blob_new(size_t size) { return memset(malloc(size), 1, size); }
static inline void blob_free(blob *gone) { free(gone); }
static inline int blob_first(blob *read) { return *(char *)read; }
static inline unsigned char *arena_new(size_t size) { return calloc(size, 1); }
