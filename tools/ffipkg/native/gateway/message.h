/* A rule's message may lie in a temporary, so it is copied. A very long one is cut, and ends in dots. */
static __inline__ const char *ffipkg_message(const void *ffipkg_text) {
  static __thread char ffipkg_copy[4096];
  const char *ffipkg_from = (const char *)ffipkg_text;
  unsigned ffipkg_at = 0;
  if (!ffipkg_from) return 0;
  for (; ffipkg_from[ffipkg_at] && ffipkg_at < sizeof ffipkg_copy - 4; ffipkg_at++)
    ffipkg_copy[ffipkg_at] = ffipkg_from[ffipkg_at];
  __builtin_memcpy(ffipkg_copy + ffipkg_at, ffipkg_from[ffipkg_at] ? "..." : "\0\0\0", 4);
  return ffipkg_copy;
}
