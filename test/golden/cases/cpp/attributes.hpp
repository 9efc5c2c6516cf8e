__attribute__((nonnull)) inline int first(const char *text) { return *text; }
inline int sum(int v[4]) noexcept { return v[3]; }
__attribute__((deprecated("use sum"))) inline void retired() {}
