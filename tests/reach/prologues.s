# Entries of every kind, for inspect to judge. None is ever run.

        .macro  function name
        .globl  \name
        .type   \name, @function
\name:
        .endm

        .macro  end_with_ret name
        ret
        .size   \name, . - \name
        .balign 16
        .endm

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

        function rip_relative
        lea     0(%rip), %rax
        end_with_ret rip_relative

        function calls_at_once
        push    %rbx
        call    1f
1:      end_with_ret calls_at_once

        function too_short
        push    %rbx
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
