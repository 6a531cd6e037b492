#include "shim/routes/division.h"

#include "shim/scratch.h"

_Static_assert((int)RECENT_DIVISORS_BYTES <= (int)SCRATCH_KEEPSAKE_BYTES, "reciprocals fit");

/* True after many uses of d, with none between them that would have displaced its reciprocal. */
INLINE bool is_familiar_divisor(const limb *d, size_t dn)
{
    enum { SIGHTINGS = 32 }; /* a reciprocal would have been repaid by then */
    static _Thread_local struct sightings {
        uint32_t fingerprint, count;
    } recent[RECENT_DIVISORS];

    struct sightings *seen = &recent[recent_divisor_slot(d, dn)];
    limb sample = d[0] + 3 * d[dn / 2] + 5 * d[dn - 1];
    uint32_t fingerprint = (uint32_t)(sample ^ sample >> 32);
    if (seen->fingerprint != fingerprint)
        *seen = (struct sightings){fingerprint, 0};
    return seen->count == SIGHTINGS || ++seen->count == SIGHTINGS;
}

bool division_gains(size_t qn, const limb *d, size_t dn)
{
    return repays_reciprocal(qn, dn) || (division_may_gain(qn, dn) && is_familiar_divisor(d, dn));
}

/* Returns false if there is no memory. */
static NOINLINE bool try_division(const struct division *problem)
{
    struct loan loan;
    void *scratch = scratch_borrow(&loan, division_scratch_bytes(problem));
    if (scratch == NULL)
        return false;
    divide(problem, scratch_keepsake(&loan), scratch);
    scratch_return(&loan);
    return true;
}

limb run_large_tdiv_qr(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn, LINK)
{
    if (suits_schoolbook(nn, dn) && !division_gains(nn - dn + 1, d, dn))
        schoolbook_divide(q, r, n, nn, d, dn);
    else if (!try_division(&(struct division){q, r, n, nn, d, dn}))
        return FALL_BACK(tdiv_qr, dn, q, r, 0, n, nn, d, dn);
    return 0;
}

limb run_div_q(limb *q, const limb *n, size_t nn, const limb *d, size_t dn, limb *scratch, LINK)
{
    bool done = quotient_repays_reciprocal(nn - dn + 1, dn)
                    ? try_division(&(struct division){q, NULL, n, nn, d, dn})
                    : schoolbook_quotient(q, n, nn, d, dn);
    return done ? 0 : FALL_BACK(div_q, dn, q, n, nn, d, dn, scratch);
}
