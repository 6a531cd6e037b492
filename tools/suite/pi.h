#ifndef DOTGMP_SUITE_PI_H
#define DOTGMP_SUITE_PI_H

#include <gmp.h>

/* Sets pi to 10^digits times pi, to within a few units. */
void pi_digits(mpz_t pi, unsigned long digits);

#endif
