int lib_length(const char *a, const char *b) __attribute__((nonnull(1)));
char *lib_never_null(void *p) __attribute__((nonnull, returns_nonnull));
int lib_square(int x) __attribute__((const));
void lib_retired(void) __attribute__((deprecated("use lib_square")));
_Noreturn void lib_abort(void);
int lib_renamed(int) __asm__("lib_actual");
