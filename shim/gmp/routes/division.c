#include "shim/gmp/routes/division.h"

#include "kernels/division/exact_by_digits.h"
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

/* Whether the vector methods repay a new reciprocal. */
INLINE bool repays_reciprocal(size_t qn, size_t dn)
{
    enum { FEWEST_QUOTIENT_LIMBS = 4 };
    return qn >= FEWEST_QUOTIENT_LIMBS && qn * (dn + 4) >= thresholds.division;
}

INLINE bool suits_vectors(size_t dn)
{
    return vectors_allowed() && dn <= DIVISION_MAX_LIMBS;
}

bool division_gains(size_t qn, const limb *d, size_t dn)
{
    return suits_vectors(dn) &&
           (repays_reciprocal(qn, dn) ||
            (min_size(qn, dn) >= thresholds.division_again && is_familiar_divisor(d, dn)));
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
    if (division_gains(nn - dn + 1, d, dn) && try_division(&(struct division){q, r, n, nn, d, dn}))
        return 0;
    return suits_schoolbook(nn, dn) ? schoolbook_divide(q, r, n, nn, d, dn)
                                    : forward_tdiv_qr(q, r, 0, n, nn, d, dn, call);
}

/* Lowers q if q d exceeds n. Returns false if there is no memory. */
static NOINLINE bool try_settling(limb *q, const limb *n, size_t nn, const limb *d, size_t dn,
                                  const struct call *call)
{
    size_t qn = nn - dn + 1;
    struct scratch scratch;
    if (dn <= SCHOOLBOOK_LIMBS) {
        limb r[SCHOOLBOOK_LIMBS];
        settle_quotient(q, r, n, nn, d, dn);
        return true;
    }
    if (!scratch_acquire(&scratch, (nn + 1) * LIMB_BYTES))
        return false;
    limb top = original_mul(scratch.memory, d, dn, q, qn, call);
    decrease(q, qn, top != 0 || is_below(n, scratch.memory, nn));
    scratch_release(&scratch);
    return true;
}

limb long_div_q(limb *q, const limb *n, size_t nn, const limb *d, size_t dn, limb *scratch,
                const struct call *call)
{
    size_t qn = nn - dn + 1;
    bool done = false;
    limb r[REGISTER_LIMBS];
    if (qn >= thresholds.quotient && suits_vectors(dn) && repays_reciprocal(qn, dn))
        done = try_division(&(struct division){q, NULL, n, nn, d, dn});
    else if (dn <= REGISTER_LIMBS && qn + 3 >= dn)
        return schoolbook_divide(q, r, n, nn, d, dn);
    else if (suits_schoolbook(nn, dn))
        done = quotient_by_columns(q, n, nn, d, dn) || try_settling(q, n, nn, d, dn, call);
    return done ? 0 : forward_div_q(q, n, nn, d, dn, scratch, call);
}

static NOINLINE bool try_exact_division(limb *q, size_t qn, const limb *n, const limb *d, size_t dn)
{
    _Alignas(64) char little[2048];
    struct scratch scratch;
    size_t bytes = exact_by_digits_scratch_bytes(qn, dn);
    if (bytes <= sizeof little) {
        divide_exactly_by_digits(q, qn, n, d, dn, little);
        return true;
    }
    if (!scratch_acquire(&scratch, bytes))
        return false;
    divide_exactly_by_digits(q, qn, n, d, dn, scratch.memory);
    scratch_release(&scratch);
    return true;
}

limb long_divexact(limb *q, const limb *n, size_t nn, const limb *d, size_t dn,
                   const struct call *call)
{
    size_t qn = nn - dn + 1, shorter = min_size(qn, dn);
    /* A shorter divisor needs a longer quotient to repay the set-up. */
    bool repays = qn >= thresholds.divexact && qn * min_size(dn, 10) >= 10 * thresholds.divexact;
    if (repays && vectors_allowed() && shorter <= EXACT_BY_DIGITS_LIMBS &&
        try_exact_division(q, qn, n, d, dn))
        return 0;
    return shorter <= SCALAR_EXACT_LIMBS ? divide_exactly(q, qn, n, d, dn)
                                         : forward_divexact(q, n, nn, d, dn, call);
}

limb divide_with_fraction(limb *q, size_t fraction, const limb *a, size_t n, limb d)
{
    limb remainder = divide_by_one_limb(q + fraction, a, n, d);
    while (fraction-- > 0)
        q[fraction] = divide_limb(remainder, 0, d, &remainder);
    return remainder;
}
