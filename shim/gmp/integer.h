/* GMP's mpz_t and mpq_t, as gmp.h lays them out.
 *
 * A route never allocates or frees: only an integer's own copy of GMP knows its allocator. When a
 * result has too little room, the route forwards the call, having written nothing. */
#ifndef DOTGMP_SHIM_GMP_INTEGER_H
#define DOTGMP_SHIM_GMP_INTEGER_H

#include "kernels/limb.h"

struct integer {
    int room; /* limbs that may be written: none in a new or a read-only integer */
    int size; /* limbs in use, negated for a negative number. The top one is not 0 */
    limb *limbs;
};

/* In lowest terms, with a positive denominator, if the program keeps GMP's rules. */
struct fraction {
    struct integer numerator, denominator;
};

typedef struct integer *mpz_out;
typedef const struct integer *mpz_in;
typedef struct fraction *mpq_out;
typedef const struct fraction *mpq_in;

INLINE size_t limb_count(const struct integer *z)
{
    return (size_t)(z->size < 0 ? -(long)z->size : z->size);
}

INLINE size_t longer_count(mpz_in a, mpz_in b)
{
    return max_size(limb_count(a), limb_count(b));
}

INLINE size_t longest_part(mpq_in x, mpq_in y)
{
    return max_size(longer_count(&x->numerator, &x->denominator),
                    longer_count(&y->numerator, &y->denominator));
}

INLINE int signed_size(size_t n, bool negative)
{
    return negative ? -(int)n : (int)n;
}

/* GMP's own temporaries have any size until they are first written. */
INLINE size_t result_limbs(const struct integer *z)
{
    return min_size(limb_count(z), (size_t)z->room);
}

/* What verify mode compares of a result. */
#define INTEGER(z) BYTES(&(z)->size, sizeof(int)), LIMBS((z)->limbs, result_limbs(z))
#define OPTIONAL_INTEGER(z)                                                                        \
    BYTES((z) ? (void *)&(z)->size : &returned, (z) ? sizeof(int) : 0),                            \
        LIMBS((z) ? (z)->limbs : &returned, (z) ? result_limbs(z) : 0)
#define FRACTION(q) INTEGER(&(q)->numerator), INTEGER(&(q)->denominator)

#endif
