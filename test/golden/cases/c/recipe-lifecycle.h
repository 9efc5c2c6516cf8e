#define DEFAULTS 3
int lib_start(int flags);
void lib_stop(void);
