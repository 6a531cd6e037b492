#include "tests/checker/oracle.h"

#include <string.h>

limb oracle_add(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    double_limb sum = 0;
    for (size_t i = 0; i < an; i++) {
        sum = (sum >> 64) + a[i] + (i < bn ? b[i] : 0);
        r[i] = (limb)sum;
    }
    return (limb)(sum >> 64);
}

limb oracle_sub(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    limb borrow = 0;
    for (size_t i = 0; i < an; i++) {
        double_limb difference = (double_limb)a[i] - (i < bn ? b[i] : 0) - borrow;
        r[i] = (limb)difference;
        borrow = difference >> 64 != 0;
    }
    return borrow;
}

void oracle_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    memset(r, 0, an * sizeof(limb));
    for (size_t j = 0; j < bn; j++) {
        double_limb sum = 0;
        for (size_t i = 0; i < an; i++) {
            sum = (sum >> 64) + (double_limb)a[i] * b[j] + r[i + j];
            r[i + j] = (limb)sum;
        }
        r[an + j] = (limb)(sum >> 64);
    }
}

static limb residue(const limb *x, size_t n, limb p)
{
    double_limb rest = 0;
    while (n-- > 0)
        rest = (rest << 64 | x[n]) % p;
    return (limb)rest;
}

bool oracle_is_product(const limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    enum { EXACT_UP_TO = 600 };
    static const limb PRIMES[] = {(limb)-59, (limb)-83, (limb)-95, (limb)-179};
    if (an + bn <= EXACT_UP_TO) {
        limb product[EXACT_UP_TO];
        oracle_mul(product, a, an, b, bn);
        return memcmp(r, product, (an + bn) * sizeof(limb)) == 0;
    }
    for (size_t i = 0; i < sizeof PRIMES / sizeof PRIMES[0]; i++) {
        limb p = PRIMES[i];
        if ((double_limb)residue(a, an, p) * residue(b, bn, p) % p != residue(r, an + bn, p))
            return false;
    }
    return true;
}

bool oracle_less(const limb *a, const limb *b, size_t n)
{
    while (n-- > 0)
        if (a[n] != b[n])
            return a[n] < b[n];
    return false;
}

void oracle_mod(limb *r, const limb *x, size_t xn, const limb *m, size_t n)
{
    memset(r, 0, n * sizeof(limb));
    for (size_t bit = 64 * xn; bit-- > 0;) {
        limb carry = oracle_add(r, r, n, r, n);
        r[0] |= x[bit / 64] >> bit % 64 & 1;
        if (carry || !oracle_less(r, m, n))
            oracle_sub(r, r, n, m, n);
    }
}

void oracle_mul_mod(limb *r, const limb *a, const limb *b, const limb *m, size_t n)
{
    limb product[2 * n];
    oracle_mul(product, a, n, b, n);
    oracle_mod(r, product, 2 * n, m, n);
}

static void halve(limb *x, size_t n)
{
    for (size_t i = 0; i < n; i++)
        x[i] = x[i] >> 1 | (i + 1 < n ? x[i + 1] << 63 : 0);
}

static bool equals_limb(const limb *x, size_t n, limb value)
{
    while (n > 1 && x[n - 1] == 0)
        n--;
    return n == 1 && x[0] == value;
}

/* Takes a to 0 and an odd b to their gcd. Returns what (a / b) is if that gcd is 1. */
static int binary_algorithm(limb *a, limb *b, size_t n)
{
    int sign = 1;
    while (!equals_limb(a, n, 0)) {
        if (a[0] % 2 == 0) {
            halve(a, n);
            sign *= b[0] % 8 == 3 || b[0] % 8 == 5 ? -1 : 1;
        } else if (oracle_less(a, b, n)) {
            sign *= a[0] % 4 == 3 && b[0] % 4 == 3 ? -1 : 1;
            oracle_sub(a, b, n, a, n);
            oracle_sub(b, b, n, a, n);
        } else {
            oracle_sub(a, a, n, b, n);
        }
    }
    return sign;
}

void oracle_gcd(limb *g, const limb *a, const limb *b, size_t n)
{
    limb x[n], y[n];
    memcpy(x, a, sizeof x);
    memcpy(y, b, sizeof y);
    size_t twos = 0;
    for (; x[0] % 2 == 0 && y[0] % 2 == 0; twos++) {
        halve(x, n);
        halve(y, n);
    }
    limb *odd = y[0] % 2 == 1 ? y : x;
    binary_algorithm(odd == y ? x : y, odd, n);
    memcpy(g, odd, sizeof x);
    while (twos-- > 0)
        oracle_add(g, g, n, g, n);
}

int oracle_jacobi(const limb *a, const limb *b, size_t n)
{
    limb x[n], y[n];
    memcpy(x, a, sizeof x);
    memcpy(y, b, sizeof y);
    while (y[0] % 2 == 0)
        halve(y, n);
    int sign = binary_algorithm(x, y, n);
    return equals_limb(y, n, 1) ? sign : 0;
}
