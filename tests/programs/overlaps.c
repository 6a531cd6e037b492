/* Lays each array that a function writes over each of its other arrays, at many offsets. Prints a
 * line for every result that comes out as it does with the arrays apart. */
#include "shim/gmp/functions.h"

#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): GMP's names */
#define X(name, symbol, ...) name##_function symbol;
GMP_FUNCTIONS(X)
#undef X
void __gmpn_binvert(limb *inverse, const limb *m, size_t n, limb *scratch);
limb __gmpn_neg(limb *r, const limb *a, size_t n);
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

enum { ARRAYS = 5, ROOM = 16384, EXPONENT_BITS = 128 };
enum role { READ = 1, RESULT = 2, SCRATCH = 4, MATRIX = 8 };

struct array {
    size_t role;
    size_t limbs;
};

/* 1 / m or -1 / m, in n limbs. */
static const limb *inverse_of(const limb *m, size_t n, bool negated)
{
    static limb inverse[ROOM], scratch[ROOM];
    __gmpn_binvert(inverse, m, n, scratch);
    if (negated)
        __gmpn_neg(inverse, inverse, n);
    return inverse;
}

/* X(name, returns a value, longest n, arguments, arrays...), for lengths n >= m and arrays p[]. */
/* clang-format off */
#define SUM (p[0], p[1], p[2], n), {RESULT, n}, {READ, n}, {READ, n}
#define ROW(role, last) (p[0], p[1], n, last), {role, n}, {READ, n}
#define PRODUCT (p[0], p[1], n, p[2], m), {RESULT, n + m}, {READ, n}, {READ, m}
#define SQUARE (p[0], p[1], n), {RESULT, 2 * n}, {READ, n}
#define GCD_STEP(rn)                                                                               \
    (p[3], p[0], p[2], p[1], n), {RESULT, rn}, {READ | RESULT, rn}, {READ, n}, {READ | MATRIX, 4}
#define POWER(bn, length, itch)                                                                    \
    (p[0], p[1], bn, p[2], length, p[3], n, p[4]),                                                 \
    {RESULT, n}, {READ, bn}, {READ, EXPONENT_BITS / LIMB_BITS}, {READ, n}, {SCRATCH, itch}
#define REDUCTION(inverse)                                                                         \
    (p[0], p[1], p[2], n, inverse), {RESULT, n}, {READ | SCRATCH, 2 * n}, {READ, n}
#define CALLS(X)                                                                                   \
    X(add_n, true, 450, SUM)                                                                       \
    X(sub_n, true, 450, SUM)                                                                       \
    X(mul_1, true, 450, ROW(RESULT, LIMB_MAX / 7))                                                 \
    X(addmul_1, true, 450, ROW(READ | RESULT, LIMB_MAX / 7))                                       \
    X(submul_1, true, 450, ROW(READ | RESULT, LIMB_MAX / 7))                                       \
    X(lshift, true, 450, ROW(RESULT, 13))                                                          \
    X(rshift, true, 450, ROW(RESULT, 13))                                                          \
    X(mul_basecase, false, 70, PRODUCT)                                                            \
    X(mul, true, 450, PRODUCT)                                                                     \
    X(sqr_basecase, false, 20, SQUARE)                                                             \
    X(sqr, false, 450, SQUARE)                                                                     \
    X(mul_n, false, 70, (p[0], p[1], p[2], n), {RESULT, 2 * n}, {READ, n}, {READ, n})              \
    X(mullo_n, false, 70, SUM)                                                                     \
    X(mulmod_bnm1, false, 70, (p[0], n, p[1], n, p[2], m, p[3]),                                   \
      {RESULT, n}, {READ, n}, {READ, m}, {SCRATCH, 2 * n + 4})                                     \
    X(sqrmod_bnm1, false, 70, (p[0], n, p[1], n, p[2]),                                            \
      {RESULT, n}, {READ, n}, {SCRATCH, 2 * n + 3})                                                \
    X(tdiv_qr, false, 70, (p[0], p[1], 0, p[2], n, p[3], m),                                       \
      {RESULT, n - m + 1}, {RESULT, m}, {READ, n}, {READ, m})                                      \
    X(div_q, false, 70, (p[0], p[1], n, p[2], m, p[3]),                                            \
      {RESULT, n - m + 1}, {READ, n}, {READ, m}, {SCRATCH, n + 1})                                 \
    X(divrem_1, true, 450, (p[0], 0, p[1], n, 10), {RESULT, n}, {READ, n})                         \
    X(divexact_1, false, 450, (p[0], p[1], n, 10), {RESULT, n}, {READ, n})                         \
    X(divexact, false, 70, (p[0], p[1], n, p[2], m), {RESULT, n - m + 1}, {READ, n}, {READ, m})    \
    X(hgcd_mul_matrix1_vector, false, 70, GCD_STEP(n + 1))                                         \
    X(matrix22_mul1_inverse_vector, false, 70, GCD_STEP(n))                                        \
    X(redc_1, true, 41, REDUCTION(*inverse_of(p[2], 1, true)))                                     \
    X(redc_2, true, 41, REDUCTION(inverse_of(p[2], min_size(n, 2), true)))                         \
    X(redc_n, false, 41, REDUCTION(inverse_of(p[2], n, false)))                                    \
    X(powm, false, 3, POWER(m, EXPONENT_BITS / LIMB_BITS, 8 * n + 300))                              \
    X(sec_powm, false, 3, /* with a long base, we work in the caller's scratch */                  \
      POWER(200 * m, EXPONENT_BITS, __gmpn_sec_powm_itch(200 * m, EXPONENT_BITS, n)))

