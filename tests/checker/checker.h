/* The kernel checker. A kernel is one row: a function that checks one call against the oracle, and
 * the sizes to call it at. Every size is crossed with the operand patterns and the placements. */
#ifndef DOTGMP_TESTS_CHECKER_H
#define DOTGMP_TESTS_CHECKER_H

#include "kernels/limb.h"
#include "tests/checker/oracle.h"

enum pattern {
    RANDOM,
    ALL_ONES,
    SPARSE,  /* a few bits set */
    RUNS,    /* long runs of ones and of zeros */
    CASCADE, /* all ones, then 1, by turns: a sum carries from end to end */
    BORROW,  /* a top bit, then 1, by turns: a difference borrows from end to end */
    PATTERN_COUNT
};

struct trial {
    size_t an, bn;
    enum pattern pattern;
};

/* Every `step`th size from `from` to `to`. */
struct range {
    size_t from, to, step;
};

/* Each an with each bn, or with itself if bn is left out. A list ends with an empty entry. */
struct sizes {
    struct range an, bn;
};

enum row_flags {
    ANY_ORDER = 1,     /* bn may be more than an */
    ONES_ONLY = 2,     /* only all-ones operands */
    HARDWARE_ONLY = 4, /* too long for the portable back end */
    EVERY_PLACEMENT = 8,
};

struct row {
    const char *name;
    void (*check)(struct trial trial);
    const struct sizes *sizes;
    unsigned flags;
};

#define SIZES(...) ((const struct sizes[]){__VA_ARGS__, {{0}, {0}}})
#define ONLY(n)                                                                                    \
    {                                                                                              \
        n, n, 1                                                                                    \
    }
#define AROUND(n)                                                                                  \
    {                                                                                              \
        (n) - 1, (n) + 1, 1                                                                        \
    }
#define UP_TO(n)                                                                                   \
    {                                                                                              \
        1, n, 1                                                                                    \
    }

/* Each list ends with an empty row. */
extern const struct row linear_rows[], product_rows[], division_rows[], power_rows[], paper_rows[];
extern const struct row gcd_rows[];
extern const struct row word_rows[];
extern const struct row redc_rows[];

/* Memory that lasts until the trial ends. It touches an unmapped page or lies between canaries. */
limb *operand(struct trial trial, size_t n);
limb *copy_of(const limb *x, size_t n);
limb *room_for(size_t n);
void *scratch_of(size_t bytes);
void begin_trial(unsigned placement);
void end_trial(void);

extern limb random_state;
limb random_limb(void);

/* Names the failing trial, and exits. */
void expect(bool condition, const char *what);
void expect_equal(const limb *got, const limb *wanted, size_t n);

/* Sets every threshold to its least, its default, its most or a random legal value, until the trial
 * ends. */
enum threshold_choice { LEAST, DEFAULT, MOST, DRAWN };
void use_thresholds(enum threshold_choice choice);

#endif
