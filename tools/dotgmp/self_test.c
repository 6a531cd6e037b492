/* The process that `dotgmp doctor` starts with the system's GMP or OpenSSL preloaded, with and
 * without the shim. It prints the results of some arithmetic through the public interface. */
#include "tools/dotgmp/cli.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* GMP's mpz_t. The command builds without GMP's header. */
typedef struct {
    int allocated, size;
    void *limbs;
} integer[1];

/* Powers of 11 in these steps have every length up to 130 limbs. Then the lengths double. */
enum { DENSE_STEP = 18, DENSE_UNTIL = 2400, LAST_EXPONENT = 400000 };

typedef void binary_operation(integer result, const integer a, const integer b);

static void *gmp(const char *name)
{
    void *function = dlsym(RTLD_DEFAULT, formatted("__gmpz_%s", name));
    if (function == NULL)
        fail("no GMP is loaded");
    return function;
}

/* A power of a small number has no pattern in binary. */
static void set_power(integer x, unsigned long base, unsigned long exponent)
{
    ((void (*)(integer))gmp("init"))(x);
    ((void (*)(integer, unsigned long, unsigned long))gmp("ui_pow_ui"))(x, base, exponent);
}

static void print_integer(const integer x)
{
    ((size_t(*)(FILE *, int, const integer))gmp("out_str"))(stdout, 16, x);
    putchar('\n');
}

static void print_results(unsigned long exponent)
{
    static const char *const OPERATIONS[] = {"add", "sub", "mul", "tdiv_q", "tdiv_r"};
    integer a, b, small, result;
    set_power(a, 11, exponent);
    set_power(b, 3, exponent);
    set_power(small, 7, 20);
    set_power(result, 1, 1);
    for (size_t i = 0; i < COUNT_OF(OPERATIONS); i++) {
        ((binary_operation *)gmp(OPERATIONS[i]))(result, a, b);
        print_integer(result);
    }
    if (exponent <= DENSE_UNTIL) {
        void (*powm)(integer, const integer, const integer, const integer) = gmp("powm");
        powm(result, b, small, a);
        print_integer(result);
        ((binary_operation *)gmp("gcd"))(result, a, result);
        print_integer(result);
    }
}

static void *openssl(const char *name)
{
    void *function = dlsym(RTLD_DEFAULT, formatted("BN_%s", name));
    if (function == NULL)
        fail("no OpenSSL is loaded");
    return function;
}

/* An odd number of so many decimal digits. */
static void *new_bignum(size_t digits)
{
    char *text = allocated(calloc(digits + 1, 1));
    for (size_t i = 0; i < digits; i++)
        text[i] = (char)('1' + 2 * (random() % 5));
    void *x = NULL;
    ((int (*)(void **, const char *))openssl("dec2bn"))(&x, text);
    free(text);
    return allocated(x);
}

static void print_bignum(const void *x)
{
    puts(((char *(*)(const void *))openssl("bn2hex"))(x));
}

static void print_openssl_results(void)
{
    typedef void *number;
    int (*power)(number, number, number, number, void *, void *) = openssl("mod_exp_mont");
    int (*pair)(number, number, number, number, void *, number, number, number, number, void *,
                void *) = openssl("mod_exp_mont_consttime_x2");
    int (*gcd)(number, number, number, void *) = openssl("gcd");
    void *context = ((void *(*)(void))openssl("CTX_new"))();
    for (size_t digits = 100; digits <= 1300; digits += 19) {
        number a = new_bignum(digits - 1), e = new_bignum(30), m = new_bignum(digits);
        number r = new_bignum(1), r2 = new_bignum(1);
        power(r, a, e, m, context, NULL);
        print_bignum(r);
        pair(r, a, e, m, NULL, r2, e, e, a, NULL, context);
        print_bignum(r);
        print_bignum(r2);
        gcd(r, a, m, context);
        print_bignum(r);
    }
}

static int self_test_main(int argc, char **argv)
{
    if (strcmp(argv[argc - 1], "openssl") == 0) {
        print_openssl_results();
        return EXIT_SUCCESS;
    }
    for (unsigned long e = 1; e <= LAST_EXPONENT; e += e < DENSE_UNTIL ? DENSE_STEP : e)
        print_results(e);
    return EXIT_SUCCESS;
}

const struct subcommand self_test_subcommand = {
    .name = "self-test",
    .help = "Used by dotgmp doctor.\n",
    .main = self_test_main,
};
