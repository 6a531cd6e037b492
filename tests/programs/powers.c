/* Modular powers through mpz, in the set that the argument names. */
#include "tests/programs/numbers.h"

#include <stdbool.h>
#include <string.h>

static mpz_t base, exponent, modulus, result;

static void show_power(const char *label)
{
    size_t bits = mpz_sizeinbase(modulus, 2);
    mpz_powm(result, base, exponent, modulus);
    show(label, bits, result);
    if (mpz_odd_p(modulus) && mpz_sgn(exponent) > 0) {
        mpz_powm_sec(result, base, exponent, modulus);
        show(label, bits, result);
    }
}

static void make_odd_modulus(size_t bits, enum pattern pattern)
{
    make_number(modulus, bits, pattern);
    mpz_setbit(modulus, 0);
}

/* Up to two bits either side: Montgomery's method wants a bit or two to spare. */
static bool is_near_multiple(size_t bits, size_t unit)
{
    return (bits + 2) % unit <= 4;
}

static void every_length(void)
{
    for (size_t bits = 2; bits <= 8400; bits++) {
        if (!is_near_multiple(bits, 52) && !is_near_multiple(bits, 64))
            continue;
        make_odd_modulus(bits, RANDOM);
        make_number(base, bits, RANDOM);
        make_number(exponent, bits < 4200 ? 70 : 20, RANDOM);
        show_power("random");
        if (bits > 4200)
            continue;
        make_odd_modulus(bits, ALL_ONES);
        mpz_sub_ui(base, modulus, 2);
        show_power("all ones");
    }
}

static void special_bases(size_t bits)
{
    make_number(exponent, 130, LONG_RUNS);
    for (unsigned long small = 0; small <= 2; small++) {
        mpz_set_ui(base, small);
        show_power("small base");
        mpz_sub_ui(base, modulus, small);
        show_power("base just below m");
    }
    make_number(base, 3 * bits + 17, RANDOM);
    show_power("long base");
    mpz_neg(base, base);
    show_power("negative base");
    mpz_mul(base, base, modulus);
    show_power("multiple of m");
}

static void special_exponents(size_t bits)
{
    static const long EXPONENTS[] = {0, 1, 2, 3, 17, 65537, -1, -65537};
    do {
        make_number(base, bits, RANDOM);
    } while (!mpz_invert(result, base, modulus));
    for (size_t i = 0; i < COUNT_OF(EXPONENTS); i++) {
        mpz_set_si(exponent, EXPONENTS[i]);
        show_power("short exponent");
    }
    for (enum pattern pattern = 0; pattern < PATTERN_COUNT; pattern++) {
        make_number(exponent, bits <= 2048 ? bits : 200, pattern);
        if (pattern == RANDOM)
            mpz_neg(exponent, exponent);
        show_power("long exponent");
    }
}

/* The base is not 0 modulo m, but its fourth power is. */
static void vanishing_power(size_t bits)
{
    make_number(base, bits / 4, RANDOM);
    mpz_setbit(base, 0);
    mpz_pow_ui(modulus, base, 4);
    for (mpz_set_ui(exponent, 3); mpz_size(exponent) < 3; mpz_mul_ui(exponent, exponent, 1 << 30))
        show_power("vanishing");
}

static void special_cases(void)
{
    static const size_t LENGTHS[] = {64, 256, 520, 1024, 1664, 2048, 3072, 4096};
    for (size_t i = 0; i < COUNT_OF(LENGTHS); i++) {
        size_t bits = LENGTHS[i];
        for (enum pattern pattern = 0; pattern < PATTERN_COUNT; pattern++) {
            make_odd_modulus(bits, pattern);
            special_bases(bits);
        }
        make_odd_modulus(bits, RANDOM);
        special_exponents(bits);
        for (size_t zeros = 1; zeros < 200; zeros += 63) {
            make_odd_modulus(bits, RANDOM);
            mpz_mul_2exp(modulus, modulus, zeros);
            special_bases(bits);
        }
        special_exponents(bits);
        vanishing_power(bits);
    }
}

static void huge_moduli(void)
{
    for (size_t bits = 10000; bits < 300000; bits += bits / 2) {
        make_odd_modulus(bits, bits % 3 == 0 ? ALL_ONES : RANDOM);
        make_number(base, bits - 1, LONG_RUNS);
        make_number(exponent, 24, RANDOM);
        mpz_powm(result, base, exponent, modulus);
        show("huge", bits, result);
    }
}

/* GMP raises SIGFPE for both. */
static void impossible_power(bool zero_modulus)
{
    make_number(base, 1024, RANDOM);
    mpz_mul_ui(modulus, base, zero_modulus ? 0 : 3);
    mpz_set_si(exponent, zero_modulus ? 5 : -5);
    show_power("impossible");
}

int main(int argc, char **argv)
{
    const char *set = argc > 1 ? argv[1] : "";
    mpz_inits(base, exponent, modulus, result, NULL);
    if (strcmp(set, "lengths") == 0)
        every_length();
    else if (strcmp(set, "special") == 0)
        special_cases();
    else if (strcmp(set, "huge") == 0)
        huge_moduli();
    else if (strcmp(set, "zero-modulus") == 0 || strcmp(set, "no-inverse") == 0)
        impossible_power(set[0] == 'z');
    else
        return 2;
    return 0;
}
