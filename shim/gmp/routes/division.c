#include "shim/gmp/routes/division.h"

#include "shim/core/host.h"
#include "shim/core/scratch.h"

#include <stdatomic.h>

_Static_assert((int)RECENT_DIVISORS_BYTES <= (int)SCRATCH_CACHE_BYTES, "reciprocals fit");

/* True after many uses of d by this thread, with none between them that would have displaced its
 * reciprocal. Each word has a fingerprint above a count. Threads that share one only lose speed. */
INLINE bool is_familiar_divisor(const limb *d, size_t dn)
{
    enum { SIGHTINGS = 32 }; /* a reciprocal would have been repaid by then */
    enum { THREAD_BITS = 10, COUNT_BITS = 8 };
    static _Alignas(64) _Atomic limb recent[1 << THREAD_BITS][RECENT_DIVISORS];

    _Atomic limb *word = &recent[thread_hash(THREAD_BITS)][recent_divisor_slot(d, dn)];
    limb sample = d[0] + 3 * d[dn / 2] + 5 * d[dn - 1];
    limb unseen = (sample ^ sample >> 32) << COUNT_BITS;
    limb count = atomic_load_explicit(word, memory_order_relaxed) ^ unseen;
    if (count == SIGHTINGS)
        return true;
    count = count < SIGHTINGS ? count + 1 : 1;
    atomic_store_explicit(word, unseen | count, memory_order_relaxed);
    return count == SIGHTINGS;
}

bool division_gains(size_t qn, const limb *d, size_t dn)
{
    return repays_reciprocal(qn, dn) || (division_may_gain(qn, dn) && is_familiar_divisor(d, dn));
}

/* Returns false if there is no memory. */
static NOINLINE bool try_division(const struct division *problem)
{
    struct scratch scratch;
    if (!scratch_acquire(&scratch, division_scratch_bytes(problem)))
        return false;
    divide(problem, scratch.cache, scratch.memory);
    scratch_release(&scratch);
    return true;
}

limb long_tdiv_qr(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn,
                  const struct call *call)
{
    if (suits_schoolbook(nn, dn) && !division_gains(nn - dn + 1, d, dn))
        schoolbook_divide(q, r, n, nn, d, dn);
    else if (!try_division(&(struct division){q, r, n, nn, d, dn}))
        return forward_tdiv_qr(q, r, 0, n, nn, d, dn, call);
    return 0;
}

limb long_div_q(limb *q, const limb *n, size_t nn, const limb *d, size_t dn, limb *scratch,
                const struct call *call)
{
    bool done = quotient_repays_reciprocal(nn - dn + 1, dn)
                    ? try_division(&(struct division){q, NULL, n, nn, d, dn})
                    : schoolbook_quotient(q, n, nn, d, dn);
    return done ? 0 : forward_div_q(q, n, nn, d, dn, scratch, call);
}
