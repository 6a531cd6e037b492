/* A trial's mpz and mpq arguments. Their limbs are in its buffers, and either copy of GMP may move
 * them out to grow them. */
#ifndef DOTGMP_SOAK_INTEGER_H
#define DOTGMP_SOAK_INTEGER_H

#include "shim/gmp/integer.h"

/* Gives both copies of GMP an allocator that knows of this. Call it once, after stock_load(). */
void integers_start(void);

/* Of n >= 0 limbs and either sign, with little or no spare room. */
struct integer *integer(size_t n);

/* Of numerator_n >= 0 limbs over denominator_n >= 1, and not yet in lowest terms. */
struct fraction *fraction(size_t numerator_n, size_t denominator_n);

/* Lets the call write z, which is then compared by value. Returns z. */
struct integer *result(struct integer *z);

/* Room for about n limbs: sometimes too little, and sometimes none. */
struct integer *new_result(size_t n);

/* For trial.c: forgets the last trial's, and after each call puts the integers back as they were
 * before it, all but their limbs. The second time, it says whether the values agreed. */
void integers_begin(void);
void integers_before_calls(void);
bool integers_after_call(bool is_first);

#endif
