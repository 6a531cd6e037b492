/* What the benchmarks and `dotgmp tune` can time. The command builds without GMP, so nothing here
 * uses its header, and its functions are found by name. */
#ifndef DOTGMP_BENCH_CASES_H
#define DOTGMP_BENCH_CASES_H

#include "shim/gmp/integer.h"

/* Any function of pointers and integers: x86-64 passes them in the same way to this type. */
typedef limb any_function(const void *first, ...);

/* What a case's sizes mean, and so which operands it gets. They count limbs unless said. */
enum shape {
    ONE_SIZE,
    ALIGNED,          /* each operand starts a cache line */
    CARRYING,         /* the same, and a + b and c - b carry through every limb */
    WRAPPED,          /* bn is the next size that suits a product modulo B^bn - 1 */
    REDUCTION,        /* of d by a, with -1 / a in b and 1 / a in c */
    FRACTIONS,        /* a / b and c / d, in lowest terms */
    NEIGHBOURS,       /* b is a, or up to 7 less */
    SMALL_RATIO,      /* a and b are one number times two of up to 4 bits */
    WIDE_RATIO,       /* the same, times two of up to 60 bits */
    ALL_ONES,         /* a and b have the form 2^k - 1 */
    TINY_SECOND,      /* b is 1, 2, 3 or 65537 */
    RSA_KEY,          /* the bits of a * b, and c is a message */
    PRODUCT,          /* this and the rest may have a second size. an >= bn */
    SIGNED,           /* the same, with random signs, and top limbs of random lengths */
    BITS,             /* of a and of b */
    DIVISION,         /* quotient, divisor */
    UNEVEN_DIVISION,  /* the same, and neither operand fills its top limb */
    EXACT_DIVISION,   /* the same, with no remainder */
    EVEN_DIVISION,    /* the same, with no remainder, by an even number */
    SLIDING_DIVISION, /* the same, and a divisor starts at each of b's first SLIDES limbs */
    POWER,            /* the modulus a, and the bits of the exponent b. The base is c */
};

enum { INPUTS = 4, OUTPUTS = 3, SLIDES = 128 };

struct operands {
    size_t first_size, an, bn;
    struct integer *pool, *pool_end; /* sets of inputs: a, b, c and d */
    struct integer *in;              /* the set for the next call */
    struct integer out[OUTPUTS];     /* the first two have room for any mpn result */
    limb *scratch;
};

struct timed_case {
    const char *name, *symbol;
    enum shape shape;
    size_t pool_bits; /* calls go round sets of inputs, whose a's have this many bits in all */
    void (*repeat)(any_function *function, struct operands *x, long count);
};

/* Ends with a null name. */
extern const struct timed_case cases[];

/* A case with one size has it twice. */
struct job {
    size_t case_index, first_size, second_size;
};

/* Its index, or that of the end. */
size_t case_named(const char *name);

/* Replaces the operands, which start as zeros, by the job's. They are alike in every process.
 * `gmp` is a handle for dlsym. */
void make_operands(struct operands *x, struct job job, void *gmp);

#endif
