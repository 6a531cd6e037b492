# Functions whose first instructions mind their address, for `move` to redirect and run.
# Each is long f(long x, long (*callback)(void)).

        .include "tests/reach/functions.inc"

        .text
        function loads_constant
        mov     constant(%rip), %rax
        add     %rdi, %rax
        end_with_ret loads_constant

        function takes_address
        endbr64
        lea     constant(%rip), %rax
        mov     (%rax, %rdi, 8), %rax
        end_with_ret takes_address

# The immediate follows the displacement.
        function compares_with_immediate
        cmpq    $1234, constant(%rip)
        sete    %al
        movzbl  %al, %eax
        end_with_ret compares_with_immediate

        function moves_vector
        movq    %rdi, %xmm0
        paddq   %xmm0, %xmm0
        movq    %xmm0, %rax
        end_with_ret moves_vector

        function loads_vector
        movdqu  constant(%rip), %xmm0
        psrldq  $8, %xmm0
        movq    %xmm0, %rax
        end_with_ret loads_vector

        function jumps_at_once
        {disp32} jmp triple
        end_with_ret jumps_at_once

        function hops
        inc     %rdi
        jmp     triple
        end_with_ret hops

triple: lea     (%rdi, %rdi, 2), %rax
        ret

        function jumps_through_word
        jmp     *to_triple(%rip)
        end_with_ret jumps_through_word

        function returns_early
        lea     7(%rdi), %rax
        end_with_ret returns_early

        function branches_twice
        dec     %edi
        js      1f
        jz      2f
        mov     $30, %eax
        ret
1:      mov     $10, %eax
        ret
2:      mov     $20, %eax
        end_with_ret branches_twice

        function calls_at_once
        .cfi_startproc
        call    call_back
        add     $1, %rax
        end_with_ret calls_at_once
        .cfi_endproc

        function calls_after_push
        .cfi_startproc
        push    %rbx
        .cfi_adjust_cfa_offset 8
        call    call_back
        pop     %rbx
        .cfi_adjust_cfa_offset -8
        end_with_ret calls_after_push
        .cfi_endproc

        function calls_through_word
        .cfi_startproc
        sub     $8, %rsp
        .cfi_adjust_cfa_offset 8
        call    *to_call_back(%rip)
        add     $8, %rsp
        .cfi_adjust_cfa_offset -8
        end_with_ret calls_through_word
        .cfi_endproc

# It takes a stack of any alignment.
call_back:
        .cfi_startproc
        push    %rbp
        .cfi_adjust_cfa_offset 8
        .cfi_offset %rbp, -16
        mov     %rsp, %rbp
        .cfi_def_cfa_register %rbp
        and     $-16, %rsp
        call    *%rsi
        leave
        .cfi_def_cfa %rsp, 8
        ret
        .cfi_endproc

        .data
constant:       .quad   1234, 56, 78
to_triple:      .quad   triple
to_call_back:   .quad   call_back

        .section .note.GNU-stack, "", @progbits
