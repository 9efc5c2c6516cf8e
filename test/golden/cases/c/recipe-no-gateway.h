struct pair { int a, b; };
struct pair lib_pair(struct pair p);
static inline int one(void) { return 1; }
