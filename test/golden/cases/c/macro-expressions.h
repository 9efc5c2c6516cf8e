int *lib_status(void);
#define status (*lib_status())
#define NEXT (*lib_status() + 1)
