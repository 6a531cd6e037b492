/* The folded Montgomery form. Its work space holds a table, of two elements for each digit. */
#ifndef DOTGMP_KERNELS_POWER_MONTGOMERY_FOLDED_H
#define DOTGMP_KERNELS_POWER_MONTGOMERY_FOLDED_H

#include "kernels/digits.h"
#include "kernels/power/montgomery.h"

enum { FOLDED_LEAST_LIMBS = 4, FOLDED_MOST_LIMBS = 18, FOLDED_SPARE_BITS = 58 };

/* A secret power has too little memory for a longer table. */
enum { FOLDED_SECRET_LIMBS = 12 };

INLINE size_t folded_digits(size_t n)
{
    return ceil_div(n * LIMB_BITS + FOLDED_SPARE_BITS, DIGIT_BITS);
}

/* r = x / R mod m. It spoils x. */
void leave_folded_form(limb *r, vec *x, const limb *m, const struct montgomery *ring);

/* Fills in the operations and the table, given the rest. */
void montgomery_folded(struct montgomery *ring, const limb *m, enum secrecy secrecy);

#endif
