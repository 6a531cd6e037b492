/* The transform's primes, and the constants that follow from them. */
#ifndef DOTGMP_KERNELS_NTT_PRIMES_H
#define DOTGMP_KERNELS_NTT_PRIMES_H

#include "kernels/ntt/field.h"

/* Each prime has roots of unity of order 2^ROOT_LOG, so a transform has at most that many
 * vectors. */
enum { MAX_PRIMES = 4, ROOT_LOG = 26 };

enum direction { FORWARD, INVERSE };

/* The most levels in a block that has twiddles of its own. */
enum { BLOCK_LEVELS = 2 * LANES };

/* What tables of twiddles grow from. */
struct twiddle_seeds {
    limb first_values[LANES], first_quotients[LANES];
    /* The roots of order 2^k. Zeros follow, for loads that run past them. */
    limb root_values[ROOT_LOG + BLOCK_LEVELS], root_quotients[ROOT_LOG + BLOCK_LEVELS];
};

struct prime {
    struct field field;
    struct twiddle_seeds seeds[2]; /* by direction */
    /* For Garner's algorithm. P(i) is the product of the primes before prime i. */
    limb earlier_product[MAX_PRIMES - 1];   /* P(i), in limbs */
    struct factor own_weight[ROOT_LOG + 1]; /* 2^52 / P(i) / 2^k, for 2^k vectors */
    struct factor weight[MAX_PRIMES - 1];   /* -P(j) / P(i), for j < i */
};

/* MAX_PRIMES of them, worked out on first need. */
const struct prime *ntt_primes(void);

#endif
