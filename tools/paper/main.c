/* The paper's experiments, with its figures beside ours. docs/paper.md discusses them. */
#include "kernels/linear/add.h"
#include "shim/core/cpu.h"
#include "tools/paper/race.h"
#include "tools/paper/variants.h"

#include <gmp.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Calls go round a pool of operands that fits the first-level cache. */
enum { POOL_LIMBS = 1024, LAP_LIMBS = 1 << 16 };
static _Alignas(64) limb a[POOL_LIMBS], b[POOL_LIMBS], r[2 * POOL_LIMBS];

enum operation { ADD, SUBTRACT };
enum operands { RANDOM, PATHOLOGICAL };
enum { INTRINSICS, WIDTH_2, WIDTH_4, WIDTH_8, PLAIN_C, GMP, DOTGMP, SUM_RUNNERS };

static limb gmp_add(limb *sum, const limb *x, const limb *y, size_t n)
{
    return mpn_add_n(sum, x, y, (mp_size_t)n);
}

static limb gmp_sub(limb *difference, const limb *x, const limb *y, size_t n)
{
    return mpn_sub_n(difference, x, y, (mp_size_t)n);
}

static const struct {
    const char *name;
    sum_function *run[2], *run_long[2]; /* the second from ADD_SECRET_LIMBS up, if there is one */
} SUMS[SUM_RUNNERS] = {
    [INTRINSICS] = {"adc, ns", {intrinsic_add, intrinsic_sub}, {0}},
    [WIDTH_2] = {"w=2", {paper_add_2, paper_sub_2}, {0}},
    [WIDTH_4] = {"w=4", {paper_add_4, paper_sub_4}, {0}},
    [WIDTH_8] = {"w=8", {paper_add_8, paper_sub_8}, {0}},
    [PLAIN_C] = {"plain C", {plain_add, plain_sub}, {0}},
    [GMP] = {"GMP", {gmp_add, gmp_sub}, {0}},
    [DOTGMP] = {"dotgmp", {dot_add, dot_sub}, {dot_add_skipping, dot_sub_skipping}},
};

/* The paper gives the range and the count of its sizes. */
static const size_t SUM_BITS[] = {512,  1024,  2048,  3072,  4096,  6144,
                                  8192, 12288, 16384, 20480, 24576, 32768};
enum { SIZE_COUNT = sizeof SUM_BITS / sizeof SUM_BITS[0] };

static enum operation timed_operation;
static size_t timed_limbs;

static void sum_lap(size_t runner, size_t calls)
{
    size_t n = timed_limbs;
    bool is_long = n > ADD_SECRET_LIMBS && SUMS[runner].run_long[timed_operation] != NULL;
    sum_function *run = (is_long ? SUMS[runner].run_long : SUMS[runner].run)[timed_operation];
    for (size_t at = 0; calls > 0; calls--, at = at + 2 * n <= POOL_LIMBS ? at + n : 0)
        run(r + at, a + at, b + at, n);
}

/* In a pathological pair, the lowest limb makes a carry and every other limb passes it on. */
static void fill_pool(enum operands operands)
{
    mpn_random(a, POOL_LIMBS);
    mpn_random(b, POOL_LIMBS);
    for (size_t i = 0; i < POOL_LIMBS && operands == PATHOLOGICAL; i++) {
        bool lowest = i % timed_limbs == 0;
        a[i] = timed_operation == ADD ? LIMB_MAX : 0;
        b[i] = lowest;
    }
}

/* Prints the row for one size, and takes its speed-ups into the geometric means. */
static void sum_row(size_t bits, enum operands operands, double means[SUM_RUNNERS])
{
    double ns[SUM_RUNNERS];
    timed_limbs = bits / LIMB_BITS;
    fill_pool(operands);
    race(sum_lap, SUM_RUNNERS, LAP_LIMBS / timed_limbs, ns);
    printf("%-8zu %8.1f", bits, ns[INTRINSICS]);
    for (size_t runner = WIDTH_2; runner < SUM_RUNNERS; runner++) {
        printf(" %8.2f", ns[INTRINSICS] / ns[runner]);
        means[runner] *= pow(ns[INTRINSICS] / ns[runner], 1.0 / SIZE_COUNT);
    }
    putchar('\n');
}

