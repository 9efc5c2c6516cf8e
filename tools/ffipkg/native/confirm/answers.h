/* The compiler gives each answer as a constant in an object file: a tag, the question's number, and the value. */
#pragma once

#include "qualifiers.h"

#ifdef __cplusplus
/* Without constexpr, a value that is only known at run time would read as zero. */
#define ffipkg_constant constexpr
#define ffipkg_known(...) __builtin_constant_p((__VA_ARGS__))
#else
#define ffipkg_constant const
#define ffipkg_known(...) 1
#endif

__extension__ typedef unsigned long long ffipkg_word;

#define ffipkg_answer(...) \
  __attribute__((__used__)) static ffipkg_constant struct __attribute__((__packed__)) { \
    ffipkg_word ffipkg_0, ffipkg_1; \
    __typeof__(__VA_ARGS__) ffipkg_2; \
  }
