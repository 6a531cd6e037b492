/* Powers modulo an odd m of n <= POWER_MAX_LIMBS limbs. Memory is aligned to 64 bytes. */
#ifndef DOTGMP_KERNELS_POWER_POWER_H
#define DOTGMP_KERNELS_POWER_POWER_H

#include "kernels/wipe.h"

enum { POWER_MAX_LIMBS = 820, POWER_MAX_WINDOW = 7 };

/* Numbers go in as x * R mod m, in n limbs. This writes x * R, for the caller to reduce, and
 * power_scaled_limbs() is its length. */
size_t power_scaled_limbs(size_t xn, size_t n, enum secrecy secrecy);
void power_scale(limb *scaled, const limb *x, size_t xn, size_t n, enum secrecy secrecy);

/* The low `bits` > 0 bits of these limbs. */
struct exponent {
    const limb *limbs;
    size_t bits;
};

/* r = base^e mod m, by sliding windows. The top bit of e is set. */
size_t power_memory_bytes(size_t n, size_t exponent_bits);
void power(limb *r, const limb *scaled_base, struct exponent e, const limb *m, size_t n,
           void *memory);

/* The same with no memory and no AVX-512, for n <= POWER_SCALAR_LIMBS. Here R is 2^(64 n). */
enum { POWER_SCALAR_LIMBS = 8 };
void power_in_limbs(limb *r, const limb *scaled_base, struct exponent e, const limb *m, size_t n);

/* power() by fixed windows, with no branch or address that depends on the base, e or m. More
 * memory than the least allows a wider window. It wipes the memory, and marks the stack for
 * call_and_wipe(). The result may overlap the inputs, but nothing overlaps the memory. */
size_t secret_power_least_bytes(size_t n);
void secret_power(limb *r, const limb *scaled_base, const limb *scaled_one, struct exponent e,
                  const limb *m, size_t n, void *memory, size_t bytes, struct stack_mark *mark);

#endif
