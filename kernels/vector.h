/* The vector operations that kernels are written in: eight 64-bit lanes, lane 0 lowest.
 * tests/portable/vector.h is the plain-C twin of the AVX-512 definitions here. */
#ifndef DOTGMP_KERNELS_VECTOR_H
#define DOTGMP_KERNELS_VECTOR_H

#include "kernels/vector_type.h"

enum { ALL_LANES = 0xff, PICKED = 0x80 };

#ifdef DOTGMP_PORTABLE
#include "tests/portable/vector.h"
#else
#include <immintrin.h>

typedef __mmask8 lane_mask;

INLINE vec v_splat(limb x)
{
    return _mm512_set1_epi64((long long)x);
}

/* Two limbs from memory, four times over. */
INLINE vec v_splat_pair(const void *p)
{
    return _mm512_broadcast_i64x2(_mm_loadu_si128(p));
}

/* Given the choice, clang always goes through memory. */
#ifdef __clang__
#define REGISTER_OR_MEMORY "v"
#else
#define REGISTER_OR_MEMORY "vm"
#endif

/* One load. For a constant, gcc would take two slower steps through a general register. */
INLINE vec v_splat_at(const lane *x)
{
    vec splat;
    __asm__("vpbroadcastq %1, %0" : "=v"(splat) : "m"(*x));
    return splat;
}

INLINE vec v_load(const void *p)
{
    return _mm512_loadu_si512(p);
}

/* For a value with several uses, each of which gcc would load again. That is slow unaligned. */
INLINE vec v_load_once(const void *p)
{
    vec x = _mm512_loadu_si512(p);
    __asm__("" : "+v"(x));
    return x;
}

/* Keeps the steps that make such values in the order written. Left alone, gcc lays interleaved
 * chains end to end, and the CPU cannot look far enough ahead to overlap them. */
INLINE vec v_in_order(vec x)
{
    __asm__ volatile("" : "+v"(x));
    return x;
}

INLINE void v_store(void *p, vec x)
{
    _mm512_storeu_si512(p, x);
}

/* An aligned store that passes the caches by. Call v_streams_done() before anything reads it. */
INLINE void v_stream(vec *p, vec x)
{
    _mm512_stream_si512((void *)p, x);
}

INLINE void v_streams_done(void)
{
    _mm_sfence();
}

/* The first `count` <= 64 bytes, and zeros. Memory past them is not touched. */
INLINE vec v_load_bytes(const void *p, size_t count)
{
    return _mm512_maskz_loadu_epi8(_bzhi_u64(LIMB_MAX, (unsigned)count), p);
}

INLINE void v_store_bytes(void *p, size_t count, vec x)
{
    _mm512_mask_storeu_epi8(p, _bzhi_u64(LIMB_MAX, (unsigned)count), x);
}

INLINE limb v_first_lane(vec x)
{
    return (limb)_mm_cvtsi128_si64(_mm512_castsi512_si128(x));
}

INLINE vec v_add(vec a, vec b)
{
    return _mm512_add_epi64(a, b);
}

INLINE vec v_sub(vec a, vec b)
{
    return _mm512_sub_epi64(a, b);
}

/* The low 64 bits of each product. */
INLINE vec v_mul(vec a, vec b)
{
    return _mm512_mullo_epi64(a, b);
}

INLINE vec v_min(vec a, vec b)
{
    return _mm512_min_epu64(a, b);
}

INLINE vec v_and(vec a, vec b)
{
    return _mm512_and_si512(a, b);
}

INLINE vec v_or(vec a, vec b)
{
    return _mm512_or_si512(a, b);
}

INLINE vec v_xor(vec a, vec b)
{
    return _mm512_xor_si512(a, b);
}

/* Bit 63 of each lane is the carry out of sum = a + b. */
INLINE vec v_carry_bits(vec a, vec b, vec sum)
{
    return _mm512_ternarylogic_epi64(a, b, sum, 0xd4);
}

/* bits | (before & ~after) */
INLINE vec v_or_cleared(vec bits, vec before, vec after)
{
    return _mm512_ternarylogic_epi64(bits, before, after, 0xf4);
}

INLINE vec v_shl(vec x, unsigned bits)
{
    return _mm512_slli_epi64(x, bits);
}

INLINE vec v_shr(vec x, unsigned bits)
{
    return _mm512_srli_epi64(x, bits);
}

INLINE vec v_shr_signed(vec x, unsigned bits)
{
    return _mm512_srai_epi64(x, bits);
}

