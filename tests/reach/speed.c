/* A plugin that times calls through mpz. It prints the best time of each, in nanoseconds. */
#include <gmp.h>
#include <stdio.h>
#include <time.h>

enum { BATCHES = 5, BATCH_NANOSECONDS = 400000 };

enum operation { ADD, MUL, MUL_UI, SHIFT, POWM, DIVIDE };

static const struct {
    const char *name;
    enum operation operation;
    unsigned long limbs;
} cases[] = {
    {"add/1024", ADD, 1024},  {"mul/64", MUL, 64},   {"mul/8192", MUL, 8192}, {"powm/32", POWM, 32},
    {"div/512", DIVIDE, 512}, {"add/2", ADD, 2},     {"mul/1", MUL, 1},       {"mul/2", MUL, 2},
    {"mul_ui/2", MUL_UI, 2},  {"shift/2", SHIFT, 2}, {"div/2", DIVIDE, 2},
};

static mpz_t a, b, twice_as_long, q, r;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec * 1e9 + (double)time.tv_nsec;
}

static double time_calls(enum operation operation, long count)
{
    double start = now();
    for (long i = 0; i < count; i++) {
        if (operation == ADD)
            mpz_add(r, a, b);
        else if (operation == MUL)
            mpz_mul(r, a, b);
        else if (operation == MUL_UI)
            mpz_mul_ui(r, a, 1000003);
        else if (operation == SHIFT)
            mpz_mul_2exp(r, a, 7);
        else if (operation == POWM)
            mpz_powm(r, twice_as_long, a, b);
        else
            mpz_tdiv_qr(q, r, twice_as_long, b);
    }
    return now() - start;
}

static double best_time(enum operation operation)
{
    long count = 1;
    time_calls(operation, 1);
    while (time_calls(operation, count) < BATCH_NANOSECONDS)
        count *= 2;
    double best = time_calls(operation, count);
    for (int batch = 1; batch < BATCHES; batch++) {
        double time = time_calls(operation, count);
        best = time < best ? time : best;
    }
    return best / (double)count;
}

static void set_odd_number(mpz_t x, gmp_randstate_t random, unsigned long limbs)
{
    mpz_urandomb(x, random, 64 * limbs - 2);
    mpz_setbit(x, 64 * limbs - 3);
    mpz_setbit(x, 0);
}

unsigned long measure(void)
{
    gmp_randstate_t random;
    gmp_randinit_default(random);
    mpz_inits(a, b, twice_as_long, q, r, NULL);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        set_odd_number(a, random, cases[i].limbs);
        set_odd_number(b, random, cases[i].limbs);
        set_odd_number(twice_as_long, random, 2 * cases[i].limbs);
        printf("time %s %.2f\n", cases[i].name, best_time(cases[i].operation));
    }
    return 0;
}
