typedef int (*compare)(const void *a, const void *b);
typedef void listener(const char *text);
struct methods { int (*read)(void *self, int size); };
compare lib_sort(compare by, listener *log, void (*done)(void));
