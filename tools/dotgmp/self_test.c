/* The process that `dotgmp doctor` starts with the system's GMP preloaded, with and without the
 * shim. It prints the results of some arithmetic through GMP's public interface. */
#include "tools/dotgmp/cli.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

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

static int self_test_main(int argc, char **argv)
{
    (void)argc, (void)argv;
    for (unsigned long e = 1; e <= LAST_EXPONENT; e += e < DENSE_UNTIL ? DENSE_STEP : e)
        print_results(e);
    return EXIT_SUCCESS;
}

const struct subcommand self_test_subcommand = {
    .name = "self-test",
    .help = "Used by dotgmp doctor.\n",
    .main = self_test_main,
};
