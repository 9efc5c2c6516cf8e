#include "shop.h"

/* ffipkg's native/gateway/prelude.h */

/* What follows the library's headers in every gateway. */

/* A macro may give the address of a compound literal. That memory would end with the wrapper's call. */
#ifdef __clang__
#pragma GCC diagnostic error "-Wreturn-stack-address"
#else
#pragma GCC diagnostic error "-Wreturn-local-addr"
#endif
/* The recipe's flags may ask for strict ISO C, which is meant for the library's code. */
#pragma GCC diagnostic ignored "-Wpedantic"
#ifndef __cplusplus
#pragma GCC diagnostic ignored "-Wdeclaration-after-statement"
/* A function that the parser saw and the compiler does not would silently be taken to return int. */
#pragma GCC diagnostic error "-Wimplicit-function-declaration"
#endif

/* ffipkg's native/gateway/message.h */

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

void ffipkg_free_fa7932089749(sh_frame *ffipkg_0) { (void)(sh_frame_free(&ffipkg_0)); }

void ffipkg_free_0dd174aca175(sh_till *ffipkg_0) { (void)(ffipkg_0->close(ffipkg_0)); }

const char *ffipkg_message_1ee93a39b74f(void) { return ffipkg_message((__extension__ ({ const __typeof__(*(sh_last_error())) *ffipkg_at0 = sh_last_error(); ffipkg_at0 ? ffipkg_at0->message : 0; }))); }

void ffipkg_free_b423c9d983cd(char *ffipkg_0) { (void)(sh_release(ffipkg_0)); }

const char *ffipkg_message_1879a67c0e11(int ffipkg_0) { return ffipkg_message((__extension__ ({ static __thread char ffipkg_buffer[1024]; ffipkg_buffer[0] = 0; (const char *)(sh_strerror(ffipkg_0, (char *)ffipkg_buffer, sizeof ffipkg_buffer), ffipkg_buffer); }))); }

const char *ffipkg_message_82f6981e2b41(sh_ticket ffipkg_0) { return ffipkg_message((__extension__ ({ static __thread char ffipkg_buffer[1024]; ffipkg_buffer[0] = 0; (const char *)(sh_strerror(ffipkg_0, (char *)ffipkg_buffer, sizeof ffipkg_buffer), ffipkg_buffer); }))); }

void ffipkg_free_4fa3c23b1196(int *ffipkg_0) { (void)(sh_release(ffipkg_0)); }

int ffipkg_inline_sh_twice(int ffipkg_0) { return (sh_twice)(ffipkg_0); }
