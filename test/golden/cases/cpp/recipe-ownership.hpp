struct File { File() {} File *open() { return new File; } };
inline void find(File **out) {}
inline void adopt(File *file, void (*later)(int)) {}
inline int kind() { return 1; }
