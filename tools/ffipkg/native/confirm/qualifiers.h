/* Comes before the headers, where a type is to be compared with its spelling. The model's types have neither of these
   qualifiers, and gcc takes each for a part of a type. */
#pragma once

#ifndef __cplusplus
#define noreturn __unused__
#define __noreturn__ __unused__
#define __restrict
#define __restrict__
#if __STDC_VERSION__ >= 199901L
#define restrict
#endif
#endif
