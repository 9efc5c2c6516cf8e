/* System V on x86-64: Linux and macOS. */

    .p2align 4
NAME(ffipkg_invoke):
    .cfi_startproc
    pushq %rbp
    .cfi_def_cfa_offset 16
    .cfi_offset %rbp, -16
    movq %rsp, %rbp
    .cfi_def_cfa_register %rbp
    pushq %rbx
    pushq %r12
    pushq %r13
    pushq %r14
    pushq %r15
    .cfi_offset %rbx, -24
    .cfi_offset %r12, -32
    .cfi_offset %r13, -40
    .cfi_offset %r14, -48
    .cfi_offset %r15, -56
    subq $8, %rsp
    movq %rbp, (%rsi)
    movq %rdi, %rbx
    movl FRAME_STACK_WORDS(%rbx), %ecx
    testl %ecx, %ecx
    jnz 2f
1:  load_word FRAME_TARGET, %r11d, %r11
    load_word FRAME_WORDS, %edi, %rdi
    load_word FRAME_WORDS+8, %esi, %rsi
    load_word FRAME_WORDS+16, %edx, %rdx
    load_word FRAME_WORDS+24, %ecx, %rcx
    load_word FRAME_WORDS+32, %r8d, %r8
    load_word FRAME_WORDS+40, %r9d, %r9
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7
    movsd FRAME_FLOATS+8*\n(%rbx), %xmm\n
    .endr
    /* A variadic function is told how many vector registers may be in use. */
    movl $8, %eax
    call *%r11
    movq %rax, FRAME_RESULT_WORD(%rbx)
    movsd %xmm0, FRAME_RESULT_FLOAT(%rbx)
    movq -8(%rbp), %rbx
    .cfi_remember_state
    leave
    .cfi_def_cfa %rsp, 8
    ret
    .cfi_restore_state
2:  testl $1, %ecx
    jz 3f
    subq $8, %rsp
3:  pushq FRAME_STACK-8(%rbx, %rcx, 8)
    decl %ecx
    jnz 3b
    jmp 1b
    .cfi_endproc

NAME(ffipkg_unwind):
    movq (%rdi), %rbp
    movq -8(%rbp), %rbx
    movq -16(%rbp), %r12
    movq -24(%rbp), %r13
    movq -32(%rbp), %r14
    movq -40(%rbp), %r15
    leave
    ret

    .p2align 4
NAME(ffipkg_callback_entry):
    .cfi_startproc
    pushq %rbp
    .cfi_def_cfa_offset 16
    .cfi_offset %rbp, -16
    movq %rsp, %rbp
    .cfi_def_cfa_register %rbp
    subq $REGISTERS_SIZE, %rsp
    movq %rax, (%rsp)
    movq %rdi, REGISTERS_WORDS(%rsp)
    movq %rsi, REGISTERS_WORDS+8(%rsp)
    movq %rdx, REGISTERS_WORDS+16(%rsp)
    movq %rcx, REGISTERS_WORDS+24(%rsp)
    movq %r8, REGISTERS_WORDS+32(%rsp)
    movq %r9, REGISTERS_WORDS+40(%rsp)
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7
    movups %xmm\n, REGISTERS_VECTORS+16*\n(%rsp)
    .endr
    leaq 16(%rbp), %rax
    movq %rax, REGISTERS_STACK(%rsp)
    movq 8(%rbp), %rax
    movq %rax, REGISTERS_RETURN_ADDRESS(%rsp)
    movq %r10, %rdi
    movq %rsp, %rsi
    call NAME(ffipkg_on_callback)
    testq %rax, %rax
    jnz 1f
    movq REGISTERS_RESULT_WORD(%rsp), %rax
    movsd REGISTERS_RESULT_FLOAT(%rsp), %xmm0
    .cfi_remember_state
    leave
    .cfi_def_cfa %rsp, 8
    ret
    .cfi_restore_state
1:  movq %rax, %r11
    movq (%rsp), %rax
    movq REGISTERS_WORDS(%rsp), %rdi
    movq REGISTERS_WORDS+8(%rsp), %rsi
    movq REGISTERS_WORDS+16(%rsp), %rdx
    movq REGISTERS_WORDS+24(%rsp), %rcx
    movq REGISTERS_WORDS+32(%rsp), %r8
    movq REGISTERS_WORDS+40(%rsp), %r9
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7
    movups REGISTERS_VECTORS+16*\n(%rsp), %xmm\n
    .endr
    leave
    .cfi_def_cfa %rsp, 8
    jmp *%r11
    .cfi_endproc

#if defined(__GLIBC__)
/* glibc's three forms of setjmp. See jumps.c. The real one must find the caller's registers and stack as they were. */
    .globl setjmp, _setjmp, __sigsetjmp
    .type setjmp, %function
    .type _setjmp, %function
    .type __sigsetjmp, %function
setjmp:
    movl $1, %esi
    jmp 1f
_setjmp:
    xorl %esi, %esi
__sigsetjmp:
1:  .cfi_startproc
    subq $24, %rsp
    .cfi_def_cfa_offset 32
    movq %rdi, (%rsp)
    movq %rsi, 8(%rsp)
    call ffipkg_on_setjmp
    movq (%rsp), %rdi
    movq 8(%rsp), %rsi
    addq $24, %rsp
    .cfi_def_cfa_offset 8
    jmp *%rax
    .cfi_endproc
#endif
