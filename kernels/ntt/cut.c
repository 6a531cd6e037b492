#include "kernels/ntt/cut.h"

INLINE struct bit_field make_bit_field(size_t bits, size_t first, size_t count)
{
#define ALL_FROM(lane) (0x0808080808080808 * (lane))
    static const limb LOWEST_BYTES[LANES] = {ALL_FROM(0), ALL_FROM(1), ALL_FROM(2), ALL_FROM(3),
                                             ALL_FROM(4), ALL_FROM(5), ALL_FROM(6), ALL_FROM(7)};
#undef ALL_FROM
    vec start = bit_offsets(bits, first);
    vec first_byte = v_pick_bytes(v_shr(start, 3), v_load(LOWEST_BYTES));
    return (struct bit_field){v_add(first_byte, v_splat(EIGHT_BYTES)), v_and(start, v_splat(7)),
                              v_splat(((limb)1 << count) - 1)};
}

/* Three primes take coefficients of up to 68 bits, and are within 2^31 of 2^48. So a residue is
 * below 2^48 + 2^20 2^31 < 10p. */
void make_cutter(struct cutter *cutter, const struct ntt_plan *plan)
{
    cutter->low = make_bit_field(plan->bits, 0, PRIME_BITS);
    cutter->high = make_bit_field(plan->bits, PRIME_BITS, plan->bits - PRIME_BITS);
    cutter->bits = plan->bits;
    cutter->is_narrow = plan->primes < MAX_PRIMES;
}

INLINE vec take(struct bit_field field, vec front, vec back)
{
    vec bytes = v_pick_bytes_of_two(front, back, field.bytes);
    return v_and(v_shr_each(bytes, field.shifts), field.mask);
}

INLINE vec residues_of(bool is_narrow, const struct cutter *c, vec front, vec back,
                       struct v_factor base, struct v_field f)
{
    vec low = take(c->low, front, back), high = take(c->high, front, back);
    vec residues = is_narrow ? v_mad_low(low, high, base.value) : add_times(low, high, base, f);
    CHECK(v_less(is_narrow ? residues : low_digits(residues), v_splat(10 * v_first_lane(f.p))) ==
          ALL_LANES);
    return residues;
}

INLINE void cut(bool is_narrow, vec *residues, const struct cutter *cutter,
                const struct field *field, struct number x, size_t first, size_t count)
{
    const struct cutter c = *cutter; /* a copy, which stores cannot alias */
    struct v_field f = splat_field(field);
    struct v_factor base = splat_factor(field->prime_base);
    const uint8_t *bytes = (const uint8_t *)x.limbs;
    size_t end = x.n * LIMB_BYTES, at = first * c.bits, i = 0;
    for (; i < count && at + (size_t)2 * VECTOR_BYTES <= end; i++, at += c.bits)
        residues[i] = residues_of(is_narrow, &c, v_load_once(bytes + at),
                                  v_load_once(bytes + at + VECTOR_BYTES), base, f);
    for (; i < count && at < end; i++, at += c.bits) {
        vec front = v_load_bytes(bytes + at, min_size(end - at, VECTOR_BYTES)), back = v_zero();
        if (end - at > VECTOR_BYTES)
            back = v_load_bytes(bytes + at + VECTOR_BYTES, end - at - VECTOR_BYTES);
        residues[i] = residues_of(is_narrow, &c, front, back, base, f);
    }
    for (; i < count; i++)
        residues[i] = v_zero();
}

void cut_coefficients(vec *residues, const struct cutter *cutter, const struct field *field,
                      struct number x, size_t first, size_t count)
{
    if (cutter->is_narrow)
        cut(true, residues, cutter, field, x, first, count);
    else
        cut(false, residues, cutter, field, x, first, count);
}
