#include "kernels/words/reorder.h"

#include "kernels/vector.h"

_Static_assert((int)REORDER_LEAST_LIMBS >= (int)LANES, "there is a whole vector");

INLINE void move_vector(uint8_t *to, const uint8_t *from, size_t at, size_t last, bool backward,
                        vec sources)
{
    v_store(to + at, v_pick_bytes(v_load(from + (backward ? last - at : at)), sources));
}

/* The first and last vectors overlap those between, which start on cache lines if they can. */
INLINE void move_vectors(uint8_t *to, const uint8_t *from, size_t last, bool backward, vec sources)
{
    size_t past_line = (uintptr_t)to % VECTOR_BYTES / LIMB_BYTES * LIMB_BYTES;
    move_vector(to, from, 0, last, backward, sources);
    if (UNLIKELY(last > VECTOR_BYTES))
        for (size_t at = VECTOR_BYTES - past_line; at < last; at += VECTOR_BYTES)
            move_vector(to, from, at, last, backward, sources);
    move_vector(to, from, last, last, backward, sources);
}

void *reorder_vectors(void *to, const void *from, size_t n, byte_order order)
{
#define EVERY_BYTE 0x0101010101010101
#define LANE(i) (0x0706050403020100 + EVERY_BYTE * LIMB_BYTES * (i))
    static const limb IN_ORDER[LANES] = {LANE(0), LANE(1), LANE(2), LANE(3),
                                         LANE(4), LANE(5), LANE(6), LANE(7)};
    vec sources = v_xor(v_load(IN_ORDER), v_splat(order * EVERY_BYTE));
    if (is_backward(order))
        move_vectors(to, from, (n - LANES) * LIMB_BYTES, true, sources);
    else
        move_vectors(to, from, (n - LANES) * LIMB_BYTES, false, sources);
    return to;
}
