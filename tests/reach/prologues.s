# Entries of every kind, for inspect to judge. None is ever run.

        .include "tests/reach/functions.inc"

        .text
        .balign 4096

        function pushes
        push    %r15
        push    %r14
        sub     $40, %rsp
        end_with_ret pushes

        function branch_target
        endbr64
        push    %rbp
        mov     %rsp, %rbp
        push    %rbx
        end_with_ret branch_target

        function conditional
        test    %ecx, %ecx
        je      1f
        mov     %rdi, %rax
1:      end_with_ret conditional

        function call_before_the_end
        push    %rbx
        call    *%rsi
        pop     %rbx
        nop
        end_with_ret call_before_the_end

        function call_through_stack
        push    %rsi
        nop
        call    *(%rsp)
        end_with_ret call_through_stack

        function return_before_the_end
        xor     %eax, %eax
        ret
        mov     %rdi, %rax
        end_with_ret return_before_the_end

        function short_branch_only
        jrcxz   1f
        mov     %rdi, %rax
1:      end_with_ret short_branch_only

        function system_call
        xor     %eax, %eax
        syscall
        nop
        end_with_ret system_call

        function distant_operand
        lea     0x70000000(%rip), %rax
        end_with_ret distant_operand

        function too_short
        end_with_ret too_short

        function loops_to_entry
1:      sub     $1, %rcx
        mov     %rdi, %rax
        jne     1b
        end_with_ret loops_to_entry

# After a return and some padding, a hop can be used.
        function twin
        jmp     1f
        .size   twin, . - twin
        function entered_by_twin
        xor     %r8, %r8
1:      mov     %rdi, %rax
        jmp     *%rax
        .size   entered_by_twin, . - entered_by_twin
        .balign 16

# This padding is not known to be dead.
        function second_twin
        jmp     1f
        .size   second_twin, . - second_twin
        function entered_without_padding
        xor     %r8, %r8
1:      mov     %rdi, %rax
        end_with_ret entered_without_padding

# An odd number of zeros, as mold leaves, and then a jump that only careful decoding sees.
        function before_zeros
        ret
        .size   before_zeros, . - before_zeros
        .balign 16, 0
        function after_zeros
        push    %rbx
        mov     %rdi, %rax
        pop     %rbx
        ret
        .size   after_zeros, . - after_zeros
        .balign 16, 0
        function entered_from_hidden
        push    %rbx
1:      mov     %rdi, %rax
        pop     %rbx
        xor     %edx, %edx
        jmp     *%rax
        .size   entered_from_hidden, . - entered_from_hidden
        .balign 16, 0
        jmp     1b
        .balign 16, 0
        function after_hidden
        end_with_ret after_hidden

        .balign 4096
        .fill   4094, 1, 0x90
        function across_pages
        sub     $40, %rsp
        push    %rbx
        end_with_ret across_pages

        function spacer
        end_with_ret spacer

        function beside_unknown_code
        sub     $40, %rsp
        push    %rbx
        end_with_ret beside_unknown_code

        function unknown_code
        .byte   0x06
        end_with_ret unknown_code

        .section .note.GNU-stack, "", @progbits
