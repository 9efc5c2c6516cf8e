struct sized { long count; void *data; };
#ifdef __APPLE__
#define SEPARATOR ':'
#define BUNDLES 1
#else
#define SEPARATOR '/'
#endif
