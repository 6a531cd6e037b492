#include "tools/suite/cases.h"

#include "tools/suite/pi.h"

static void random_bits(mpz_t x, gmp_randstate_t random, unsigned long bits)
{
    mpz_urandomb(x, random, bits);
    mpz_setbit(x, bits - 1);
}

static void pose_pair(struct problem *p, gmp_randstate_t random)
{
    random_bits(p->in[0], random, p->sizes.first);
    random_bits(p->in[1], random, p->sizes.second != 0 ? p->sizes.second : p->sizes.first);
}

/* A case with one size is a square. */
static void multiply(struct problem *p)
{
    mpz_mul(p->out[0], p->in[0], p->in[p->sizes.second != 0]);
}

static void divide(struct problem *p)
{
    mpz_tdiv_q(p->out[0], p->in[0], p->in[1]);
}

static void gcd(struct problem *p)
{
    mpz_gcd(p->out[0], p->in[0], p->in[1]);
}

static void gcdext(struct problem *p)
{
    mpz_gcdext(p->out[0], p->out[1], p->out[2], p->in[0], p->in[1]);
}

enum { P, Q, P_EXPONENT, Q_EXPONENT, Q_INVERSE, MESSAGE };
enum { PUBLIC_EXPONENT = 65537 };

static void pose_rsa_half(mpz_t prime, mpz_t exponent, gmp_randstate_t random, unsigned long bits)
{
    mpz_t public_exponent;
    mpz_init_set_ui(public_exponent, PUBLIC_EXPONENT);
    do {
        random_bits(prime, random, bits);
        mpz_nextprime(prime, prime);
        mpz_sub_ui(exponent, prime, 1);
    } while (!mpz_invert(exponent, public_exponent, exponent));
    mpz_clear(public_exponent);
}

static void pose_rsa(struct problem *p, gmp_randstate_t random)
{
    pose_rsa_half(p->in[P], p->in[P_EXPONENT], random, p->sizes.first / 2);
    pose_rsa_half(p->in[Q], p->in[Q_EXPONENT], random, p->sizes.first / 2);
    mpz_invert(p->in[Q_INVERSE], p->in[Q], p->in[P]);
    random_bits(p->in[MESSAGE], random, p->sizes.first - 2);
}

static void sign(struct problem *p)
{
    mpz_ptr signature = p->out[0], step = p->out[1];
    mpz_powm(signature, p->in[MESSAGE], p->in[Q_EXPONENT], p->in[Q]);
    mpz_powm(step, p->in[MESSAGE], p->in[P_EXPONENT], p->in[P]);
    mpz_sub(step, step, signature);
    mpz_mul(step, step, p->in[Q_INVERSE]);
    mpz_mod(step, step, p->in[P]);
    mpz_addmul(signature, step, p->in[Q]);
}

static void pi(struct problem *p)
{
    pi_digits(p->out[0], p->sizes.first);
}

/* clang-format off */
#define GCD_CASES {{128, 0}, {512, 0}, {8192, 0}, {131072, 0}, {1048576, 0}}

const struct category categories[] = {
    {"multiply", 1.0 / 6, pose_pair, multiply,
     {{128, 0}, {512, 0}, {8192, 0}, {131072, 0}, {2097152, 0},
      {128, 128}, {512, 512}, {8192, 8192}, {131072, 131072}, {2097152, 2097152},
      {15000, 10000}, {20000, 10000}, {30000, 10000}, {16777216, 512}, {16777216, 262144}}},
    {"divide", 1.0 / 6, pose_pair, divide,
     {{8192, 32}, {8192, 64}, {8192, 128}, {8192, 4096}, {8192, 8064},
      {131072, 65536}, {8388608, 4194304}, {16777216, 262144}}},
    {"gcd", 1.0 / 12, pose_pair, gcd, GCD_CASES},
    {"gcdext", 1.0 / 12, pose_pair, gcdext, GCD_CASES},
    {"rsa", 1.0 / 4, pose_rsa, sign, {{512, 0}, {1024, 0}, {2048, 0}}},
    {"pi", 1.0 / 4, NULL, pi, {{10000, 0}, {100000, 0}, {1000000, 0}}},
};
/* clang-format on */

const size_t category_count = sizeof categories / sizeof categories[0];
