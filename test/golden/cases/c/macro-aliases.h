int lib_real_name(int x);
#define other_name lib_real_name
#define number_type unsigned long
#define EMPTY
#define KEYWORD extern
