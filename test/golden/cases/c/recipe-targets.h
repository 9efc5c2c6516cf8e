struct sized { long count; void *data; };
#ifdef _WIN32
#define SEPARATOR '\\'
#define DRIVES 26
#else
#define SEPARATOR '/'
#endif
