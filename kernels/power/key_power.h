/* Powers in which the modulus is a secret too, as the primes of an RSA key are. They make their own
 * Montgomery constants, and no branch or address depends on a base or a modulus. Each marks the
 * stack for call_and_wipe(), and leaves its memory and the vector registers wiped. */
#ifndef DOTGMP_KERNELS_POWER_KEY_POWER_H
#define DOTGMP_KERNELS_POWER_KEY_POWER_H

#include "kernels/power/power.h"

/* r = base^e mod m, in n <= POWER_MAX_LIMBS limbs each. The modulus is odd, and its top limb is not
 * zero. The base may exceed it. A result may overlap its base. */
struct key_power {
    limb *r;
    const limb *base;
    struct exponent e;
    const limb *m;
};

/* Enough for any of these, by the longest exponent. Memory is aligned to 64 bytes. */
size_t key_power_bytes(size_t n, size_t exponent_bits);

/* One power, or two with exponents of one length. The exponents are secret too. */
void key_powers(const struct key_power *powers, size_t count, size_t n, void *memory,
                struct stack_mark *mark);

/* The product of one or two powers, by the first one's modulus and into its result. The exponents
 * are public, and their top bits are set. */
void key_power_product(const struct key_power *powers, size_t count, size_t n, void *memory,
                       struct stack_mark *mark);

#endif
