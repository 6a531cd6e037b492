/* Linked with --wrap into a copy of libdotssl, to show that a wrong result is noticed. */
#include "kernels/power/key_power.h"

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
__typeof__(key_powers) __real_key_powers;

void __wrap_key_powers(const struct key_power *powers, size_t count, size_t n, void *memory,
                       struct stack_mark *mark)
{
    __real_key_powers(powers, count, n, memory, mark);
    powers[count - 1].r[0] ^= count == 2;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
