inline int pick(int) { return 0; }
inline int pick(double) { return 1; }
inline int pick(const char *, bool = true, long count = 1 + 2) { return count; }
void pick(char) = delete;
