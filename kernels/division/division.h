/* Division by a number of two limbs or more. */
#ifndef DOTGMP_KERNELS_DIVISION_DIVISION_H
#define DOTGMP_KERNELS_DIVISION_DIVISION_H

#include "kernels/division/methods.h"
#include "kernels/thresholds.h"

INLINE bool division_is_quadratic(const struct division *problem)
{
    size_t qn = quotient_limbs(problem), dn = problem->dn, from = thresholds.division_ntt;
    /* A longer divisor makes up for a shorter quotient, down to where transforms stop paying. */
    return dn < from || qn < from / 4 || qn + dn < 2 * from;
}

INLINE size_t division_scratch_bytes(const struct division *problem)
{
    return division_is_quadratic(problem) ? by_digits_scratch_bytes(problem)
                                          : by_limbs_scratch_bytes(problem);
}

INLINE void divide(const struct division *problem, struct recent_divisors *recent, void *scratch)
{
    if (division_is_quadratic(problem))
        divide_by_digits(problem, recent, scratch);
    else
        divide_by_limbs(problem, scratch);
}

#endif
