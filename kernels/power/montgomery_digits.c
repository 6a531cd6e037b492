/* Montgomery products of single numbers in 52-bit digits. */
#include "kernels/power/montgomery_columns.h"

#define DEFINE_BOTH(name, blocks)                                                                  \
    DEFINE_OPERATIONS(public_##name, blocks, PUBLIC_VALUES)                                        \
    DEFINE_OPERATIONS(secret_##name, blocks, SECRET_VALUES)

/* Short products get code of their own, with the loops unrolled. */
DEFINE_BOTH(2, 2)
DEFINE_BOTH(3, 3)
DEFINE_BOTH(any, ring->blocks)

void montgomery_in_digits(struct montgomery *ring, enum secrecy secrecy)
{
#define CHOOSE(name)                                                                               \
    (ring->multiply = secrecy == SECRET_VALUES ? multiply_secret_##name : multiply_public_##name,  \
     ring->square = secrecy == SECRET_VALUES ? square_secret_##name : square_public_##name)
    if (ring->blocks == 2)
        CHOOSE(2);
    else if (ring->blocks == 3)
        CHOOSE(3);
    else
        CHOOSE(any);
    invert_modulus(ring, ring->blocks);
}
