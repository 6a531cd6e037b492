/* The transform's primes, and the constants that follow from them. */
#ifndef DOTGMP_KERNELS_NTT_PRIMES_H
#define DOTGMP_KERNELS_NTT_PRIMES_H

#include "kernels/ntt/field.h"

/* Each prime has roots of unity of order 2^ROOT_LOG, so a transform has at most that many
 * vectors. */
enum { MAX_PRIMES = 4, ROOT_LOG = 26 };

enum direction { FORWARD, INVERSE };

/* What make_twiddles() grows a table from. */
struct twiddle_seeds {
    limb first_values[LANES], first_quotients[LANES];
    struct factor root[ROOT_LOG + 1];        /* of order 2^k */
    struct factor scaled_root[ROOT_LOG + 1]; /* the same times 2^52 */
};

struct prime {
    struct field field;
    struct twiddle_seeds seeds[2]; /* by direction */
    /* For Garner's algorithm. P(i) is the product of the primes before prime i. */
    limb earlier_product[MAX_PRIMES - 1]; /* P(i), in limbs */
    limb own_weight;                      /* 2^52 / P(i) */
    struct factor weight[MAX_PRIMES - 1]; /* -P(j) / P(i), for j < i */
};

/* MAX_PRIMES of them, worked out on first need. */
const struct prime *ntt_primes(void);

INLINE limb mul_mod(limb a, limb b, limb p)
{
    return (limb)((double_limb)a * b % p);
}

INLINE struct factor make_factor(limb value, limb p)
{
    return (struct factor){value, (limb)(((double_limb)value << DIGIT_BITS) / p)};
}

/* Block j of any level of the transform is a residue modulo x^2m - w[j]^2. It splits into blocks
 * 2j and 2j + 1, modulo x^m - w[j] and x^m + w[j]. An inverse table holds 1 / w[j]. */
struct twiddles {
    lane *values, *quotients;
};

/* Fills the first `count` entries, rounded up to whole vectors. */
void make_twiddles(struct twiddles table, size_t count, const struct prime *prime,
                   enum direction direction);

INLINE struct v_factor twiddle(struct twiddles table, size_t j)
{
    return (struct v_factor){v_splat(table.values[j]), v_splat(table.quotients[j])};
}

#endif
