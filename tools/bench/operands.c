/* Limbs come from malloc, as GMP's do, so they are aligned as in a program and GMP may grow them.
 */
#include "tools/bench/cases.h"

#include <dlfcn.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>

enum { CACHE_LINE = 64, F4 = 65537, F4_BITS = 17, HALF_LIMB_BITS = LIMB_BITS / 2 };

static limb random_state;

static void *allocate(size_t bytes, enum shape shape)
{
    void *memory = shape == ALIGNED || shape == CARRYING
                       ? aligned_alloc(CACHE_LINE, ceil_div(bytes, CACHE_LINE) * CACHE_LINE)
                       : malloc(bytes);
    if (memory == NULL)
        err(2, "operands of %zu bytes", bytes);
    return memory;
}

static struct integer random_odd(size_t bits, enum shape shape)
{
    size_t n = max_size(1, ceil_div(bits, LIMB_BITS));
    limb *x = allocate((n + 1) * LIMB_BYTES, shape); /* the paper's 5x5 reads one more */
    for (size_t i = 0; i <= n; i++) {
        random_state = random_state * 6364136223846793005 + 1442695040888963407;
        x[i] = random_state ^ random_state >> 29;
    }
    x[n - 1] = (x[n - 1] | 1UL << 63) >> (n * LIMB_BITS - bits);
    x[0] |= 1;
    return (struct integer){(int)n, (int)n, x};
}

/* A peer's library need not depend on GMP. */
static any_function *find(void *gmp, const char *symbol)
{
    void *function = dlsym(gmp, symbol);
    return function != NULL ? function : dlsym(RTLD_DEFAULT, symbol);
}

struct lengths {
    size_t bits[INPUTS];
};

static struct lengths lengths_of(enum shape shape, size_t first, size_t second)
{
    size_t a = LIMB_BITS * first, b = LIMB_BITS * second;
    switch (shape) {
    case FRACTIONS:
        return (struct lengths){{a, a, a, a}};
    case REDUCTION:
        return (struct lengths){{a, a, a, 2 * a}};
    case RSA_KEY:
        return (struct lengths){{ceil_div(first, 2), ceil_div(first, 2), first, 1}};
    case BITS:
        return (struct lengths){{first, second, 1, 1}};
    case DIVISION:
    case EXACT_DIVISION:
        return (struct lengths){{a + b, b, b, 1}};
    case UNEVEN_DIVISION:
    case EVEN_DIVISION:
        return (struct lengths){{a + b - 30, b - 21, 1, 1}};
    case SLIDING_DIVISION:
        return (struct lengths){{a + b, b + SLIDES * LIMB_BITS, 1, 1}};
    case POWER:
        return (struct lengths){{a, second, a - 1, 1}};
    default:
        return (struct lengths){{a, b, b, 1}};
    }
}

/* The limb above each random number serves as noise. */
static void make_few_steps(struct integer *a, struct integer *b, enum shape shape, void *gmp)
{
    size_t n = limb_count(a);
    limb a_noise = a->limbs[n] >> 4, b_noise = b->limbs[n] >> 4;
    if (shape == NEIGHBOURS) {
        find(gmp, "__gmpz_sub_ui")(b, a, b_noise % 8);
    } else if (shape == TINY_SECOND) {
        find(gmp, "__gmpz_set_ui")(b, (const limb[]){1, 2, 3, F4}[b_noise % 4]);
    } else if (shape == ALL_ONES) {
        memset(a->limbs, 0xff, n * LIMB_BYTES);
        memset(b->limbs, 0xff, n * LIMB_BYTES);
        a->limbs[n - 1] >>= a_noise % HALF_LIMB_BITS;
        b->limbs[n - 1] >>= b_noise % HALF_LIMB_BITS;
    } else {
        size_t bits = shape == SMALL_RATIO ? 4 : 60;
        a->limbs[n - 1] >>= bits;
        find(gmp, "__gmpz_mul_ui")(b, a, b_noise % (1UL << bits) | 1);
        find(gmp, "__gmpz_mul_ui")(a, a, a_noise % (1UL << bits) | 2);
    }
}

/* Gives random inputs the property that their shape promises. */
static void adjust(struct integer *in, enum shape shape, struct job job, void *gmp)
{
    if (shape == POWER && job.second_size == F4_BITS) {
        in[1].limbs[0] = F4;
    } else if (shape == EXACT_DIVISION || shape == EVEN_DIVISION) {
        in[1].limbs[0] -= shape == EVEN_DIVISION;
        find(gmp, "__gmpz_tdiv_q")(&in[0], &in[0], &in[1]);
        find(gmp, "__gmpz_mul")(&in[0], &in[0], &in[1]);
    } else if (shape == REDUCTION) {
        limb *scratch = allocate((8 * job.first_size + 1024) * LIMB_BYTES, shape);
        find(gmp, "__gmpn_binvert")(in[2].limbs, in[0].limbs, job.first_size, scratch);
        find(gmp, "__gmpn_neg")(in[1].limbs, in[2].limbs, job.first_size);
        free(scratch);
    } else if (shape == FRACTIONS) {
        find(gmp, "__gmpq_canonicalize")(&in[0]);
        find(gmp, "__gmpq_canonicalize")(&in[2]);
    } else if (shape == SIGNED) {
        for (struct integer *z = in; z < in + INPUTS; z++) {
            limb noise = z->limbs[z->size];
            z->limbs[z->size - 1] >>= noise % LIMB_BITS;
            z->size *= noise >> 40 & 1 ? 1 : -1;
        }
    } else if (NEIGHBOURS <= shape && shape <= TINY_SECOND) {
        make_few_steps(&in[0], &in[1], shape, gmp);
    } else if (shape == CARRYING) {
        for (size_t i = 0; i < 3; i++)
            memset(in[i].limbs, i == 0 ? 0xff : 0, job.first_size * LIMB_BYTES);
        in[1].limbs[0] = 1;
    }
}

void make_operands(struct operands *x, struct job job, void *gmp)
{
    for (struct integer *old = x->pool; old != x->pool_end; old++)
        free(old->limbs);
    for (size_t i = 0; i < OUTPUTS; i++)
        free(x->out[i].limbs);
    free(x->pool);
    free(x->scratch);

    enum shape shape = cases[job.case_index].shape;
    struct lengths lengths = lengths_of(shape, job.first_size, job.second_size);
    size_t sets = max_size(1, ceil_div(cases[job.case_index].pool_bits, lengths.bits[0]));
    x->first_size = job.first_size;
    x->an = ceil_div(lengths.bits[0], LIMB_BITS);
    x->bn = job.second_size;
    if (shape == WRAPPED)
        x->bn = ((size_t(*)(size_t))dlsym(RTLD_DEFAULT, "__gmpn_mulmod_bnm1_next_size"))(x->an);
    x->in = x->pool = x->pool_end = allocate(sets * INPUTS * sizeof *x->pool, shape);
    for (random_state = 1; sets > 0; sets--, x->pool_end += INPUTS) {
        for (size_t i = 0; i < INPUTS; i++)
            x->pool_end[i] = random_odd(lengths.bits[i], shape);
        adjust(x->pool_end, shape, job, gmp);
    }
    size_t room = 3 * x->an + 16;
    for (size_t i = 0; i < OUTPUTS; i++)
        x->out[i] = random_odd(i < 2 ? LIMB_BITS * room : 1, shape);
    x->scratch = allocate(4 * room * LIMB_BYTES, shape);
}
