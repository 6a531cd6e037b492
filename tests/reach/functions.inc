# Macros for exported functions in assembly.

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
