struct lib_stat { int class; int constructor; };
int lib_stat(struct lib_stat *in, int function);
enum { delete, await, undefined };
