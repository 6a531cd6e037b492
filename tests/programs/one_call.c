/* Usage: one_call add|sub|mul LIMBS
 * Prints the result of one operation through mpz. */
#include "tests/programs/numbers.h"

#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    size_t limbs = strtoul(argv[2], NULL, 10);
    mpz_t a, b;
    mpz_inits(a, b, NULL);
    make_number(a, limbs * GMP_LIMB_BITS, RANDOM);
    make_number(b, limbs * GMP_LIMB_BITS, RANDOM);
    if (strcmp(argv[1], "add") == 0)
        mpz_add(a, a, b);
    else if (strcmp(argv[1], "sub") == 0)
        mpz_sub(a, a, b);
    else
        mpz_mul(a, a, b);
    show(argv[1], limbs, a);
    return 0;
}
