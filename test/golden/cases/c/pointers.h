void *lib_pointers(int *a, const double *b, void **c, const void *d, int (*rows)[3]);
