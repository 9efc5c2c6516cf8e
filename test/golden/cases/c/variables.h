extern int lib_count;
extern const double lib_table[3];
extern const char lib_version[];
extern const char *lib_label;
extern _Thread_local int lib_local;
static const int limit = 3;
static int hidden;
