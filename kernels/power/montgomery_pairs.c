/* Two Montgomery products at once, as for the two primes of an RSA key. A block is
 *
 *   y3 x3 y2 x2 y1 x1 y0 x0
 *
 * One short product waits for its carries more than it works, and two wait no longer. Tiles of four
 * digits also waste less than tiles of eight. */
#define WAYS 2
#define BLOCK_LOOP UNROLLED

#include "kernels/power/montgomery_columns.h"

DEFINE_OPERATIONS(short, SHORT_PAIR_BLOCKS, SECRET_VALUES)
DEFINE_OPERATIONS(long, LONG_PAIR_BLOCKS, SECRET_VALUES)

void montgomery_in_pairs(struct montgomery *ring)
{
    if (ring->blocks == SHORT_PAIR_BLOCKS) {
        ring->multiply = multiply_short;
        ring->square = square_short;
        invert_modulus(ring, SHORT_PAIR_BLOCKS);
    } else {
        CHECK(ring->blocks == LONG_PAIR_BLOCKS);
        ring->multiply = multiply_long;
        ring->square = square_long;
        invert_modulus(ring, LONG_PAIR_BLOCKS);
    }
}
