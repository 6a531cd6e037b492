#include "kernels/ntt/plan.h"

#include "kernels/ntt/ntt.h"
#include "kernels/ntt/primes.h"

enum {
    LEAST_PRIMES = 3,
    LEAST_ROW = 4,
    LEAST_LENGTH = 8,
    GRAINS = 32,        /* so truncation wastes under a sixteenth */
    LONGEST_ROW = 1024, /* two rows, 128 KiB, stay in the second-level cache */
    IN_PLACE_LENGTH = 8192,
    STRIP_VECTORS = 4096, /* and so does a strip */
    NARROWEST_STRIP = 8,
};

/* The narrowest and the widest coefficients that coefficients.c can put together. */
static unsigned least_bits(size_t primes)
{
    return primes == LEAST_PRIMES ? 48 : 72;
}

static unsigned most_bits(size_t primes)
{
    return primes == LEAST_PRIMES ? 68 : 92;
}

/* A coefficient of the product is a sum of `terms` products below 2^(2 bits). Each prime is above
 * 2^48 (1 - 2^-12), so their product is above 2^(48 primes) (1 - 2^-10). */
unsigned ntt_exact_bits(size_t primes, size_t bn)
{
    for (unsigned bits = most_bits(primes);; bits -= 2) {
        size_t room = (size_t)1 << (primes * PRIME_BITS - (size_t)2 * bits);
        size_t terms = room - ceil_div(room, 1024);
        if (bn * LIMB_BITS <= terms * bits)
            return bits;
    }
}

static size_t power_of_two_from(size_t n)
{
    return (size_t)1 << bit_length(max_size(n, LEAST_LENGTH) - 1);
}

static struct ntt_plan lay_out(size_t primes, unsigned bits, size_t vectors, size_t piece)
{
    struct ntt_plan plan = {primes, bits, .length = power_of_two_from(vectors), .piece = piece};
    plan.grain = max_size(LEAST_ROW, plan.length / GRAINS);
    plan.used = (max_size(vectors, LEAST_LENGTH) + plan.grain - 1) & -plan.grain;
    /* A power of four, since levels go in pairs. */
    plan.row = min_size((size_t)1 << ((bit_length(plan.grain) - 1) & ~1U), LONGEST_ROW);
    plan.strip = plan.row;
    if (plan.length > IN_PLACE_LENGTH)
        plan.strip = max_size(NARROWEST_STRIP, STRIP_VECTORS * plan.row / plan.length);
    return plan;
}

/* In butterflies. Leaves, conversions and Garner's step count as so many more levels. */
static size_t cost(const struct ntt_plan *plan, size_t pieces)
{
    size_t levels = bit_length(plan->length) - 1;
    size_t truncation = plan->used < plan->length ? plan->length : 0;
    size_t transform = plan->used * levels + truncation;
    size_t rest = plan->used * (12 + 3 * plan->primes) + 400;
    return plan->primes * (transform + pieces * (2 * transform + rest));
}

static size_t coefficients(size_t limbs, unsigned bits)
{
    return ceil_div(limbs * LIMB_BITS, bits);
}

struct ntt_plan ntt_plan_pieces(size_t primes, unsigned bits, size_t piece, size_t bn)
{
    size_t product = coefficients(piece, bits) + coefficients(bn, bits) - 1;
    return lay_out(primes, bits, ceil_div(product, LANES), piece);
}

struct ntt_plan ntt_plan_product(size_t an, size_t bn)
{
    struct ntt_plan best = {0};
    size_t least_cost = SIZE_MAX;
    for (size_t primes = LEAST_PRIMES; primes <= MAX_PRIMES; primes++) {
        unsigned bits = ntt_exact_bits(primes, bn);
        /* Try each length in turn, with a cut into the fewest equal pieces that fit. */
        size_t length = power_of_two_from(ceil_div(2 * coefficients(bn, bits), LANES));
        for (size_t pieces = 0; pieces != 1; length *= 2) {
            size_t covered = length * bits / LIMB_BYTES;
            pieces = ceil_div(an, min_size(covered, NTT_MAX_SPREAD * bn) - bn);
            struct ntt_plan plan = ntt_plan_pieces(primes, bits, ceil_div(an, pieces), bn);
            if (plan.length <= (size_t)1 << ROOT_LOG && cost(&plan, pieces) < least_cost) {
                best = plan;
                least_cost = cost(&plan, pieces);
            }
            if (covered >= NTT_MAX_SPREAD * bn)
                break;
        }
    }
    return best;
}

bool ntt_plan_wrapped(struct ntt_plan *plan, size_t rn, size_t bn)
{
    size_t bytes = rn * LIMB_BYTES;
    size_t length = power_of_two_from(ceil_div(bytes, ntt_exact_bits(MAX_PRIMES, bn)));
    unsigned bits = (unsigned)(bytes / length);
    size_t primes = bits <= ntt_exact_bits(LEAST_PRIMES, bn) ? LEAST_PRIMES : MAX_PRIMES;
    *plan = lay_out(primes, bits, length, rn);
    return bytes % (2 * length) == 0 && bits >= least_bits(primes);
}

size_t ntt_wrapping_size(size_t n)
{
    size_t bytes = n * LIMB_BYTES;
    size_t length = power_of_two_from(ceil_div(bytes, ntt_exact_bits(MAX_PRIMES, 2 * n)));
    size_t bits = max_size(2 * ceil_div(bytes, 2 * length), least_bits(LEAST_PRIMES));
    if (bits > ntt_exact_bits(LEAST_PRIMES, 2 * n))
        bits = max_size(bits, least_bits(MAX_PRIMES));
    return length * bits / LIMB_BYTES;
}
