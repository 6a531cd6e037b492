/* Usage: bignums CALLS [SEED]
 * Makes seeded calls of every function that libdotssl takes, from several threads, and prints all
 * that they give back. Every other call has something unusual in it. */
#include "tests/openssl/calls.h"

#include <errno.h>
#include <openssl/err.h>
#include <pthread.h>

enum { THREADS = 3 };

static long call_count;
static _Thread_local unsigned state;

static size_t below(size_t limit)
{
    return (size_t)rand_r(&state) % limit;
}

/* Random limbs, or ones that make carries run. */
static void draw(BIGNUM *x, size_t bits)
{
    uint64_t limbs[MOST_LIMBS];
    size_t n = (bits + 63) / 64, pattern = below(6);
    for (size_t i = 0; i < n; i++) {
        uint64_t any =
            (uint64_t)rand_r(&state) << 42 ^ (uint64_t)rand_r(&state) << 21 ^ below(1 << 21);
        limbs[i] = pattern == 0 ? UINT64_MAX : pattern == 1 ? 0 : pattern == 2 ? -(any % 2) : any;
    }
    set_limbs(x, limbs, n);
    BN_set_bit(x, (int)bits);
    BN_mask_bits(x, (int)bits);
    BN_set_bit(x, (int)bits - 1);
}

static size_t draw_length(void)
{
    static const size_t KEY_BITS[] = {512, 1024, 1024, 1536, 2048};
    return below(3) == 0    ? KEY_BITS[below(5)]
           : below(40) == 0 ? 2200 + below(6000)
                            : 2 + below(2200);
}

static void draw_operands(BIGNUM *const *x, enum function function)
{
    size_t bits = draw_length();
    for (size_t i = 0; i <= R2; i += R2) {
        draw(x[R + i], 1 + below(2 * bits));
        BN_set_negative(x[R + i], (int)below(2));
        draw(x[M + i], i > 0 && below(8) == 0 ? draw_length() : bits);
        BN_set_bit(x[M + i], 0);
        draw(x[A + i], below(4) == 0 ? 1 + below(function == WORD ? 64 : bits) : bits);
        draw(x[E + i], below(4) == 0 ? 17 : bits <= 1024 && below(8) == 0 ? bits : 1 + below(200));
    }
}

/* A gcd that is long, and rich in twos. */
static void share_a_factor(BIGNUM *const *x, BN_CTX *ctx)
{
    BN_lshift(x[E], x[E], (int)below(300));
    BN_mul(x[A], x[A], x[E], ctx);
    BN_mul(x[M], x[M], x[E], ctx);
    BN_lshift(x[below(2) == 0 ? A : M], x[M], (int)below(3));
}

static void make_unusual(BIGNUM **x)
{
    static const enum role OPERANDS[] = {A, A, A, E, E, M, M, A2, E2, M2};
    enum role role = OPERANDS[below(sizeof OPERANDS / sizeof *OPERANDS)];
    switch (below(10)) {
    case 0:
        BN_set_negative(x[role], 1);
        break;
    case 1:
        BN_set_word(x[role], below(3));
        break;
    case 2:
        BN_clear_bit(x[role], 0);
        break;
    case 3:
        BN_copy(x[A], x[M]);
        break;
    case 4:
        BN_lshift(x[A], x[M], (int)below(100));
        BN_add_word(x[A], below(2));
        break;
    case 5:
        x[R] = x[role];
        break;
    case 6: /* as RSA does */
        x[R] = x[A];
        x[R2] = x[A2];
        break;
    default:
        BN_set_flags(x[role], BN_FLG_CONSTTIME);
    }
}

static void report(FILE *out, BIGNUM *const *x, int status)
{
    fprintf(out, " status %d, errno %d, errors", status, errno);
    for (unsigned long error; (error = ERR_get_error()) != 0;)
        fprintf(out, " %lx", error);
    for (enum role role = R; role < ROLES && status != 0; role++) {
        char *hex = BN_bn2hex(x[role]);
        fprintf(out, " %s/%d/%d", hex, BN_num_bits(x[role]),
                BN_get_flags(x[role], BN_FLG_CONSTTIME));
        OPENSSL_free(hex);
    }
    fputc('\n', out);
}

static void try_once(FILE *out, enum function function, BN_CTX *ctx)
{
    BIGNUM *owned[ROLES], *x[ROLES];
    for (enum role role = R; role < ROLES; role++)
        x[role] = owned[role] = BN_new();
    draw_operands(x, function);
    if (function == GCD && below(2) == 0)
        share_a_factor(x, ctx);
    if (below(2) == 0)
        make_unusual(x);
    BN_MONT_CTX *mont = BN_is_odd(x[M]) && below(2) == 0 ? BN_MONT_CTX_new() : NULL;
    if (mont != NULL)
        BN_MONT_CTX_set(mont, x[M], ctx);
    fputs(FUNCTION_NAMES[function], out);
    errno = EDOM;
    report(out, x, call(function, x, ctx, mont));
    BN_MONT_CTX_free(mont);
    for (enum role role = R; role < ROLES; role++)
        BN_free(owned[role]);
}

static void *run_thread(void *seed)
{
    char *text = NULL;
    size_t bytes = 0;
    FILE *out = open_memstream(&text, &bytes);
    BN_CTX *ctx = BN_CTX_new();
    state = *(unsigned *)seed;
    for (long i = 0; i < call_count / THREADS; i++)
        try_once(out, (enum function)(i % FUNCTIONS), ctx);
    BN_CTX_free(ctx);
    fclose(out);
    return text;
}

int main(int argc, char **argv)
{
    call_count = argc > 1 ? strtol(argv[1], NULL, 10) : 0;
    pthread_t threads[THREADS];
    unsigned seeds[THREADS];
    pthread_attr_t small_stack;
    pthread_attr_init(&small_stack);
    pthread_attr_setstacksize(&small_stack, 64 << 10);
    for (size_t i = 0; i < THREADS; i++) {
        seeds[i] = (unsigned)(THREADS * (argc > 2 ? strtoul(argv[2], NULL, 10) : 1) + i);
        if (pthread_create(&threads[i], &small_stack, run_thread, &seeds[i]) != 0)
            return 2;
    }
    for (size_t i = 0; i < THREADS; i++) {
        void *text = NULL;
        pthread_join(threads[i], &text);
        fputs(text, stdout);
        free(text);
    }
    return 0;
}
