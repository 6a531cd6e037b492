/* Columns of a product whose sizes are constants, with the least delay. Each digit of b multiplies
 * windows of a that are already in place, so no sum has to slide afterwards:
 *
 *   column     9  8  |  7  6  5  4  3  2  1  0
 *   b0 times   a9 a8 |  a7 a6 a5 a4 a3 a2 a1 a0
 *   b1 times   a8 a7 |  a6 a5 a4 a3 a2 a1 a0 .       and the high halves of b0's
 *   b2 times   a7 a6 |  a5 a4 a3 a2 a1 a0 .  .       and of b1's
 *
 * A column gains less than 2 * 2^52 for each digit of b. */
#ifndef DOTGMP_KERNELS_MUL_IFMA_WINDOWS_H
#define DOTGMP_KERNELS_MUL_IFMA_WINDOWS_H

#include "kernels/digits.h"

enum { WINDOW_BLOCKS = 6 }; /* in the longest product */

/* A block's columns are summed in several parts, since an IFMA waits for the one before. The
 * longest product has registers for two parts, and needs no more. */
enum { PARTS = 4 };

INLINE vec sum_of_parts(const vec *part)
{
    return v_add(v_add(part[0], part[1]), v_add(part[2], part[3]));
}

/* Digit j of a number of so many, in every lane. */
typedef vec digit_reader(const void *number, size_t digits, size_t j);

/* The first `blocks` of a * b. Here an and bn count digits, and a is in blocks. */
INLINE void window_columns(vec *columns, size_t blocks, const vec *a, size_t an,
                           digit_reader *digit_of, const void *b, size_t bn)
{
    vec parts[WINDOW_BLOCKS][PARTS];
    UNROLLED
    for (size_t k = 0; k < blocks; k++)
        parts[k][0] = parts[k][1] = parts[k][2] = parts[k][3] = v_zero();
    UNROLLED
    for (size_t slide = 0; slide < LANES; slide++) {
        UNROLLED
        for (size_t i = 0; i < ceil_div(an + slide, LANES); i++) {
            vec window =
                v_slide_up(i * LANES < an ? a[i] : v_zero(), i > 0 ? a[i - 1] : v_zero(), slide);
            UNROLLED
            for (size_t j = slide; j <= bn; j += LANES) {
                if (i + j / LANES >= blocks)
                    continue;
                vec *part = parts[i + j / LANES] + (blocks < WINDOW_BLOCKS ? 2 * (slide % 2) : 0);
                if (j < bn)
                    part[0] = v_mad_low_in_order(part[0], window, digit_of(b, bn, j));
                if (j > 0)
                    part[1] = v_mad_high_in_order(part[1], window, digit_of(b, bn, j - 1));
            }
        }
    }
    UNROLLED
    for (size_t k = 0; k < blocks; k++)
        columns[k] = sum_of_parts(parts[k]);
}

#endif
