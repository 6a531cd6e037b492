#include "kernels/ntt/join.h"

#include "kernels/ntt/cut.h"

#include <string.h>

enum half { LOW, HIGH };

static limb bits_at(const limb *x, size_t n, size_t start, size_t count)
{
    size_t i = start / LIMB_BITS;
    double_limb pair = (i < n ? x[i] : 0) | (double_limb)(i + 1 < n ? x[i + 1] : 0) << LIMB_BITS;
    return (limb)(pair >> start % LIMB_BITS) & (((limb)1 << count) - 1);
}

void make_joiner(struct joiner *joiner, const struct ntt_plan *plan)
{
    size_t half_bits = plan->bits / 2;
    joiner->plan = plan;
    joiner->primes = ntt_primes();
    joiner->shifts[LOW] = v_and(bit_offsets(plan->bits, 0), v_splat(7));
    joiner->shifts[HIGH] = v_and(bit_offsets(plan->bits, half_bits), v_splat(7));
    for (size_t i = 1; i < plan->primes; i++) {
        const struct prime *prime = &joiner->primes[i];
        for (size_t k = 0; k < HALVES - 1; k++)
            joiner->earlier_product[i][k] =
                bits_at(prime->earlier_product, MAX_PRIMES - 1, k * half_bits, half_bits)
                << (DIGIT_BITS - half_bits);
    }
    /* Byte 7 of a lane is always zero. */
    memset(joiner->sources, 7, sizeof joiner->sources);
    for (size_t i = 0; i < LANES; i++)
        for (enum half half = LOW; half <= HIGH; half++) {
            limb indices = EIGHT_BYTES + 0x0808080808080808 * i;
            size_t start = (i % 4 * plan->bits + half * half_bits) / 8;
            memcpy(&joiner->sources[i / 4][half][start], &indices, sizeof indices);
        }
}

/* Each step of joining is a long chain. Taken as a short loop over a batch, the chains overlap. */
enum { BATCH = 16 };

/* Garner's algorithm: the coefficient is the sum of digit[i] * P(i), with digit[i] < prime i. This
 * finds digit i from its residue and the digits before. */
INLINE void find_digits(vec (*digit)[MAX_PRIMES], size_t i, const struct joiner *joiner,
                        const vec *residues, size_t count)
{
    const struct prime *prime = &joiner->primes[i];
    struct v_field f = splat_field(&prime->field);
    struct v_factor own = splat_factor(prime->own_weight[bit_length(joiner->plan->length) - 1]);
    struct v_factor earlier[MAX_PRIMES - 1];
    UNROLLED
    for (size_t j = 0; j < i; j++)
        earlier[j] = splat_factor(prime->weight[j]);
    for (size_t v = 0; v < count; v++) {
        __builtin_prefetch(residues + v + 2 * BATCH);
        /* Shoup's products, sharing one multiplication by p. Each adds less than 2p. */
        vec quotient = v_mad_high(v_zero(), residues[v], own.quotient);
        vec sum = v_mad_low(v_zero(), residues[v], own.value);
        UNROLLED
        for (size_t j = 0; j < i; j++) {
            quotient = v_mad_high(quotient, digit[v][j], earlier[j].quotient);
            sum = v_mad_low(sum, digit[v][j], earlier[j].value);
        }
        digit[v][i] = least_residue(v_mad_low(sum, quotient, f.minus_p), 2 * (i + 1), f);
    }
}

/* The coefficient as a sum of column[k] * 2^(k bits / 2). Each column is below 2^51. */
INLINE void to_halves(vec *column, size_t primes, const struct joiner *joiner, const vec *digit,
                      vec spare_bits)
{
    vec high = digit[0];
    UNROLLED
    for (size_t k = 0; k < HALVES - 1; k++) {
        vec low = v_zero(), next_high = v_zero();
        UNROLLED
        for (size_t i = k < 2 ? 1 : 2; i < primes; i++) { /* P(1) has only two halves */
            vec factor = v_splat(joiner->earlier_product[i][k]);
            low = v_mad_low(low, digit[i], factor);
            next_high = v_mad_high(next_high, digit[i], factor);
        }
        column[k] = v_add(high, v_shr_each(low, spare_bits));
        high = next_high;
    }
    column[HALVES - 1] = high;
}

/* Carries until both halves of every coefficient fit, which almost always takes one round.
 * Lane 7 of *excess holds what comes from the vector below, and then what goes to the next. */
