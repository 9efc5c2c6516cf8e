char *lib_describe(char *to, int size, int code);
int lib_log(int level, const char *format, ...);

#define DESCRIBE(code) lib_describe((char[32]){ 0 }, 32, code)
#define WARN(...) lib_log(2, __VA_ARGS__)
