/* What follows the library's headers in every gateway. */
#pragma once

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
