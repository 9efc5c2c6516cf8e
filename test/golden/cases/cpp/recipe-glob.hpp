namespace n { inline int read(char *buffer, int size) { return size; } }
extern "C" int lib_read(char *buffer, int size);
