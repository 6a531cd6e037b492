/* The plain-C twin of kernels/vector.h, which says what each operation does. As in the hardware,
 * no branch or address depends on a lane's value, except for the index of a pick. */
#ifndef DOTGMP_TESTS_PORTABLE_VECTOR_H
#define DOTGMP_TESTS_PORTABLE_VECTOR_H

#include "kernels/vector_type.h"

#include <string.h>

typedef uint8_t lane_mask;

/* Real calls keep the unrolled kernels quick to compile. */
#define OPERATION static __attribute__((noinline, unused))

/* clang-format off */
#define FOR_EACH_LANE(unrolling, value)                                                            \
    {                                                                                              \
        vec result;                                                                                \
        unrolling                                                                                  \
        for (size_t i = 0; i < LANES; i++)                                                         \
            result.at[i] = (value);                                                                \
        return result;                                                                             \
    }
/* clang-format on */
#define LANEWISE(signature, value) OPERATION vec signature FOR_EACH_LANE(, value)

/* For a product's inner loop, which calls would make several times slower by copying vectors. Under
 * the sanitizers it would be that much slower to compile instead. */
#ifdef DOTGMP_CHECKING
#define INLINE_LANEWISE LANEWISE
#else
#define INLINE_LANEWISE(signature, value)                                                          \
    static inline vec signature FOR_EACH_LANE(_Pragma("GCC unroll 8"), value)
#endif

#define COMPARISON(name, condition)                                                                \
    OPERATION lane_mask name(vec a, vec b)                                                         \
    {                                                                                              \
        unsigned mask = 0;                                                                         \
        for (size_t i = 0; i < LANES; i++)                                                         \
            mask |= (unsigned)(condition) << i;                                                    \
        return (lane_mask)mask;                                                                    \
    }

#define LOW_52(x) ((x) & (((limb)1 << 52) - 1))
#define HIGH_52(a, b) ((limb)((double_limb)((a) << 12) * LOW_52(b) >> LIMB_BITS))

static inline void v_stream(vec *p, vec x)
{
    *p = x;
}

static inline void v_streams_done(void)
{
}

/* All ones if bit i of the mask is set. The barrier keeps compilers from making it a branch. */
static inline limb spread(lane_mask mask, size_t i)
{
    limb all = -(limb)(mask >> i & 1);
    __asm__("" : "+r"(all));
    return all;
}

/* clang-format off */
INLINE_LANEWISE(v_splat(limb x), x)
LANEWISE(v_splat_pair(const void *p), ((const limb __attribute__((may_alias)) *)p)[i % 2])
INLINE_LANEWISE(v_mad_low(vec sum, vec a, vec b), sum.at[i] + LOW_52(a.at[i] * b.at[i]))
INLINE_LANEWISE(v_mad_high(vec sum, vec a, vec b), sum.at[i] + HIGH_52(a.at[i], b.at[i]))
LANEWISE(v_add(vec a, vec b), a.at[i] + b.at[i])
LANEWISE(v_sub(vec a, vec b), a.at[i] - b.at[i])
LANEWISE(v_mul(vec a, vec b), a.at[i] * b.at[i])
LANEWISE(v_min(vec a, vec b), b.at[i] ^ ((a.at[i] ^ b.at[i]) & spread(a.at[i] < b.at[i], 0)))
LANEWISE(v_and(vec a, vec b), a.at[i] & b.at[i])
LANEWISE(v_or(vec a, vec b), a.at[i] | b.at[i])
LANEWISE(v_xor(vec a, vec b), a.at[i] ^ b.at[i])
LANEWISE(v_carry_bits(vec a, vec b, vec sum),
         (a.at[i] & b.at[i]) | ((a.at[i] | b.at[i]) & ~sum.at[i]))
LANEWISE(v_or_cleared(vec bits, vec before, vec after), bits.at[i] | (before.at[i] & ~after.at[i]))
LANEWISE(v_shl(vec x, unsigned bits), x.at[i] << bits)
LANEWISE(v_shr(vec x, unsigned bits), x.at[i] >> bits)
LANEWISE(v_shr_signed(vec x, unsigned bits), (limb)((int64_t)x.at[i] >> bits))
LANEWISE(v_shl_each(vec x, vec bits), bits.at[i] < LIMB_BITS ? x.at[i] << bits.at[i] : 0)
LANEWISE(v_shr_each(vec x, vec bits), bits.at[i] < LIMB_BITS ? x.at[i] >> bits.at[i] : 0)
LANEWISE(v_slide_up(vec x, vec below, size_t lanes),
         i >= lanes ? x.at[i - lanes] : below.at[LANES + i - lanes])
LANEWISE(v_pick_lanes(vec table, vec index), table.at[index.at[i] % LANES])
LANEWISE(v_add_where(lane_mask where, vec a, vec b), a.at[i] + (b.at[i] & spread(where, i)))
LANEWISE(v_sub_where(lane_mask where, vec a, vec b), a.at[i] - (b.at[i] & spread(where, i)))
COMPARISON(v_less, a.at[i] < b.at[i])
COMPARISON(v_equal, a.at[i] == b.at[i])
COMPARISON(v_test, (a.at[i] & b.at[i]) != 0)
/* clang-format on */

OPERATION vec v_load_bytes(const void *p, size_t count)
{
    vec result = {{0}};
    CHECK(count <= VECTOR_BYTES);
    memcpy(&result, p, count);
    return result;
}

OPERATION void v_store_bytes(void *p, size_t count, vec x)
{
    CHECK(count <= VECTOR_BYTES);
    memcpy(p, &x, count);
}

OPERATION vec v_load(const void *p)
{
    return v_load_bytes(p, VECTOR_BYTES);
}

#define v_load_once v_load
#define v_in_order(x) (x)
#define v_mad_low_in_order v_mad_low
#define v_mad_high_in_order v_mad_high
#define v_splat_at(x) v_splat(*(x))

OPERATION void v_store(void *p, vec x)
{
    v_store_bytes(p, VECTOR_BYTES, x);
}

OPERATION limb v_first_lane(vec x)
{
    return x.at[0];
}

OPERATION vec v_pick_bytes_of_two(vec low, vec high, vec index)
{
    vec table[2] = {low, high}, result;
    for (size_t i = 0; i < VECTOR_BYTES; i++)
        ((uint8_t *)&result)[i] = ((uint8_t *)table)[((uint8_t *)&index)[i] % sizeof table];
    return result;
}

OPERATION vec v_pick_bytes_or_zero(vec low, vec high, vec index)
{
    vec result = v_pick_bytes_of_two(low, high, index);
    for (size_t i = 0; i < VECTOR_BYTES; i++)
        if (((uint8_t *)&index)[i] < PICKED)
            ((uint8_t *)&result)[i] = 0;
    return result;
}

OPERATION vec v_pick_bytes(vec table, vec index)
{
    return v_pick_bytes_of_two(table, table, index);
}

/* The compiler and libc use whatever vector registers the CPU has. Calls preserve none of them. */
OPERATION void v_forget(void)
{
    if (__builtin_cpu_supports("avx512vl"))
        __asm__ volatile(".irp n, 16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31\n\t"
                         "vpxord %xmm\\n, %xmm\\n, %xmm\\n\n\t.endr\n\t"
                         ".irp n, 0,1,2,3,4,5,6,7\n\tkxorw %k\\n, %k\\n, %k\\n\n\t.endr");
    if (__builtin_cpu_supports("avx"))
        __asm__ volatile("vzeroall");
    __asm__ volatile(".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15\n\t"
                     "pxor %xmm\\n, %xmm\\n\n\t.endr");
}

#endif
