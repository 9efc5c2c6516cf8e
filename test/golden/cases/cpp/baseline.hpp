inline void nothing() {}
