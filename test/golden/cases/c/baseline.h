static inline void nothing(void) {}
