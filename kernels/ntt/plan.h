/* The shape of one transform. */
#ifndef DOTGMP_KERNELS_NTT_PLAN_H
#define DOTGMP_KERNELS_NTT_PLAN_H

#include "kernels/limb.h"

/* Operands are cut into coefficients of `bits` bits, so a vector of eight covers `bits` bytes.
 * The vectors form rows. The upper levels of the transform run down the columns, and the lower
 * levels along each row. A transform too long for the cache takes its columns a strip at a time:
 *
 *            <-strip->
 *           +---------+---------+---------+  ^      ^
 *           |         |         |         |  used   |
 *           +---------+---------+---------+  v    length
 *           :       truncated away        :         v
 *            <------------row------------>
 */
struct ntt_plan {
    size_t primes;                   /* 3 or 4 */
    unsigned bits;                   /* even */
    size_t length, used, row, strip; /* in vectors; all but `used` are powers of two */
    size_t piece_workers;            /* how many may each take whole pieces */
    size_t workers;                  /* or else, how many may share the tasks of one */
    size_t piece;                    /* the limbs of the longer operand that go in at a time */
};

INLINE bool has_strips(const struct ntt_plan *plan)
{
    return plan->strip < plan->row;
}

/* The widest coefficients for which a product's are below the product of the primes, when the
 * shorter operand has bn limbs. */
unsigned ntt_exact_bits(size_t primes, size_t bn);

/* The shortest transform that holds the product of `piece` limbs by bn. */
struct ntt_plan ntt_plan_pieces(size_t primes, unsigned bits, size_t piece, size_t bn);

/* The cheapest plan for an x bn limbs. Its transform covers at most NTT_MAX_SPREAD * bn limbs. */
enum { NTT_MAX_SPREAD = 32 };
struct ntt_plan ntt_plan_product(size_t an, size_t bn);

/* A plan for a product modulo 2^(64 rn) - 1. False if no transform wraps round just there. */
bool ntt_plan_wrapped(struct ntt_plan *plan, size_t rn, size_t bn);

#endif
