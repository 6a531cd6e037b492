/* The two programs of the GMPbench-style suite. They use only mpz. */
#include <gmp.h>

/* An RSA signature by the Chinese remainder theorem. Any odd numbers of the right length cost what
 * a real key does, so p and q also stand in for the two exponents and for 1/q. */
void suite_sign(mpz_t signature, mpz_t step, const mpz_t message, const mpz_t p, const mpz_t q)
{
    mpz_powm(signature, message, p, q);
    mpz_powm(step, message, q, p);
    mpz_sub(step, step, signature);
    mpz_mul(step, step, q);
    mpz_mod(step, step, p);
    mpz_addmul(signature, step, q);
}

/* The Chudnovskys' series, by binary splitting:
 *
 *   pi = 426880 sqrt(10005) / sum over k >= 0 of (13591409 + 545140134 k) p(1)/q(1) ... p(k)/q(k)
 *
 * where p(k) = -(6k - 5)(2k - 1)(6k - 1) and q(k) = k^3 640320^3 / 24. */
enum { DIGITS_PER_TERM = 14, GUARD_BITS = 64 };

/* For a range of terms: the products of p and of q, and q times their sum. */
struct split {
    mpz_t p, q, sum;
};

static void set_term(struct split *s, unsigned long k)
{
    mpz_set_si(s->p, -(long)((6 * k - 5) * (2 * k - 1)));
    mpz_mul_ui(s->p, s->p, 6 * k - 1);
    mpz_set_ui(s->q, k * k * k);
    mpz_mul_ui(s->q, s->q, 640320UL * 640320 * 640320 / 24);
    mpz_mul_ui(s->sum, s->p, 13591409 + 545140134 * k);
}

/* Initialises *s to the terms first <= k < end. */
static void sum_terms(struct split *s, unsigned long first, unsigned long end)
{
    if (end - first == 1) {
        mpz_inits(s->p, s->q, s->sum, NULL);
        set_term(s, first);
        return;
    }
    struct split upper;
    sum_terms(s, first, (first + end) / 2);
    sum_terms(&upper, (first + end) / 2, end);
    mpz_mul(s->sum, s->sum, upper.q);
    mpz_addmul(s->sum, s->p, upper.sum);
    mpz_mul(s->p, s->p, upper.p);
    mpz_mul(s->q, s->q, upper.q);
    mpz_clears(upper.p, upper.q, upper.sum, NULL);
}

/* Sets pi to 10^digits times pi, to within a few units. */
void suite_pi(mpz_t pi, unsigned long digits)
{
    struct split s;
    sum_terms(&s, 1, digits / DIGITS_PER_TERM + 3);
    mpz_addmul_ui(s.sum, s.q, 13591409);

    mpz_ui_pow_ui(pi, 10, 2 * digits);
    mpz_mul_ui(pi, pi, 10005UL * 426880 * 426880);
    mpz_sqrt(pi, pi);

    size_t needed = mpz_sizeinbase(pi, 2) + GUARD_BITS, held = mpz_sizeinbase(s.q, 2);
    size_t surplus = held > needed ? held - needed : 0;
    mpz_tdiv_q_2exp(s.q, s.q, surplus);
    mpz_tdiv_q_2exp(s.sum, s.sum, surplus);
    mpz_mul(pi, pi, s.q);
    mpz_tdiv_q(pi, pi, s.sum);
    mpz_clears(s.p, s.q, s.sum, NULL);
}