#define DEFINE_EXPANDED(name, returns, longest, arguments, ...)                                    \
    static limb call_##name(limb *const *p, size_t n, __attribute__((unused)) size_t m)            \
    {                                                                                              \
        return __gmpn_##name arguments & ((returns) ? LIMB_MAX : 0);                               \
    }                                                                                              \
    static void describe_##name(struct array *arrays, size_t n, __attribute__((unused)) size_t m)  \
    {                                                                                              \
        memcpy(arrays, (struct array[ARRAYS]){__VA_ARGS__}, ARRAYS * sizeof *arrays);              \
    }
#define DEFINE(...) DEFINE_EXPANDED(__VA_ARGS__)
CALLS(DEFINE)

#define ENTRY(name, returns, longest, ...) {#name, longest, call_##name, describe_##name},
static const struct subject {
    const char *name;
    size_t longest;
    limb (*call)(limb *const *p, size_t n, size_t m);
    void (*describe)(struct array *arrays, size_t n, size_t m);
} SUBJECTS[] = {CALLS(ENTRY)};
/* clang-format on */

struct trial {
    const struct subject *subject;
    size_t n, m;
    struct array arrays[ARRAYS];
};

/* Each array's home is in the middle of its room. */
static limb shared[ARRAYS][ROOM], apart[ARRAYS][ROOM];

/* With its operands overwritten, GMP may trap, abort or loop. */
static sigjmp_buf escape;
static volatile sig_atomic_t may_escape;

static void give_up(int signal)
{
    if (!may_escape)
        _Exit(1);
    may_escape = false;
    siglongjmp(escape, signal);
}

static bool completes(const struct trial *t, limb *const *p, limb *returned)
{
    static const struct itimerval PATIENCE = {.it_value.tv_usec = 100000}, OFF;
    if (sigsetjmp(escape, 0) == 0) {
        may_escape = true;
        setitimer(ITIMER_VIRTUAL, &PATIENCE, NULL);
        *returned = t->subject->call(p, t->n, t->m);
    }
    setitimer(ITIMER_VIRTUAL, &OFF, NULL);
    bool finished = may_escape;
    may_escape = false;
    return finished;
}

/* Every limb is odd, so it may end a divisor or begin a modulus. */
static limb operand_limb(size_t array, size_t i, size_t n)
{
    limb x = (array * ROOM + i + 1) * 0x9e3779b97f4a7c15 + n;
    return (x ^ x >> 31) * 0xbf58476d1ce4e5b9 | 1;
}

static void fill(const struct trial *t, limb *const *p)
{
    for (size_t k = 0; k < ARRAYS; k++)
        for (size_t i = 0; t->arrays[k].role & READ && i < t->arrays[k].limbs; i++)
            p[k][i] = operand_limb(k, i, t->n) >> (t->arrays[k].role & MATRIX ? 1 : 0);
}

