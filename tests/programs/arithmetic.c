/* Usage: arithmetic MOST_LIMBS
 * Sums, differences, products and squares through mpz, at lengths up to the one given. */
#include "tests/programs/numbers.h"

#include <stdlib.h>

static void combine(size_t an, size_t bn, enum pattern pattern)
{
    mpz_t a, b, r;
    mpz_inits(a, b, r, NULL);
    make_number(a, an * GMP_LIMB_BITS, pattern);
    make_number(b, bn * GMP_LIMB_BITS, pattern);
    mpz_add(r, a, b);
    show("sum", an, r);
    mpz_sub(r, b, r);
    show("difference", an, r);
    mpz_mul(r, a, b);
    show("product", an, r);
    mpz_mul(b, b, b);
    show("square", bn, b);
    mpz_clears(a, b, r, NULL);
}

int main(int argc, char **argv)
{
    size_t most = argc > 1 ? strtoul(argv[1], NULL, 10) : 0;
    for (size_t n = 1; n <= most; n += 1 + n * n / (4 * n + 1000)) {
        for (enum pattern pattern = 0; pattern < PATTERN_COUNT; pattern++) {
            combine(n, n, pattern);
            combine(n, n - n / 3, pattern);
            combine(n, 1 + n / 20, pattern);
        }
    }
    return 0;
}