/* Each lane by its own count. A count past 63 gives 0. */
INLINE vec v_shl_each(vec x, vec bits)
{
    return _mm512_sllv_epi64(x, bits);
}

INLINE vec v_shr_each(vec x, vec bits)
{
    return _mm512_srlv_epi64(x, bits);
}

/* IFMA: sum plus the low, or the high, 52 bits of a * b. Only the low 52 bits of a and b count. */
INLINE vec v_mad_low(vec sum, vec a, vec b)
{
    return _mm512_madd52lo_epu64(sum, a, b);
}

INLINE vec v_mad_high(vec sum, vec a, vec b)
{
    return _mm512_madd52hi_epu64(sum, a, b);
}

/* The same, kept in the order written as by v_in_order(), but with no copy between registers. */
INLINE vec v_mad_low_in_order(vec sum, vec a, vec b)
{
    __asm__ volatile("vpmadd52luq %2, %1, %0" : "+v"(sum) : "v"(a), REGISTER_OR_MEMORY(b));
    return sum;
}

INLINE vec v_mad_high_in_order(vec sum, vec a, vec b)
{
    __asm__ volatile("vpmadd52huq %2, %1, %0" : "+v"(sum) : "v"(a), REGISTER_OR_MEMORY(b));
    return sum;
}

/* x moved up by a constant number of lanes, with the top lanes of `below` entering at lane 0. */
INLINE vec v_slide_up(vec x, vec below, size_t lanes)
{
    switch (lanes) {
#define SLIDE(k)                                                                                   \
    case k:                                                                                        \
        return _mm512_alignr_epi64(x, below, LANES - (k));
        /* clang-format off */
    SLIDE(1) SLIDE(2) SLIDE(3) SLIDE(4) SLIDE(5) SLIDE(6) SLIDE(7)
#undef SLIDE
    default:
        return x;
        /* clang-format on */
    }
}

/* Lane i is table[index[i] mod 8]. */
INLINE vec v_pick_lanes(vec table, vec index)
{
    return _mm512_permutexvar_epi64(index, table);
}

/* Byte i is table[index[i] mod 64]. */
INLINE vec v_pick_bytes(vec table, vec index)
{
    return _mm512_permutexvar_epi8(index, table);
}

/* The same from a table of 128 bytes. */
INLINE vec v_pick_bytes_of_two(vec low, vec high, vec index)
{
    return _mm512_permutex2var_epi8(low, index, high);
}

/* The same where the index has the bit PICKED, and 0 elsewhere. */
INLINE vec v_pick_bytes_or_zero(vec low, vec high, vec index)
{
    return _mm512_maskz_permutex2var_epi8(_mm512_movepi8_mask(index), low, index, high);
}

INLINE lane_mask v_less(vec a, vec b)
{
    return _mm512_cmplt_epu64_mask(a, b);
}

INLINE lane_mask v_equal(vec a, vec b)
{
    return _mm512_cmpeq_epu64_mask(a, b);
}

/* The lanes in which a and b share a set bit. */
INLINE lane_mask v_test(vec a, vec b)
{
    return _mm512_test_epi64_mask(a, b);
}

/* a + b in the lanes of `where`, and a elsewhere. */
INLINE vec v_add_where(lane_mask where, vec a, vec b)
{
    return _mm512_mask_add_epi64(a, where, a, b);
}

INLINE vec v_sub_where(lane_mask where, vec a, vec b)
{
    return _mm512_mask_sub_epi64(a, where, a, b);
}

/* Clears the vector and mask registers, which a signal or lazy binding would save on the stack. */
INLINE void v_forget(void)
{
    _mm256_zeroall();
    __asm__ volatile(".irp n, 16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31\n\t"
                     "vpxord %%xmm\\n, %%xmm\\n, %%xmm\\n\n\t.endr" ::
                         : "xmm16", "xmm17", "xmm18", "xmm19", "xmm20", "xmm21", "xmm22", "xmm23",
                           "xmm24", "xmm25", "xmm26", "xmm27", "xmm28", "xmm29", "xmm30", "xmm31");
    __asm__ volatile(".irp n, 0,1,2,3,4,5,6,7\n\tkxorw %%k\\n, %%k\\n, %%k\\n\n\t.endr" ::
                         : "k0", "k1", "k2", "k3", "k4", "k5", "k6", "k7");
}
#endif

INLINE vec v_zero(void)
{
    return v_splat(0);
}

INLINE limb v_lane(vec x, size_t i)
{
    return v_first_lane(v_pick_lanes(x, v_splat(i)));
}

#endif
