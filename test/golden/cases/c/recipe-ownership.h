typedef struct db db;
typedef struct row row;
int lib_connect(db **out);
row *lib_first(db *owner);
char *lib_describe(row *r);
void lib_release(void *p);
