/* A gcd with no branch or address that depends on a value. */
#ifndef DOTGMP_KERNELS_GCD_DIVSTEPS_H
#define DOTGMP_KERNELS_GCD_DIVSTEPS_H

#include "kernels/wipe.h"

/* a = gcd(a, b), for numbers of n limbs that each have room for one more. It overwrites b, and
 * marks the stack for call_and_wipe(). */
void secret_gcd(limb *a, limb *b, size_t n, struct stack_mark *mark);

#endif
