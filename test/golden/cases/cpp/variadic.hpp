inline int log(const char *format, ...) { return 0; }
inline int vlog(const char *format, __builtin_va_list list) { return 0; }
