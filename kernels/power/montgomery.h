/* Montgomery arithmetic modulo an odd m of n limbs: x stands for x / R, so a product needs a
 * division by R, a power of two, and none by m. There are two forms:
 *
 *   short moduli   limbs, R = 2^(64 n), elements below R                  montgomery_limbs.c
 *   the others     52-bit digits, R = 2^(416 blocks) >= 4m, below 2m      montgomery_digits.c
 */
#ifndef DOTGMP_KERNELS_POWER_MONTGOMERY_H
#define DOTGMP_KERNELS_POWER_MONTGOMERY_H

#include "kernels/vector.h"
#include "kernels/wipe.h"

/* SECRET arithmetic has no branch or address that depends on a value. */
enum secrecy { PUBLIC_VALUES, SECRET_VALUES };

struct montgomery {
    /* The result may be an operand. */
    void (*multiply)(vec *r, const vec *a, const vec *b, const struct montgomery *ring);
    void (*square)(vec *r, const vec *a, const struct montgomery *ring);
    size_t n, blocks; /* an element is `blocks` vectors */
    vec *m;
    vec *inverse; /* -1 / m, modulo R for digits and modulo 2^128 for limbs */
    vec *work;
    struct stack_mark *mark;
};

enum {
    MONTGOMERY_SHORT_LIMBS = LANES,
    MONTGOMERY_WORK_ELEMENTS = 4,
};

/* Each fills in the operations and the inverse, given the rest. */
void montgomery_in_limbs(struct montgomery *ring);
void montgomery_in_digits(struct montgomery *ring, enum secrecy secrecy);

#endif
