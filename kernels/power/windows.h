/* The loops of a modular power, in any Montgomery form. A table is an array of elements. */
#ifndef DOTGMP_KERNELS_POWER_WINDOWS_H
#define DOTGMP_KERNELS_POWER_WINDOWS_H

#include "kernels/power/montgomery.h"
#include "kernels/power/power.h"

/* table[0]^e. The top bit of e is set, and the table has room for sliding_entries(e.bits). */
struct factor {
    vec *table;
    struct exponent e;
};

enum { MOST_FACTORS = 2 };

/* x = the product of the factors, which share their squarings. Only the exponents steer it. */
size_t sliding_entries(size_t bits);
void slide_windows(vec *x, const struct factor *factors, size_t count,
                   const struct montgomery *ring);

/* slots[0]^e, for a ring that has square_repeatedly(). There are sliding_entries(e.bits) + 1 slots,
 * and it returns the one that has the result. It needs no AVX-512. */
enum { MOST_BUCKETS = 1 << (POWER_MAX_WINDOW - 1) };
vec *fill_buckets(vec *slots, struct exponent e, const struct montgomery *ring);

/* x = table[1]^e, where table[0] is 1, with no branch or address that depends on e. Even lanes take
 * one exponent, and odd lanes another of the same length: the two differ only for a pair. The table
 * has room for `entries`, a power of two from 2, and fixed_entries() is the best. */
size_t fixed_entries(size_t bits);
void fix_windows(vec *x, vec *spare, vec *table, size_t entries, struct exponent even,
                 struct exponent odd, const struct montgomery *ring);

#endif