static void try_layout(const struct trial *t, limb *const *p)
{
    limb *q[ARRAYS], returned = 0;
    fill(t, p);
    for (size_t k = 0; k < ARRAYS; k++)
        q[k] = memcpy(apart[k], p[k], t->arrays[k].limbs * sizeof(limb));
    limb expected = t->subject->call(q, t->n, t->m);
    if (!completes(t, p, &returned) || returned != expected)
        return;
    for (size_t k = 0; k < ARRAYS; k++) {
        size_t limbs = t->arrays[k].limbs;
        if (!(t->arrays[k].role & RESULT) || memcmp(p[k], q[k], limbs * sizeof(limb)) != 0)
            continue;
        printf("%s %zu %zu, arrays at", t->subject->name, t->n, t->m);
        for (size_t j = 0; j < ARRAYS && t->arrays[j].limbs > 0; j++)
            printf(" %td", ((intptr_t)p[j] - (intptr_t)shared) / LIMB_BYTES);
        printf(": result %zu is right\n", k);
    }
}

/* Offsets at which the two starts, the two ends, or a start and an end nearly meet. */
static bool is_telling(ptrdiff_t offset, ptrdiff_t moved_limbs, ptrdiff_t fixed_limbs)
{
    ptrdiff_t past_end = offset + moved_limbs - fixed_limbs;
    return labs(offset) <= 2 || labs(offset) == 9 || labs(past_end) <= 1 ||
           offset <= 2 - moved_limbs || offset >= fixed_limbs - 2;
}

static void slide(const struct trial *t, limb **p, size_t moved, size_t fixed)
{
    ptrdiff_t moved_limbs = (ptrdiff_t)t->arrays[moved].limbs;
    ptrdiff_t fixed_limbs = (ptrdiff_t)t->arrays[fixed].limbs;
    limb *home = p[moved];
    for (ptrdiff_t offset = 1 - moved_limbs; offset < fixed_limbs; offset++) {
        p[moved] = p[fixed] + offset;
        if (is_telling(offset, moved_limbs, fixed_limbs))
            try_layout(t, p);
    }
    p[moved] = home;
}

static void slide_each(const struct trial *t, limb **p)
{
    for (size_t moved = 0; moved < ARRAYS; moved++)
        for (size_t fixed = 0; fixed < ARRAYS; fixed++)
            if (moved != fixed && t->arrays[moved].role & (RESULT | SCRATCH) &&
                t->arrays[fixed].limbs > 0)
                slide(t, p, moved, fixed);
}

static void try_lengths(const struct subject *subject, size_t n, size_t m)
{
    struct trial t = {subject, n, m, {{0}}}, other = t;
    subject->describe(t.arrays, n, m);
    subject->describe(other.arrays, n, n);
    if (m != n && memcmp(t.arrays, other.arrays, sizeof t.arrays) == 0)
        return;
    limb *p[ARRAYS];
    for (size_t k = 0; k < ARRAYS; k++)
        p[k] = shared[k] + ROOM / 2;
    try_layout(&t, p);
    slide_each(&t, p);
    if (t.arrays[1].role == RESULT) { /* again, with the remainder over the dividend */
        p[1] = p[2];
        slide_each(&t, p);
    }
}

int main(void)
{
    static const size_t LENGTHS[][2] = {{1, 1},  {2, 1},   {2, 2},   {3, 2},   {3, 3},    {4, 1},
                                        {4, 2},  {4, 4},   {6, 3},   {8, 8},   {9, 2},    {10, 10},
                                        {12, 5}, {12, 11}, {20, 20}, {20, 12}, {41, 41},  {64, 1},
                                        {70, 2}, {70, 30}, {70, 66}, {70, 70}, {450, 450}};
    static const int SIGNALS[] = {SIGSEGV, SIGBUS, SIGFPE, SIGABRT, SIGVTALRM};
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++)
        sigaction(SIGNALS[i], &(struct sigaction){.sa_handler = give_up, .sa_flags = SA_NODEFER},
                  NULL);
    for (const struct subject *s = SUBJECTS; s < SUBJECTS + COUNT_OF(SUBJECTS); s++)
        for (size_t i = 0; i < COUNT_OF(LENGTHS); i++)
            if (LENGTHS[i][0] <= s->longest)
                try_lengths(s, LENGTHS[i][0], LENGTHS[i][1]);
}
