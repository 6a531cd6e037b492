/* Each function that libdotssl takes, behind one signature. */
#ifndef DOTGMP_TESTS_OPENSSL_CALLS_H
#define DOTGMP_TESTS_OPENSSL_CALLS_H

#include <openssl/bn.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_LIMBS = 900 };

/* Results, bases, exponents and moduli. The second of each is for the functions that have two. */
enum role { R, A, E, M, R2, A2, E2, M2, ROLES };

enum function { MONT, CONSTTIME, X2, WORD, EXP2, GCD, FUNCTIONS };
static const char *const FUNCTION_NAMES[] = {"mont", "consttime", "x2", "word", "exp2", "gcd"};

static inline int call(enum function function, BIGNUM *const *x, BN_CTX *ctx, BN_MONT_CTX *mont)
{
    switch (function) {
    case MONT:
        return BN_mod_exp_mont(x[R], x[A], x[E], x[M], ctx, mont);
    case CONSTTIME:
        return BN_mod_exp_mont_consttime(x[R], x[A], x[E], x[M], ctx, mont);
    case X2:
        return BN_mod_exp_mont_consttime_x2(x[R], x[A], x[E], x[M], mont, x[R2], x[A2], x[E2],
                                            x[M2], NULL, ctx);
    case WORD:
        return BN_mod_exp_mont_word(x[R], BN_get_word(x[A]), x[E], x[M], ctx, mont);
    case EXP2:
        return BN_mod_exp2_mont(x[R], x[A], x[E], x[A2], x[E2], x[M], ctx, mont);
    default:
        return BN_gcd(x[R], x[A], x[M], ctx);
    }
}

static inline bool is_exponent(enum role role)
{
    return role == E || role == E2;
}

/* An argument of the tests of secrecy: FUNCTION:LIMBS, and then perhaps what is flagged with
 * BN_FLG_CONSTTIME (a, e or m), or a ! to treat a public exponent as a secret. */
struct request {
    enum function function;
    size_t n;
    enum role flagged; /* or R */
    bool exponent_is_secret;
};

static inline struct request parse_request(const char *text)
{
    char name[16], mark = '\0';
    struct request request = {FUNCTIONS, 0, R, false};
    if (sscanf(text, "%15[^:]:%zu%c", name, &request.n, &mark) >= 2)
        for (request.function = 0; request.function < FUNCTIONS; request.function++)
            if (strcmp(name, FUNCTION_NAMES[request.function]) == 0)
                break;
    if (request.function == FUNCTIONS || request.n < 1 || request.n > MOST_LIMBS) {
        fprintf(stderr, "%s is not a known FUNCTION:LIMBS\n", text);
        exit(2);
    }
    request.flagged = mark == 'a' ? A : mark == 'e' ? E : mark == 'm' ? M : R;
    request.exponent_is_secret =
        mark != '\0' || request.function == CONSTTIME || request.function == X2;
    return request;
}

static inline void new_numbers(BIGNUM **x, struct request request)
{
    for (enum role role = R; role < ROLES; role++)
        x[role] = BN_new();
    BN_set_flags(x[request.flagged], BN_FLG_CONSTTIME);
}

static inline void set_limbs(BIGNUM *x, const uint64_t *limbs, size_t n)
{
    if (BN_lebin2bn((const unsigned char *)limbs, (int)(n * sizeof *limbs), x) == NULL)
        abort();
}

#endif
