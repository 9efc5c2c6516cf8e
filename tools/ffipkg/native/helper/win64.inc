/* Windows on x86-64. Each of the first four arguments goes into both kinds of register, as a variadic call needs. */

    .p2align 4
    .seh_proc ffipkg_invoke
ffipkg_invoke:
    .irp register, rbp, rbx, rsi, rdi, r12, r13, r14, r15
    pushq %\register
    .seh_pushreg %\register
    .endr
    subq $168, %rsp
    .seh_stackalloc 168
    movq %rsp, %rbp
    .seh_setframe %rbp, 0
    .irp n, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movaps %xmm\n, 16*(\n-6)(%rbp)
    .seh_savexmm %xmm\n, 16*(\n-6)
    .endr
    .seh_endprologue
    movq %rbp, (%rdx)
    movq %rcx, %rbx
    movl FRAME_STACK_WORDS(%rbx), %ecx
    testl %ecx, %ecx
    jz 2f
    testl $1, %ecx
    jz 1f
    subq $8, %rsp
1:  pushq FRAME_STACK-8(%rbx, %rcx, 8)
    decl %ecx
    jnz 1b
2:  subq $32, %rsp
    load_word FRAME_TARGET, %r11d, %r11
    load_word FRAME_WORDS, %ecx, %rcx
    load_word FRAME_WORDS+8, %edx, %rdx
    load_word FRAME_WORDS+16, %r8d, %r8
    load_word FRAME_WORDS+24, %r9d, %r9
    movq %rcx, %xmm0
    movq %rdx, %xmm1
    movq %r8, %xmm2
    movq %r9, %xmm3
    call *%r11
    movq %rax, FRAME_RESULT_WORD(%rbx)
    movsd %xmm0, FRAME_RESULT_FLOAT(%rbx)
.Lleave:
    leaq 168(%rbp), %rsp
    .irp register, r15, r14, r13, r12, rdi, rsi, rbx, rbp
    popq %\register
    .endr
    ret
    .seh_endproc

ffipkg_unwind:
    movq (%rcx), %rbp
    .irp n, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movaps 16*(\n-6)(%rbp), %xmm\n
    .endr
    jmp .Lleave

/* The registers lie above the 32 bytes that a callee may use. */
#define REGISTERS 32
#define ENTRY_SIZE (REGISTERS + REGISTERS_SIZE + 8)

    .p2align 4
    .seh_proc ffipkg_callback_entry
ffipkg_callback_entry:
    subq $ENTRY_SIZE, %rsp
    .seh_stackalloc ENTRY_SIZE
    .seh_endprologue
    /* Also into the caller's room for them, which makes all the arguments one array. */
    movq %rcx, ENTRY_SIZE+8(%rsp)
    movq %rdx, ENTRY_SIZE+16(%rsp)
    movq %r8, ENTRY_SIZE+24(%rsp)
    movq %r9, ENTRY_SIZE+32(%rsp)
    movq %rcx, REGISTERS+REGISTERS_WORDS(%rsp)
    movq %rdx, REGISTERS+REGISTERS_WORDS+8(%rsp)
    movq %r8, REGISTERS+REGISTERS_WORDS+16(%rsp)
    movq %r9, REGISTERS+REGISTERS_WORDS+24(%rsp)
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7
    movups %xmm\n, REGISTERS+REGISTERS_VECTORS+16*\n(%rsp)
    .endr
    leaq ENTRY_SIZE+40(%rsp), %rax
    movq %rax, REGISTERS+REGISTERS_STACK(%rsp)
    movq ENTRY_SIZE(%rsp), %rax
    movq %rax, REGISTERS+REGISTERS_RETURN_ADDRESS(%rsp)
    movq %r10, %rcx
    leaq REGISTERS(%rsp), %rdx
    call ffipkg_on_callback
    testq %rax, %rax
    jnz 1f
    movq REGISTERS+REGISTERS_RESULT_WORD(%rsp), %rax
    movsd REGISTERS+REGISTERS_RESULT_FLOAT(%rsp), %xmm0
    addq $ENTRY_SIZE, %rsp
    ret
1:  movq REGISTERS+REGISTERS_WORDS(%rsp), %rcx
    movq REGISTERS+REGISTERS_WORDS+8(%rsp), %rdx
    movq REGISTERS+REGISTERS_WORDS+16(%rsp), %r8
    movq REGISTERS+REGISTERS_WORDS+24(%rsp), %r9
    .irp n, 0, 1, 2, 3
    movups REGISTERS+REGISTERS_VECTORS+16*\n(%rsp), %xmm\n
    .endr
    addq $ENTRY_SIZE, %rsp
    jmp *%rax
    .seh_endproc
