/*
 * What C cannot say, for each calling convention:
 *
 * ffipkg_invoke(frame, level)  loads the frame into registers and the stack, calls its target, and stores what that
 *                              returns. It first saves the caller's registers and leaves their address in level->sp.
 * ffipkg_unwind(level)         makes that ffipkg_invoke return at once, from any depth.
 * ffipkg_callback_entry        is where every trampoline jumps, with its record in a scratch register. It hands the
 *                              argument registers to ffipkg_on_callback, and then returns its result or, if it gave
 *                              an address, jumps there with the arguments intact.
 */
#include "layout.h"

#if defined(__linux__)
#include <features.h>
#endif

#if defined(__APPLE__)
#define NAME(name) _##name
#define PRIVATE(name) .private_extern NAME(name)
#elif defined(_WIN32)
#define NAME(name) name
#define PRIVATE(name)
#else
#define NAME(name) name
#define PRIVATE(name) .hidden name; .type name, %function
#endif

#if defined(__linux__)
    /* Or else the linker records the name of a temporary object file, and no two builds are the same. */
    .file "assembly.S"
#endif
    .text
    .globl NAME(ffipkg_invoke)
    PRIVATE(ffipkg_invoke)
    .globl NAME(ffipkg_unwind)
    PRIVATE(ffipkg_unwind)
    .globl NAME(ffipkg_callback_entry)
    PRIVATE(ffipkg_callback_entry)

#if defined(__x86_64__)
/* JavaScript stores a word as two halves. Loading both at once would wait until they had reached the cache. */
.macro load_word offset, low, whole
    movl \offset+4(%rbx), %eax
    movl \offset(%rbx), \low
    shlq $ 32, %rax
    orq %rax, \whole
.endm
#endif

#if defined(_WIN32)
#include "win64.inc"
#elif defined(__x86_64__)
#include "x86-64.inc"
#else
#include "arm64.inc"
#endif

#if defined(__ELF__)
    .section .note.GNU-stack, "", %progbits
#endif
