#include "shim/gmp/routes/one_limb.h"

limb divide_with_fraction(limb *q, size_t fraction, const limb *a, size_t n, limb d)
{
    limb remainder = divide_by_one_limb(q + fraction, a, n, d);
    while (fraction-- > 0)
        q[fraction] = divide_limb(remainder, 0, d, &remainder);
    return remainder;
}
