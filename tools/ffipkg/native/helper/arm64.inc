/* arm64 on Linux and macOS. The two differ only in how arguments lie on the stack, which the runtime decides. */

    .p2align 4
NAME(ffipkg_invoke):
    .cfi_startproc
    sub sp, sp, #160
    .cfi_def_cfa_offset 160
    stp x29, x30, [sp, #144]
    add x29, sp, #144
    .cfi_def_cfa x29, 16
    .cfi_offset x29, -16
    .cfi_offset x30, -8
    stp x19, x20, [x29, #-16]
    .cfi_offset x19, -32
    stp x21, x22, [x29, #-32]
    stp x23, x24, [x29, #-48]
    stp x25, x26, [x29, #-64]
    stp x27, x28, [x29, #-80]
    stp d8, d9, [x29, #-96]
    stp d10, d11, [x29, #-112]
    stp d12, d13, [x29, #-128]
    stp d14, d15, [x29, #-144]
    str x29, [x1]
    mov x19, x0
    ldr w9, [x19, #FRAME_STACK_WORDS]
    cbz w9, 2f
    add x9, x9, #1
    and x9, x9, #-2
    add x10, x19, #FRAME_STACK
    add x10, x10, x9, lsl #3
1:  ldp x11, x12, [x10, #-16]!
    stp x11, x12, [sp, #-16]!
    subs x9, x9, #2
    b.ne 1b
2:  ldr x16, [x19, #FRAME_TARGET]
    ldp x0, x1, [x19, #FRAME_WORDS]
    ldp x2, x3, [x19, #FRAME_WORDS+16]
    ldp x4, x5, [x19, #FRAME_WORDS+32]
    ldp x6, x7, [x19, #FRAME_WORDS+48]
    ldp d0, d1, [x19, #FRAME_FLOATS]
    ldp d2, d3, [x19, #FRAME_FLOATS+16]
    ldp d4, d5, [x19, #FRAME_FLOATS+32]
    ldp d6, d7, [x19, #FRAME_FLOATS+48]
    blr x16
    str x0, [x19, #FRAME_RESULT_WORD]
    str d0, [x19, #FRAME_RESULT_FLOAT]
    ldr x19, [x29, #-16]
    mov sp, x29
    ldp x29, x30, [sp], #16
    ret
    .cfi_endproc

NAME(ffipkg_unwind):
    ldr x29, [x0]
    ldp x19, x20, [x29, #-16]
    ldp x21, x22, [x29, #-32]
    ldp x23, x24, [x29, #-48]
    ldp x25, x26, [x29, #-64]
    ldp x27, x28, [x29, #-80]
    ldp d8, d9, [x29, #-96]
    ldp d10, d11, [x29, #-112]
    ldp d12, d13, [x29, #-128]
    ldp d14, d15, [x29, #-144]
    mov sp, x29
    ldp x29, x30, [sp], #16
    ret

    .p2align 4
NAME(ffipkg_callback_entry):
    .cfi_startproc
    stp x29, x30, [sp, #-32]!
    mov x29, sp
    .cfi_def_cfa x29, 32
    .cfi_offset x29, -32
    .cfi_offset x30, -24
    /* The address for a large result. */
    str x8, [x29, #16]
    sub sp, sp, #REGISTERS_SIZE
    stp x0, x1, [sp, #REGISTERS_WORDS]
    stp x2, x3, [sp, #REGISTERS_WORDS+16]
    stp x4, x5, [sp, #REGISTERS_WORDS+32]
    stp x6, x7, [sp, #REGISTERS_WORDS+48]
    stp q0, q1, [sp, #REGISTERS_VECTORS]
    stp q2, q3, [sp, #REGISTERS_VECTORS+32]
    stp q4, q5, [sp, #REGISTERS_VECTORS+64]
    stp q6, q7, [sp, #REGISTERS_VECTORS+96]
    add x9, x29, #32
    stp x9, x30, [sp, #REGISTERS_STACK]
    mov x0, x16
    mov x1, sp
    bl NAME(ffipkg_on_callback)
    cbnz x0, 1f
    ldr x0, [sp, #REGISTERS_RESULT_WORD]
    ldr d0, [sp, #REGISTERS_RESULT_FLOAT]
    mov sp, x29
    ldp x29, x30, [sp], #32
    ret
1:  mov x16, x0
    ldp x0, x1, [sp, #REGISTERS_WORDS]
    ldp x2, x3, [sp, #REGISTERS_WORDS+16]
    ldp x4, x5, [sp, #REGISTERS_WORDS+32]
    ldp x6, x7, [sp, #REGISTERS_WORDS+48]
    ldp q0, q1, [sp, #REGISTERS_VECTORS]
    ldp q2, q3, [sp, #REGISTERS_VECTORS+32]
    ldp q4, q5, [sp, #REGISTERS_VECTORS+64]
    ldp q6, q7, [sp, #REGISTERS_VECTORS+96]
    ldr x8, [x29, #16]
    mov sp, x29
    ldp x29, x30, [sp], #32
    br x16
    .cfi_endproc

#if defined(__GLIBC__)
/* glibc's three forms of setjmp. See jumps.c. The real one must find the caller's registers and stack as they were. */
    .globl setjmp, _setjmp, __sigsetjmp
    .type setjmp, %function
    .type _setjmp, %function
    .type __sigsetjmp, %function
setjmp:
    mov w1, #1
    b 1f
_setjmp:
    mov w1, #0
__sigsetjmp:
1:  .cfi_startproc
    stp x0, x1, [sp, #-32]!
    .cfi_def_cfa_offset 32
    str x30, [sp, #16]
    .cfi_offset x30, -16
    bl ffipkg_on_setjmp
    mov x16, x0
    ldr x30, [sp, #16]
    ldp x0, x1, [sp], #32
    br x16
    .cfi_endproc
#endif
