struct Name { Name(const char *) {} };
inline void greet(const Name &name) {}
