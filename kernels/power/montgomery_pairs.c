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
    CHECK(ring->blocks == SHORT_PAIR_BLOCKS || ring->blocks == LONG_PAIR_BLOCKS);
    ring->multiply = ring->blocks == SHORT_PAIR_BLOCKS ? multiply_short : multiply_long;
    ring->square = ring->blocks == SHORT_PAIR_BLOCKS ? square_short : square_long;
    invert_modulus(ring);
}