static void sum_table(enum operation operation, enum operands operands)
{
    double means[SUM_RUNNERS];
    timed_operation = operation;
    printf("%s, %s operands: speed-up over a loop of add-with-carry intrinsics\n%-8s",
           operation == ADD ? "Addition" : "Subtraction",
           operands == RANDOM ? "random" : "pathological", "bits");
    for (size_t runner = 0; runner < SUM_RUNNERS; runner++) {
        printf(" %8s", SUMS[runner].name);
        means[runner] = 1;
    }
    putchar('\n');
    for (size_t i = 0; i < SIZE_COUNT; i++)
        sum_row(SUM_BITS[i], operands, means);
    printf("%-17s", "geometric mean");
    for (size_t runner = WIDTH_2; runner < SUM_RUNNERS; runner++)
        printf(" %8.2f", means[runner]);
    if (operands == RANDOM) {
        printf("\n%-17s %8s %8s %8s\n", "the paper", "0.7", "1.2", "1.8");
        printf("w=8 is %.2fx this GMP and %.2fx plain C. The paper: %sx its GMP.",
               means[WIDTH_8] / means[GMP], means[WIDTH_8] / means[PLAIN_C],
               operation == ADD ? "3.81" : "3.73");
    }
    puts("\n");
}

enum { MPZ_MUL, MPN_MUL_N, PAPER_4X4, PAPER_5X5, PRODUCT_RUNNERS };
enum { PRODUCT_LIMBS = 4, PRODUCT_CALLS = 4096 };

static void product_lap(size_t runner, size_t calls)
{
    mpz_t x, y, product;
    mpz_roinit_n(x, a, PRODUCT_LIMBS);
    mpz_roinit_n(y, b, PRODUCT_LIMBS);
    mpz_init(product);
    for (; calls > 0; calls--) {
        if (runner == MPZ_MUL)
            mpz_mul(product, x, y);
        else if (runner == MPN_MUL_N)
            mpn_mul_n(r, a, b, PRODUCT_LIMBS);
        else if (runner == PAPER_4X4)
            paper_mul_4x4(r, a, b);
        else
            paper_mul_5x5(r, a, b);
    }
    mpz_clear(product);
}

static void product_table(void)
{
    static const char *const NAMES[] = {"mpz_mul", "mpn_mul_n", "DoT 4x4", "DoT 5x5"};
    static const char *const PAPER[] = {"1.00", "-", "2.51", "3.09"};
    double ns[PRODUCT_RUNNERS];
    fill_pool(RANDOM);
    race(product_lap, PRODUCT_RUNNERS, PRODUCT_CALLS, ns);
    printf("256-bit products: speed-up over mpz_mul\n%-10s %8s %8s %10s\n", "", "ns", "here",
           "the paper");
    for (size_t runner = 0; runner < PRODUCT_RUNNERS; runner++)
        printf("%-10s %8.2f %8.2f %10s\n", NAMES[runner], ns[runner], ns[MPZ_MUL] / ns[runner],
               PAPER[runner]);
}

int main(void)
{
    const char *missing = cpu_missing_feature();
    if (missing != NULL) {
        fprintf(stderr, "The paper's experiments need %s, which this machine lacks.\n", missing);
        return EXIT_FAILURE;
    }
    for (enum operands operands = RANDOM; operands <= PATHOLOGICAL; operands++) {
        sum_table(ADD, operands);
        sum_table(SUBTRACT, operands);
    }
    product_table();
    return EXIT_SUCCESS;
}
