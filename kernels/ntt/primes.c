#include "kernels/ntt/primes.h"

#include "kernels/linear/linear.h"
#include "kernels/scalar.h"

#include <stdatomic.h>

/* The four largest primes below 2^48 that are 1 modulo 2^26. */
#define PRIME(k) (((limb)1 << PRIME_BITS) - ((limb)(k) << ROOT_LOG) + 1)
static const limb MODULI[MAX_PRIMES] = {PRIME(10), PRIME(21), PRIME(22), PRIME(66)};

static limb mul_mod(limb a, limb b, limb p)
{
    return (limb)((double_limb)a * b % p);
}

static struct factor make_factor(limb value, limb p)
{
    return (struct factor){value, (limb)(((double_limb)value << DIGIT_BITS) / p)};
}

static limb pow_mod(limb base, limb exponent, limb p)
{
    limb power = 1;
    for (; exponent > 0; exponent /= 2, base = mul_mod(base, base, p))
        if (exponent % 2 == 1)
            power = mul_mod(power, base, p);
    return power;
}

static limb invert_mod(limb x, limb p)
{
    return pow_mod(x, p - 2, p);
}

/* A root of order 2^ROOT_LOG. Any number that is not a square leads to one. */
static limb principal_root(limb p)
{
    limb non_square = 2;
    while (pow_mod(non_square, (p - 1) / 2, p) == 1)
        non_square++;
    return pow_mod(non_square, (p - 1) >> ROOT_LOG, p);
}

static void derive_field(struct field *f, limb p)
{
    f->p = p;
    f->one_half = make_factor((p + 1) / 2, p);
    f->prime_base = make_factor(((limb)1 << PRIME_BITS) % p, p);
    f->digit_base = make_factor(((limb)1 << DIGIT_BITS) % p, p);
    f->inverse = invert_odd_limb(p) & DIGIT_MAX;
    for (size_t i = 0; i < LANES; i++) {
        f->multiples[i] = -(2 * p * i);
        f->raised_by_4p[i] = 4 * p - 2 * p * i;
    }
}

static void derive_seeds(struct twiddle_seeds *seeds, limb root, limb p)
{
    for (size_t k = ROOT_LOG; k > 0; k--, root = mul_mod(root, root, p)) {
        seeds->root_values[k] = root;
        seeds->root_quotients[k] = make_factor(root, p).quotient;
    }
    for (size_t j = 0; j < LANES; j++) {
        limb w = 1;
        for (size_t bit = 0; j >> bit > 0; bit++)
            if (j >> bit & 1)
                w = mul_mod(w, seeds->root_values[bit + 2], p);
        seeds->first_values[j] = w;
        seeds->first_quotients[j] = make_factor(w, p).quotient;
    }
}

static void derive_weights(struct prime *prime, size_t i)
{
    limb p = MODULI[i], product[MAX_PRIMES - 1] = {1}, residue[MAX_PRIMES] = {1};
    for (size_t j = 0; j < i; j++) {
        mul_1(product, product, MAX_PRIMES - 1, MODULI[j]);
        residue[j + 1] = mul_mod(residue[j], MODULI[j], p);
    }
    for (size_t k = 0; k < MAX_PRIMES - 1; k++)
        prime->earlier_product[k] = product[k];
    limb inverse = invert_mod(residue[i], p);
    limb own = mul_mod(inverse, DIGIT_MAX + 1, p);
    for (size_t k = 0; k <= ROOT_LOG; k++, own = mul_mod(own, (p + 1) / 2, p))
        prime->own_weight[k] = make_factor(own, p);
    for (size_t j = 0; j < i; j++)
        prime->weight[j] = make_factor(p - mul_mod(residue[j], inverse, p), p);
}

/* No lock is needed, so none can be left held: a word is only ever written with its final value,
 * and any caller that does not see `ready` writes them all. */
const struct prime *ntt_primes(void)
{
    static struct prime primes[MAX_PRIMES];
    static atomic_bool ready;
    if (LIKELY(ready))
        return primes;
    for (size_t i = 0; i < MAX_PRIMES; i++) {
        limb p = MODULI[i], root = principal_root(p);
        derive_field(&primes[i].field, p);
        derive_seeds(&primes[i].seeds[FORWARD], root, p);
        derive_seeds(&primes[i].seeds[INVERSE], invert_mod(root, p), p);
        derive_weights(&primes[i], i);
    }
    ready = true;
    return primes;
}
