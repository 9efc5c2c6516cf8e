typedef __WCHAR_TYPE__ wchar_t;
const char *lib_name(const char *key, char *buffer, const char **tail, char *const *argv);
char *lib_copy(const unsigned char *text);
const wchar_t *lib_title(const wchar_t *text);
