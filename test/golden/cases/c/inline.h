int lib_base(int x);
static inline int twice(int x) { return 2 * lib_base(x); }
inline int thrice(int x) { return 3 * x; }
