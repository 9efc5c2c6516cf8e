typedef struct handle handle;
handle *lib_open(void);
void lib_close(handle *h);