INLINE void carry_halves(vec *low, vec *high, vec *excess, vec half_bits, vec half_max)
{
    vec below = *excess;
    *excess = v_zero();
    do {
        *high = v_add(*high, v_shr_each(*low, half_bits));
        vec leaving = v_shr_each(*high, half_bits);
        *excess = v_add(*excess, leaving);
        *low = v_add(v_and(*low, half_max), v_slide_up(leaving, below, 1));
        *high = v_add(v_and(*high, half_max), v_shr_each(*low, half_bits));
        *low = v_and(*low, half_max);
        below = v_zero();
    } while (UNLIKELY(v_less(half_max, *high)));
}

/* Stores eight coefficients from byte `at`, or as much of them as comes before `end`. */
INLINE void store_halves(uint8_t *bytes, size_t at, size_t end, const struct joiner *joiner,
                         size_t half_bits, vec low, vec high)
{
    low = v_shl_each(low, joiner->shifts[LOW]);
    high = v_shl_each(high, joiner->shifts[HIGH]);
    UNROLLED
    for (size_t part = 0; part < 2; part++, at += half_bits) {
        vec four = v_or(v_pick_bytes(low, v_load(joiner->sources[part][LOW])),
                        v_pick_bytes(high, v_load(joiner->sources[part][HIGH])));
        if (LIKELY(at + VECTOR_BYTES <= end))
            v_store(bytes + at, four);
        else if (at < end)
            v_store_bytes(bytes + at, end - at, four);
    }
}

/* The columns of the vector below, which reach into this one. */
struct overhang {
    vec columns[HALVES];
};

/* The halves, not yet carried, of `count` <= BATCH vectors from `at`. Past the first `known` of
 * them, the coefficients are zero. */
INLINE void find_halves(vec (*half)[2], size_t primes, const struct joiner *joiner,
                        struct residues x, size_t at, size_t known, size_t count,
                        struct overhang *below)
{
    vec digit[BATCH][MAX_PRIMES], spare_bits = v_splat(DIGIT_BITS - joiner->plan->bits / 2);
    UNROLLED
    for (size_t i = 0; i < primes; i++) {
        find_digits(digit, i, joiner, x.first + i * x.stride + at, known);
        for (size_t v = known; v < count; v++)
            digit[v][i] = v_zero();
    }
    for (size_t v = 0; v < count; v++) {
        vec column[HALVES];
        to_halves(column, primes, joiner, digit[v], spare_bits);
        half[v][LOW] = v_add(v_add(column[0], v_slide_up(column[2], below->columns[2], 1)),
                             v_slide_up(column[4], below->columns[4], 2));
        half[v][HIGH] = v_add(column[1], v_slide_up(column[3], below->columns[3], 1));
        UNROLLED
        for (size_t k = 2; k < HALVES; k++)
            below->columns[k] = column[k];
    }
}

INLINE limb join(size_t primes, limb *r, size_t rn, const struct joiner *original,
                 struct residues x, const vec *previous)
{
    const struct joiner joiner = *original; /* a copy, which stores cannot alias */
    size_t bits = joiner.plan->bits, end = rn * LIMB_BYTES, vectors = ceil_div(end, bits);
    vec half_bits = v_splat(bits / 2), half_max = v_splat(((limb)1 << bits / 2) - 1);
    vec half[BATCH][2], excess = v_zero();
    struct overhang below = {{v_zero(), v_zero(), v_zero(), v_zero(), v_zero()}};
    if (previous != NULL)
        find_halves(half, primes, &joiner, (struct residues){previous, x.stride, 1}, 0, 1, 1,
                    &below);
    for (size_t first = 0; first < vectors; first += BATCH) {
        size_t count = min_size(BATCH, vectors - first);
        size_t known = first < x.count ? min_size(count, x.count - first) : 0;
        find_halves(half, primes, &joiner, x, first, known, count, &below);
        for (size_t v = 0; v < count; v++) {
            vec low = half[v][LOW], high = half[v][HIGH];
            carry_halves(&low, &high, &excess, half_bits, half_max);
            store_halves((uint8_t *)r, (first + v) * bits, end, &joiner, bits / 2, low, high);
        }
    }
    return v_lane(excess, LANES - 1);
}

limb join_coefficients(limb *r, size_t rn, const struct joiner *joiner, struct residues x,
                       const vec *previous)
{
    if (joiner->plan->primes == MAX_PRIMES)
        return join(MAX_PRIMES, r, rn, joiner, x, previous);
    return join(MAX_PRIMES - 1, r, rn, joiner, x, previous);
}
