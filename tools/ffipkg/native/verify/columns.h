/* Each question of the probe is a row of columns that the compiler fills in, and the driver prints the rows. Rows
   are data and not code, which compiles many times faster. */
#pragma once

#ifdef __SIZEOF_INT128__
typedef __int128 ffipkg_widest;
#else
typedef long long ffipkg_widest;
#endif
typedef unsigned long long ffipkg_word;
typedef struct {
  int role, kind;
  ffipkg_word number;
  const volatile void *address;
} ffipkg_column;
enum {
  ffipkg_END,
  ffipkg_NUMBER,
  ffipkg_VALUE,
  ffipkg_TEXT,
  ffipkg_TEXT_AT,
  ffipkg_GETTER,
  ffipkg_SETTER,
  ffipkg_PADDING
};
extern const ffipkg_column *const ffipkg_rows[];
