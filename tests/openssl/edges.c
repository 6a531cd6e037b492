/* Usage: edges memory|static|padded
 *        edges REQUEST...
 * Makes calls that random operands never lead to, and prints what they give back. calls.h says what
 * a request is. */
#include "tests/openssl/calls.h"

#include <openssl/crypto.h>
#include <openssl/err.h>

static BIGNUM *x[ROLES];
static BN_CTX *ctx;
static long allocations_left = -1; /* any number */

static void *allocate(size_t bytes, const char *file, int line)
{
    (void)file, (void)line;
    return allocations_left-- == 0 ? NULL : malloc(bytes);
}

static void choose(struct request request)
{
    new_numbers(x, request);
    for (enum role role = A; role < ROLES; role++) {
        uint64_t limbs[MOST_LIMBS];
        size_t n = is_exponent(role) ? 1 : request.n;
        for (size_t i = 0; i < n; i++)
            limbs[i] = (i + role) * 0x9e3779b97f4a7c15 | 1;
        if (role != R2)
            set_limbs(x[role], limbs, n);
    }
    if (request.function == WORD)
        BN_set_word(x[A], 2);
}

static void report(int status)
{
    printf("status %d, error %d", status, ERR_GET_REASON(ERR_peek_error()));
    ERR_clear_error();
    for (enum role role = R; role <= R2 && status != 0; role += R2) {
        putchar(' ');
        BN_print_fp(stdout, x[role]);
    }
    putchar('\n');
}

/* Fails each allocation of a call in turn. No such call may succeed, or fail in silence. */
static bool runs_out_of_memory(enum function function)
{
    for (long granted = 0;; granted++) {
        choose((struct request){.function = function, .n = 16});
        ERR_clear_error();
        allocations_left = granted;
        int status = call(function, x, ctx, NULL);
        bool refused = allocations_left < 0;
        allocations_left = -1;
        if (!refused) {
            report(status);
            return granted > 0;
        }
        if (status != 0 || ERR_peek_error() == 0)
            return false;
        ctx = BN_CTX_new(); /* stock's may stay failed */
    }
}

/* The result has room for the limbs of the modulus, and cannot grow. */
static void into_static_result(enum function function)
{
    choose((struct request){.function = function, .n = 16});
    BN_with_flags(x[R], BN_dup(x[M]), 0);
    report(call(function, x, ctx, NULL));
}

/* BN_consttime_swap can leave a number with a zero limb at its top, as OpenSSL's RSA does. */
static void with_padded_base(enum function function)
{
    choose((struct request){.function = function, .n = 16});
    BIGNUM *shorter = BN_dup(x[A]);
    BN_clear(shorter);
    BN_set_word(shorter, 5);
    BN_consttime_swap(1, x[A], shorter, 1); /* the lengths, and one limb */
    x[A] = shorter;
    report(call(function, x, ctx, NULL));
}

int main(int argc, char **argv)
{
    if (argc < 2 || !CRYPTO_set_mem_functions(allocate, NULL, NULL))
        return 2;
    ctx = BN_CTX_new();
    if (strcmp(argv[1], "memory") == 0) {
        for (enum function function = MONT; function < FUNCTIONS; function++)
            if (!runs_out_of_memory(function))
                return 1;
    } else if (strcmp(argv[1], "static") == 0) {
        for (enum function function = MONT; function < FUNCTIONS; function++)
            into_static_result(function);
    } else if (strcmp(argv[1], "padded") == 0) {
        for (enum function function = MONT; function <= X2; function++)
            with_padded_base(function);
    } else {
        for (int i = 1; i < argc; i++) {
            struct request request = parse_request(argv[i]);
            choose(request);
            report(call(request.function, x, ctx, NULL));
        }
    }
    return 0;
}
