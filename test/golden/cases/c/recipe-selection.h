struct used { int a; };
struct unused { int a; };
int lib_get(struct used *u);
int lib_get_old(void);
int lib_set(void);
