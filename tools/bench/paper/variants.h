/* The paper's routines as it describes them, and the scalar loops to compare them with. None is in
 * the shared object. All need the CPU features that the kernels need. */
#ifndef DOTGMP_PAPER_VARIANTS_H
#define DOTGMP_PAPER_VARIANTS_H

#include "kernels/limb.h"

/* r = a + b or a - b, for n >= 1 limbs. Returns the carry or the borrow. */
typedef limb sum_function(limb *r, const limb *a, const limb *b, size_t n);

/* The four phases, on vectors of 2, 4 and 8 limbs. */
sum_function paper_add_2, paper_add_4, paper_add_8, paper_sub_2, paper_sub_4, paper_sub_8;

/* The paper's scalar baseline: a loop of add-with-carry intrinsics. */
sum_function intrinsic_add, intrinsic_sub;

/* Carries found by comparison, as in a library built without assembly. */
sum_function plain_add, plain_sub;

/* 8 limbs from 4 by 4. */
void paper_mul_4x4(limb *r, const limb *a, const limb *b);

/* 10 digits from 5 by 5, each digit of 52 bits in a limb of its own. */
void paper_mul_5x5(limb *r, const limb *a, const limb *b);

#endif
