#define LIB_MAX 3
#define LIB_2D 2
#define clash 1
int lib_run(void);
int lib_clash(void);
