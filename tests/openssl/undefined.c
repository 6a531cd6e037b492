/* Usage: undefined REQUEST...
 * For Valgrind: makes calls on secrets that are marked undefined, so that any branch or address
 * that depends on them is reported. Top limbs stay defined, since OpenSSL shows how many limbs a
 * number has. The tracer covers those. */
#include "tests/openssl/calls.h"

#include <valgrind/memcheck.h>

enum { EXPONENT_LIMBS = 2 };

int main(int argc, char **argv)
{
    BN_CTX *ctx = BN_CTX_new();
    for (int i = 1; i < argc; i++) {
        struct request request = parse_request(argv[i]);
        BIGNUM *x[ROLES];
        new_numbers(x, request);
        for (enum role role = A; role < ROLES; role++) {
            uint64_t limbs[MOST_LIMBS] = {0};
            size_t n = is_exponent(role) ? EXPONENT_LIMBS : request.n;
            for (size_t k = 0; k < n; k++)
                limbs[k] = (k + role) * 0x9e3779b97f4a7c15;
            if (role != R2 && (!is_exponent(role) || request.exponent_is_secret))
                VALGRIND_MAKE_MEM_UNDEFINED(limbs, (n - 1) * sizeof *limbs);
            limbs[0] |= role == M || role == M2;
            set_limbs(x[role], limbs, n);
        }
        if (!call(request.function, x, ctx, NULL))
            return 1;
    }
    return 0;
}
