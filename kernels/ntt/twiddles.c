/* w[2^k] is the root of order 2^(k + 2), and w[i + j] = w[i] w[j] if i and j share no bit. */
#include "kernels/ntt/twiddles.h"

#include <stdatomic.h>

/* to[at + i] = from[i] * w, for i < count rounded up to whole vectors.
 *
 * Shoup's quotient of x needs no division: it is (x 2^52 - r) / p for r = x 2^52 mod p, and an
 * exact quotient is a product modulo 2^52. */
static void multiply_twiddles(struct twiddles to, size_t at, struct twiddles from, size_t count,
                              limb w, const struct field *field)
{
    struct v_field f = splat_field(field);
    vec minus_inverse = v_splat(-field->inverse);
    vec plain = v_splat(w), scaled = times(plain, splat_factor(field->digit_base), f);
    for (size_t i = 0; i < count; i += LANES) {
        struct v_factor factor = {v_load(from.values + i), v_load(from.quotients + i)};
        vec remainder = least_residue(times(scaled, factor, f), 2, f);
        v_store(to.values + at + i, least_residue(times(plain, factor, f), 2, f));
        v_store(to.quotients + at + i, v_mad_low(v_zero(), remainder, minus_inverse));
    }
}

/* As in ntt_primes(), a word is only ever written with its final value, so no lock is needed. */
static NOINLINE size_t grow(struct twiddles tables[2], const struct prime *prime, size_t known,
                            size_t count)
{
    for (enum direction d = FORWARD; d <= INVERSE && known == 0; d++) {
        v_store(tables[d].values, v_load(prime->seeds[d].first_values));
        v_store(tables[d].quotients, v_load(prime->seeds[d].first_quotients));
    }
    for (known = max_size(known, LANES); known < count; known *= 2)
        for (enum direction d = FORWARD; d <= INVERSE; d++)
            multiply_twiddles(tables[d], known, tables[d], known,
                              prime->seeds[d].root_values[bit_length(known) + 1], &prime->field);
    return known;
}

void find_twiddles(struct twiddles tables[2], size_t prime, size_t count)
{
    /* The odd extra keeps the tables from sharing cache sets. */
    static vec kept[MAX_PRIMES][2][2][KEPT_TWIDDLES / LANES + 5];
    static _Atomic size_t known[MAX_PRIMES];
    CHECK(count <= KEPT_TWIDDLES);
    for (enum direction d = FORWARD; d <= INVERSE; d++)
        tables[d] = (struct twiddles){(lane *)kept[prime][d][0], (lane *)kept[prime][d][1]};
    if (UNLIKELY(known[prime] < count))
        known[prime] = grow(tables, &ntt_primes()[prime], known[prime], count);
}

/* k levels down, block (j << k) + i gets the number 2^k + i. The levels are written in order, as a
 * short one spills into the next. */
void make_block_twiddles(struct twiddles tables[2], vec *room, const struct twiddles kept[2],
                         size_t prime, size_t j, size_t length)
{
    const struct prime *of = &ntt_primes()[prime];
    struct v_field f = splat_field(&of->field);
    for (enum direction d = FORWARD; d <= INVERSE; d++, room += 2 * length / LANES) {
        tables[d] = (struct twiddles){(lane *)room, (lane *)(room + length / LANES)};
        vec first[BLOCK_LEVELS / LANES]; /* lane k is w[j << k] */
        for (size_t half = 0; half < BLOCK_LEVELS / LANES; half++) {
            first[half] = v_splat(1);
            for (size_t rest = j; rest > 0; rest &= rest - 1) {
                size_t order_log = (size_t)__builtin_ctzll(rest) + 2 + half * LANES;
                struct v_factor roots = {v_load(of->seeds[d].root_values + order_log),
                                         v_load(of->seeds[d].root_quotients + order_log)};
                first[half] = times(first[half], roots, f);
            }
        }
        for (size_t k = 0, blocks = 1; blocks < length; k++, blocks *= 2)
            multiply_twiddles(tables[d], blocks, kept[d], blocks, ((lane *)first)[k], &of->field);
    }
}
