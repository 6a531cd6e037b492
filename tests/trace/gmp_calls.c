/* Usage: gmp_calls [--untraced] FUNCTION:LIMBS...
 * Fails if the trace of one of these calls depends on its operands. --untraced only makes the
 * calls, for the shim to count. */
#include "tests/programs/redc.h"
#include "tests/trace/trace.h"

#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_LIMBS = 1024, EXPONENT_BITS = 9 };

static mp_limb_t a[MOST_LIMBS], b[MOST_LIMBS], modulus[MOST_LIMBS], r[2 * MOST_LIMBS];
static mp_limb_t scratch[100 * MOST_LIMBS];
static mp_size_t n;
static bool cascades;

#define CALLS(X)                                                                                   \
    X(add_n, r, a, b, n)                                                                           \
    X(sub_n, r, a, b, n)                                                                           \
    X(mul_1, r, a, n, b[0])                                                                        \
    X(addmul_1, r, a, n, b[0])                                                                     \
    X(submul_1, r, a, n, b[0])                                                                     \
    X(lshift, r, a, n, 13)                                                                         \
    X(rshift, r, a, n, 13)                                                                         \
    X(mul, r, a, 64, b, n)                                                                         \
    X(mul_n, r, a, b, n)                                                                           \
    X(sqr, r, a, n)                                                                                \
    X(redc_1, r, a, b, n, b[0])                                                                    \
    X(redc_2, r, a, b, n, b)                                                                       \
    X(redc_n, r, a, b, n, b)                                                                       \
    X(sec_mul, r, a, n, b, n, scratch)                                                             \
    X(sec_sqr, r, a, n, scratch)                                                                   \
    X(sec_powm, r, a, n, b, EXPONENT_BITS, modulus, n, scratch)

#define X(name, ...)                                                                               \
    static void call_##name(void)                                                                  \
    {                                                                                              \
        mpn_##name(__VA_ARGS__);                                                                   \
    }
CALLS(X)
#undef X

typedef void call_function(void);

static call_function *parse_call(const char *argument)
{
    const char *colon = strchr(argument, ':');
    n = colon == NULL ? 0 : strtol(colon + 1, NULL, 10);
    if (n < 1 || n > MOST_LIMBS)
        return NULL;
#define X(name, ...)                                                                               \
    if (strncmp(argument, #name ":", sizeof #name) == 0)                                           \
        return call_##name;
    CALLS(X)
#undef X
    return NULL;
}

/* GMP itself looks at the modulus, so that is no secret. */
static void choose(enum secret secret)
{
    fill_secret(a, sizeof a, secret);
    fill_secret(b, sizeof b, secret);
    fill_secret(r, sizeof r, secret);
    if (cascades && secret != RANDOM_SECRET) {
        memset(b, 0, sizeof b);
        b[0] = 1; /* 0 - 1 borrows the whole way, and all ones + 1 carries */
    }
}

int main(int argc, char **argv)
{
    bool traced = argc < 2 || strcmp(argv[1], "--untraced") != 0, agree = true;
    fill_secret(modulus, sizeof modulus, RANDOM_SECRET);
    modulus[0] |= 1;
    for (int i = traced ? 1 : 2; i < argc; i++) {
        call_function *call = parse_call(argv[i]);
        if (call == NULL) {
            fprintf(stderr, "gmp_calls: %s is not a known FUNCTION:LIMBS\n", argv[i]);
            return 2;
        }
        cascades = call == call_add_n || call == call_sub_n;
        if (traced)
            agree &= traces_agree(argv[i], choose, call);
        else
            call();
    }
    return !agree;
}
