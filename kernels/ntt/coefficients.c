#include "kernels/ntt/coefficients.h"

#include <string.h>

enum half { LOW, HIGH };

/* A coefficient of the product is below 2^(2 bits + 29), so it spans five halves at most. */
enum { HALVES = 5 };

/* Byte indices k, k + 1, ..., k + 7. */
INLINE limb eight_bytes_from(size_t k)
{
    return 0x0706050403020100 + 0x0101010101010101 * k;
}

void make_cutter(struct cutter *cutter, unsigned bits)
{
    cutter->bits = bits;
    for (enum half half = LOW; half <= HIGH; half++)
        for (size_t i = 0; i < LANES; i++) {
            size_t start = i * bits + half * bits / 2;
            ((lane *)&cutter->bytes[half])[i] = eight_bytes_from(start / 8);
            ((lane *)&cutter->shifts[half])[i] = start % 8;
        }
}

INLINE vec cut_half(const struct cutter *cutter, enum half half, vec front, vec back)
{
    vec bytes = v_pick_bytes_of_two(front, back, cutter->bytes[half]);
    return v_and(v_shr_each(bytes, cutter->shifts[half]),
                 v_splat(((limb)1 << cutter->bits / 2) - 1));
}

void cut_coefficients(vec *residues, const struct cutter *cutter, const struct field *field,
                      struct factor high_weight, const limb *x, size_t n, size_t first,
                      size_t count)
{
    const struct cutter c = *cutter;
    struct v_field f = splat_field(field);
    struct v_factor weight = splat_factor(high_weight);
    const uint8_t *bytes = (const uint8_t *)x;
    size_t end = n * LIMB_BYTES, i = 0;
    for (size_t at = first * c.bits; i < count && at < end; i++, at += c.bits) {
        vec front, back = v_zero();
        if (LIKELY(end - at >= (size_t)2 * VECTOR_BYTES)) {
            front = v_load(bytes + at);
            back = v_load(bytes + at + VECTOR_BYTES);
        } else {
            front = v_load_bytes(bytes + at, min_size(end - at, VECTOR_BYTES));
            if (end - at > VECTOR_BYTES)
                back = v_load_bytes(bytes + at + VECTOR_BYTES, end - at - VECTOR_BYTES);
        }
        residues[i] =
            add_times(cut_half(&c, LOW, front, back), cut_half(&c, HIGH, front, back), weight, f);
    }
    for (; i < count; i++)
        residues[i] = v_zero();
}

/* The constants of join_coefficients(). */
struct joiner {
    const struct prime *primes;
    struct factor own_weight[MAX_PRIMES]; /* also undoes the transform's scaling */
    /* The halves of P(i), at the top of 52 bits: IFMA then splits a product at a half's edge. */
    limb earlier_product[MAX_PRIMES][HALVES - 1];
    /* Where each byte comes from, for the first and for the last four coefficients. */
    uint8_t sources[2][2][VECTOR_BYTES];
};

static limb bits_at(const limb *x, size_t n, size_t start, size_t count)
{
    size_t i = start / LIMB_BITS;
    double_limb pair = (i < n ? x[i] : 0) | (double_limb)(i + 1 < n ? x[i + 1] : 0) << LIMB_BITS;
    return (limb)(pair >> start % LIMB_BITS) & (((limb)1 << count) - 1);
}

