#define DONE 101
const char *lib_message(int code);
void *lib_try_null(void);
int lib_try_negative(void);
int lib_try_zero(void);
int lib_try_nonzero(void);
int lib_try_unless(void);
