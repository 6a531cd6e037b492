/* A case makes up one call that GMP's contract for the function allows. Every row of
 * shim/gmp/functions.h needs one. The others test GMP's functions running on top of ours. */
#ifndef DOTGMP_SOAK_CASES_H
#define DOTGMP_SOAK_CASES_H

#include "tests/soak/stock.h"

struct soak_case {
    const char *name;
    struct arguments (*pose)(size_t most_limbs);
    size_t most_limbs;
    enum { RETURNS_NOTHING, RETURNS_INT, RETURNS_LIMB } returns;
};

enum { LINEAR_LIMBS = 1 << 15, QUADRATIC_LIMBS = 700 };

/* Each ends with an empty row. */
extern const struct soak_case linear_cases[], product_cases[], division_cases[], integer_cases[];
extern const struct soak_case gcd_cases[];
extern const struct soak_case word_cases[];

#endif
