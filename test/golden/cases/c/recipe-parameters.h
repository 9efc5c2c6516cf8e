enum mode { READ, WRITE };
int lib_fill(int *values, int count, const char *name, int mode, void (*later)(void));
