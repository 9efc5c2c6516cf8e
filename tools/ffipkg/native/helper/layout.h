/* The offsets that assembly shares with C, which checks them in helper.h. */
#ifndef FFIPKG_LAYOUT_H
#define FFIPKG_LAYOUT_H

#define FRAME_TARGET 0
#define FRAME_STACK_WORDS 8
#define FRAME_RESULT_WORD 16
#define FRAME_RESULT_FLOAT 24
#define FRAME_WORDS 32
#define FRAME_FLOATS 96
#define FRAME_STACK 160

#define REGISTERS_VECTORS 0x40
#define REGISTERS_STACK 0xc0
#define REGISTERS_RETURN_ADDRESS 0xc8
#define REGISTERS_RESULT_WORD 0xd0
#define REGISTERS_RESULT_FLOAT 0xd8
#define REGISTERS_SIZE 0xe0

/* How many integer registers carry arguments. In `Registers` they end where the vector registers begin. */
#if defined(_WIN32)
#define WORD_REGISTERS 4
#elif defined(__x86_64__)
#define WORD_REGISTERS 6
#else
#define WORD_REGISTERS 8
#endif
#define REGISTERS_WORDS (REGISTERS_VECTORS - 8 * WORD_REGISTERS)

#endif
