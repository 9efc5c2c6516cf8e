int lib_present(void);
int missing(void);
