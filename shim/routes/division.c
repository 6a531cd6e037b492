#include "shim/routes/division.h"

#include "shim/scratch.h"

/* Returns false if there is no memory. A null r asks for the quotient alone. */
static bool try_division(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn)
{
    struct loan loan;
    void *scratch = scratch_borrow(&loan, division_scratch_bytes(nn, dn));
    if (scratch == NULL)
        return false;
    if (r == NULL)
        divide_quotient(q, n, nn, d, dn, scratch);
    else
        divide(q, r, n, nn, d, dn, scratch);
    scratch_return(&loan);
    return true;
}

limb run_tdiv_qr(limb *q, limb *r, size_t fraction, const limb *n, size_t nn, const limb *d,
                 size_t dn, LINK)
{
    if (try_division(q, r, n, nn, d, dn))
        return 0;
    return FALL_BACK(tdiv_qr, dn, q, r, fraction, n, nn, d, dn);
}

limb run_div_q(limb *q, const limb *n, size_t nn, const limb *d, size_t dn, limb *scratch, LINK)
{
    if (try_division(q, NULL, n, nn, d, dn))
        return 0;
    return FALL_BACK(div_q, dn, q, n, nn, d, dn, scratch);
}
