#include "shim/routes/division.h"

#include "shim/scratch.h"

_Static_assert((int)RECENT_DIVISORS_BYTES <= (int)SCRATCH_KEEPSAKE_BYTES, "reciprocals fit");

/* Returns false if there is no memory. */
INLINE bool try_division(const struct division *problem)
{
    struct loan loan;
    void *scratch = scratch_borrow(&loan, division_scratch_bytes(problem));
    if (scratch == NULL)
        return false;
    divide(problem, scratch_keepsake(&loan), scratch);
    scratch_return(&loan);
    return true;
}

limb run_tdiv_qr(limb *q, limb *r, size_t fraction, const limb *n, size_t nn, const limb *d,
                 size_t dn, LINK)
{
    if (try_division(&(struct division){q, r, n, nn, d, dn}))
        return 0;
    return FALL_BACK(tdiv_qr, dn, q, r, fraction, n, nn, d, dn);
}

limb run_div_q(limb *q, const limb *n, size_t nn, const limb *d, size_t dn, limb *scratch, LINK)
{
    if (try_division(&(struct division){q, NULL, n, nn, d, dn}))
        return 0;
    return FALL_BACK(div_q, dn, q, n, nn, d, dn, scratch);
}
