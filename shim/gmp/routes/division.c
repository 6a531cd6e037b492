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

/* Whether the vector methods repay a new reciprocal. Division in registers is harder to beat. */
INLINE bool repays_reciprocal(size_t qn, size_t dn)
{
    enum { FEWEST_LIMBS = 4 };
    size_t area = qn * (dn + 4), handicap = dn > REGISTER_LIMBS ? 1 : 2;
    return min_size(qn, dn) >= FEWEST_LIMBS && area >= handicap * thresholds.division;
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

/* For a quotient that may be high, and a long divisor. Returns false if there is no memory. */
static NOINLINE bool try_settling(limb *q, const limb *n, size_t nn, const limb *d, size_t dn,
                                  const struct call *call)
{
    enum { MOST_ROWS = 6 };
    size_t qn = nn - dn + 1;
    struct scratch scratch;
    if (!scratch_acquire(&scratch, (nn + 1) * LIMB_BYTES))
        return false;
    if (qn <= MOST_ROWS) {
        settle_quotient(q, scratch.memory, n, nn, d, dn);
    } else {
        limb top = original_mul(scratch.memory, d, dn, q, qn, call);
        decrease(q, qn, top != 0 || is_below(n, scratch.memory, nn));
    }
    scratch_release(&scratch);
    return true;
}

/* A quotient alone saves half the work, unless it leaves no remainder: then it costs more than a
 * whole division. Programs tend to make one kind or the other, so a thread goes by its last. */
INLINE _Atomic bool *was_exact(void)
{
    enum { THREAD_BITS = 6 };
    static struct {
        _Alignas(64) _Atomic bool flag;
    } threads[1 << THREAD_BITS];
    return &threads[thread_hash(THREAD_BITS)].flag;
}

/* Returns false, leaving q spoilt, if GMP must do it. */
INLINE bool try_schoolbook_quotient(limb *q, const limb *n, size_t nn, const limb *d, size_t dn,
                                    const struct call *call)
{
    limb r[SCHOOLBOOK_LIMBS];
    bool may_guess = dn > REGISTER_LIMBS && dn <= min_size(2 * (nn - dn + 1), SCHOOLBOOK_LIMBS);
    if (may_guess && atomic_load_explicit(was_exact(), memory_order_relaxed)) {
        schoolbook_divide(q, r, n, nn, d, dn);
        if ((r[dn - 1] | r[dn - 2]) != 0)
            atomic_store_explicit(was_exact(), false, memory_order_relaxed);
        return true;
    }
    enum certainty certainty = schoolbook_quotient(q, n, nn, d, dn);
    if (certainty != MAY_BE_HIGH)
        return certainty == CERTAIN;
    if (dn > SCHOOLBOOK_LIMBS)
        return try_settling(q, n, nn, d, dn, call);
    if (may_guess)
        atomic_store_explicit(was_exact(), true, memory_order_relaxed);
    settle_quotient(q, r, n, nn, d, dn);
    return true;
}

limb long_div_q(limb *q, const limb *n, size_t nn, const limb *d, size_t dn, limb *scratch,
                const struct call *call)
{
    size_t qn = nn - dn + 1;
    bool done = false;
    if (qn >= thresholds.quotient && suits_vectors(dn) && repays_reciprocal(qn, dn))
        done = try_division(&(struct division){q, NULL, n, nn, d, dn});
    else if (divisor_limbs_read(nn, dn) <= QUADRATIC_DIVISION_LIMBS)
        done = try_schoolbook_quotient(q, n, nn, d, dn, call);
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
    bool repays = qn >= (dn < 4 ? 3 : dn <= 8 ? 2 : 1) * thresholds.divexact;
    if (repays && vectors_allowed() && shorter <= EXACT_BY_DIGITS_LIMBS &&
        try_exact_division(q, qn, n, d, dn))
        return 0;
    return shorter <= SCALAR_EXACT_LIMBS ? divide_exactly(q, qn, n, d, dn)
                                         : forward_divexact(q, n, nn, d, dn, call);
}
