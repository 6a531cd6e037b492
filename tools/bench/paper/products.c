/* The paper's five-phase product of five 52-bit digits by five. */
#include "tools/bench/paper/variants.h"

#include "kernels/vector.h"

enum {
    DIGITS = 5,
    COLUMNS = 2 * DIGITS,
    PAIRS = DIGITS * DIGITS,
    VECTORS = 4,
    LIMBS = 4,
    BITS = 52
};
static const limb DIGIT_MASK = ((limb)1 << BITS) - 1;

/* The pairs of digits, column by column. */
/* clang-format off */
static const limb A_INDEX[VECTORS * LANES] =
    {0,  0, 1,  0, 1, 2,  0, 1, 2, 3,  0, 1, 2, 3, 4,  1, 2, 3, 4,  2, 3, 4,  3, 4,  4};
static const limb B_INDEX[VECTORS * LANES] =
    {0,  1, 0,  2, 1, 0,  3, 2, 1, 0,  4, 3, 2, 1, 0,  4, 3, 2, 1,  4, 3, 2,  4, 3,  4};
/* clang-format on */

/* Only the low 52 bits of each lane count. A column sums at most 9 halves, so it fits a limb. */
INLINE void multiply_digits(limb r[COLUMNS], vec a, vec b)
{
    limb low[VECTORS * LANES], high[VECTORS * LANES], column[COLUMNS] = {0};
    UNROLLED
    for (size_t i = 0; i < PAIRS; i += LANES) { /* phases 1 and 2: gather and multiply */
        vec x = v_pick_lanes(a, v_load(A_INDEX + i)), y = v_pick_lanes(b, v_load(B_INDEX + i));
        v_store(low + i, v_mad_low(v_zero(), x, y));
        v_store(high + i, v_mad_high(v_zero(), x, y));
    }
#pragma GCC unroll 25
    for (size_t i = 0; i < PAIRS; i++) { /* phases 3 and 4: align and sum */
        column[A_INDEX[i] + B_INDEX[i]] += low[i];
        column[A_INDEX[i] + B_INDEX[i] + 1] += high[i];
    }
    limb carry = 0;
    UNROLLED
    for (size_t c = 0; c < COLUMNS; c++) { /* phase 5 */
        carry += column[c];
        r[c] = carry & DIGIT_MASK;
        carry >>= BITS;
    }
}

void paper_mul_5x5(limb *r, const limb *a, const limb *b)
{
    multiply_digits(r, v_load_bytes(a, DIGITS * sizeof(limb)),
                    v_load_bytes(b, DIGITS * sizeof(limb)));
}

/* Digit i starts 12 i bits below limb i. */
INLINE vec to_digits(const limb *x)
{
    vec limbs = v_load_bytes(x, LIMBS * sizeof(limb)), below = v_slide_up(limbs, v_zero(), 1);
    vec shifts = {0, 12, 24, 36, 48};
    return v_or(v_shl_each(limbs, shifts), v_shr_each(below, v_sub(v_splat(LIMB_BITS), shifts)));
}

void paper_mul_4x4(limb *r, const limb *a, const limb *b)
{
    limb digit[COLUMNS];
    multiply_digits(digit, to_digits(a), to_digits(b));
    UNROLLED
    for (size_t i = 0; i < (size_t)2 * LIMBS; i++) {
        size_t first = i * LIMB_BITS / BITS, filled = BITS - i * LIMB_BITS % BITS;
        r[i] = digit[first] >> (BITS - filled) | digit[first + 1] << filled;
        if (filled + BITS < LIMB_BITS)
            r[i] |= digit[first + 2] << (filled + BITS);
    }
}