INLINE void make_joiner(struct joiner *joiner, const struct ntt_plan *plan)
{
    size_t half_bits = plan->bits / 2;
    joiner->primes = ntt_primes();
    for (size_t i = 0; i < plan->primes; i++) {
        const struct prime *prime = &joiner->primes[i];
        limb p = prime->field.p, over_length = p - ((p - 1) >> (bit_length(plan->length) - 1));
        joiner->own_weight[i] = make_factor(mul_mod(prime->own_weight, over_length, p), p);
        for (size_t k = 0; k < HALVES - 1; k++)
            joiner->earlier_product[i][k] =
                bits_at(prime->earlier_product, MAX_PRIMES - 1, k * half_bits, half_bits)
                << (DIGIT_BITS - half_bits);
    }
    /* Byte 7 of a lane is always zero. */
    memset(joiner->sources, 7, sizeof joiner->sources);
    for (size_t i = 0; i < LANES; i++)
        for (enum half half = LOW; half <= HIGH; half++) {
            limb indices = eight_bytes_from(i * LIMB_BYTES);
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
    struct v_factor own = splat_factor(joiner->own_weight[i]), earlier[MAX_PRIMES - 1];
    UNROLLED
    for (size_t j = 0; j < i; j++)
        earlier[j] = splat_factor(prime->weight[j]);
    for (size_t v = 0; v < count; v++) {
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
                         const struct cutter *cutter, vec low, vec high)
{
    low = v_shl_each(low, cutter->shifts[LOW]);
    high = v_shl_each(high, cutter->shifts[HIGH]);
    UNROLLED
    for (size_t part = 0; part < 2; part++, at += cutter->bits / 2) {
        vec four = v_or(v_pick_bytes(low, v_load(joiner->sources[part][LOW])),
                        v_pick_bytes(high, v_load(joiner->sources[part][HIGH])));
        if (LIKELY(at + VECTOR_BYTES <= end))
            v_store(bytes + at, four);
        else if (at < end)
            v_store_bytes(bytes + at, end - at, four);
    }
}

INLINE void join(size_t primes, limb *r, size_t rn, const struct ntt_plan *plan,
                 const struct cutter *cutter, const vec *residues, size_t stride)
{
    const struct cutter c = *cutter; /* a copy, which stores cannot alias */
    struct joiner joiner;
    make_joiner(&joiner, plan);
    unsigned bits = plan->bits;
    vec half_bits = v_splat(bits / 2), spare_bits = v_splat(DIGIT_BITS - bits / 2);
    vec half_max = v_splat(((limb)1 << bits / 2) - 1);
    vec below[HALVES], excess = v_zero();
    below[2] = below[3] = below[4] = v_zero();

    size_t end = rn * LIMB_BYTES, vectors = ceil_div(end, bits);
    for (size_t first = 0; first < vectors; first += BATCH) {
        size_t count = min_size(BATCH, vectors - first);
        size_t known = first < plan->used ? min_size(count, plan->used - first) : 0;
        vec digit[BATCH][MAX_PRIMES], half[BATCH][2];
        UNROLLED
        for (size_t i = 0; i < primes; i++) {
            find_digits(digit, i, &joiner, residues + i * stride + first, known);
            for (size_t v = known; v < count; v++)
                digit[v][i] = v_zero();
        }
        for (size_t v = 0; v < count; v++) {
            vec column[HALVES];
            to_halves(column, primes, &joiner, digit[v], spare_bits);
            half[v][LOW] = v_add(v_add(column[0], v_slide_up(column[2], below[2], 1)),
                                 v_slide_up(column[4], below[4], 2));
            half[v][HIGH] = v_add(column[1], v_slide_up(column[3], below[3], 1));
            below[2] = column[2], below[3] = column[3], below[4] = column[4];
        }
        for (size_t v = 0; v < count; v++) {
            vec low = half[v][LOW], high = half[v][HIGH];
            carry_halves(&low, &high, &excess, half_bits, half_max);
            store_halves((uint8_t *)r, (first + v) * bits, end, &joiner, &c, low, high);
        }
    }
}

void join_coefficients(limb *r, size_t rn, const struct ntt_plan *plan, const struct cutter *cutter,
                       const vec *residues, size_t stride)
{
    if (plan->primes == MAX_PRIMES)
        join(MAX_PRIMES, r, rn, plan, cutter, residues, stride);
    else
        join(MAX_PRIMES - 1, r, rn, plan, cutter, residues, stride);
}
