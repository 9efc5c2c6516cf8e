union number { int whole; float real; };
typedef union { int *a; long *b; } either __attribute__((transparent_union));
int lib_either(either value);
