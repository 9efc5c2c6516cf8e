inline void *fill(int *values, const char *text, const char **tail, decltype(nullptr)) { return values; }
inline wchar_t widen(char16_t a, char32_t b) { return a; }
