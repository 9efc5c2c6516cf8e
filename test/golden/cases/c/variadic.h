typedef __builtin_va_list va_list;
int lib_print(const char *format, ...) __attribute__((format(printf, 1, 2)));
int lib_vprint(const char *format, va_list list);
int lib_join(const char *first, ...) __attribute__((sentinel));
