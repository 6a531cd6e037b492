/* Slow, plain arithmetic that shares no code with the kernels. Results overlap no operand, except
 * in oracle_add() and oracle_sub(). */
#ifndef DOTGMP_TESTS_ORACLE_H
#define DOTGMP_TESTS_ORACLE_H

#include "kernels/limb.h"

/* r = a + b and r = a - b, for an >= bn. Each returns the carry or borrow. */
limb oracle_add(limb *r, const limb *a, size_t an, const limb *b, size_t bn);
limb oracle_sub(limb *r, const limb *a, size_t an, const limb *b, size_t bn);

void oracle_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn);

/* Whether r is a * b. Long products are compared modulo four 64-bit primes. */
bool oracle_is_product(const limb *r, const limb *a, size_t an, const limb *b, size_t bn);

bool oracle_less(const limb *a, const limb *b, size_t n);

/* r = x mod m, in n limbs, a bit at a time. */
void oracle_mod(limb *r, const limb *x, size_t xn, const limb *m, size_t n);

/* r = a * b mod m. Here r may be an operand. */
void oracle_mul_mod(limb *r, const limb *a, const limb *b, const limb *m, size_t n);

/* g = gcd(a, b) in n limbs, for b != 0, and the Jacobi symbol of a over b's odd part. */
void oracle_gcd(limb *g, const limb *a, const limb *b, size_t n);
int oracle_jacobi(const limb *a, const limb *b, size_t n);

#endif
