/* Steps of a gcd, gathered in a matrix. Subtracting, halving and swapping take (x, y) to (x', y'):
 *
 *     | x |   | m00  m01 | | x' |
 *     | y | = | m10  m11 | | y' |
 *
 * No entry is negative. The determinant is 2 to the number of halvings, negated by each swap. */
#ifndef DOTGMP_KERNELS_GCD_MATRIX_H
#define DOTGMP_KERNELS_GCD_MATRIX_H

#include "kernels/scalar.h"

struct matrix {
    limb m00, m01, m10, m11;
};

/* For a call. A matrix whose own address is taken is copied by vectors, which wait for its stores.
 */
#define IN_MEMORY(m)                                                                               \
    (&(struct matrix){opaque((m).m00), opaque((m).m01), opaque((m).m10), opaque((m).m11)})

/* The steps of m, then those of n. */
INLINE struct matrix matrix_product(struct matrix m, struct matrix n)
{
    return (struct matrix){m.m00 * n.m00 + m.m01 * n.m10, m.m00 * n.m01 + m.m01 * n.m11,
                           m.m10 * n.m00 + m.m11 * n.m10, m.m10 * n.m01 + m.m11 * n.m11};
}

/* Entries below 2^32 go two to a limb: a column, with its top entry in the low half. */
enum { HALF_BITS = 32 };

/* Something about x, and the same about y. */
struct couple {
    limb x, y;
};

INLINE struct matrix unpack(struct couple columns)
{
    return (struct matrix){(uint32_t)columns.x, (uint32_t)columns.y, columns.x >> HALF_BITS,
                           columns.y >> HALF_BITS};
}

/* Compilers would branch. */
INLINE struct couple choose(limb condition, struct couple if_set, struct couple if_clear)
{
    __asm__("test %[condition], %[condition]\n cmovz %[clear_x], %[x]\n cmovz %[clear_y], %[y]"
            : [x] "+&r"(if_set.x), [y] "+r"(if_set.y)
            : [condition] "r"(condition), [clear_x] "r"(if_clear.x), [clear_y] "r"(if_clear.y)
            : "cc");
    return if_set;
}

INLINE struct couple swap_if(limb condition, struct couple c)
{
    return choose(condition, (struct couple){c.y, c.x}, c);
}

#endif
