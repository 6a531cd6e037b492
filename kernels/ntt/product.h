/* One product under way. For each prime: cut the operands into coefficients, transform, multiply,
 * and transform back. Then join the residues into limbs. */
#ifndef DOTGMP_KERNELS_NTT_PRODUCT_H
#define DOTGMP_KERNELS_NTT_PRODUCT_H

#include "kernels/ntt/cut.h"
#include "kernels/ntt/join.h"
#include "kernels/tasks.h"

enum second_operand { NEW_B, SAME_B_AS_BEFORE, SAME_AS_A };

struct product {
    struct cutter cutter;
    struct joiner joiner;
    struct ntt_plan plan;
    vec *a_residues, *b_residues; /* for the first prime */
    size_t a_stride;
    size_t b_stride; /* 0 if the primes take turns with one array */
    size_t pitch;    /* from row to row */
    vec *buffers;    /* the workers' own */
    lane *carries;   /* out of each row */
    /* These change from piece to piece. */
    limb *r;
    size_t rn;
    struct number a, b;
    enum second_operand second;
};

INLINE vec *residues_of_a(const struct product *p, size_t prime)
{
    return p->a_residues + prime * p->a_stride;
}

INLINE vec *residues_of_b(const struct product *p, size_t prime)
{
    return p->second == SAME_AS_A ? residues_of_a(p, prime) : p->b_residues + prime * p->b_stride;
}

/* The rows that hold coefficients of x. */
INLINE size_t filled_rows(const struct ntt_plan *plan, struct number x)
{
    return ceil_div(x.n * LIMB_BYTES, plan->row * plan->bits);
}

INLINE size_t used_rows(const struct ntt_plan *plan)
{
    return plan->used / plan->row;
}

INLINE void run_tasks(const struct ntt_plan *plan, void (*perform)(const void *, size_t, size_t),
                      const void *context, size_t count)
{
    task_runner.run(&(struct tasks){perform, context, count, plan->workers});
}

/* Given the plan and the first piece, shares out the scratch. Returns the end of what it took. */
vec *start_product(struct product *p, bool has_more_pieces, vec *scratch);

/* Multiplies the piece that is posed. */
void finish_product(const struct product *p);

/* A task that lets even the first piece find SAME_B_AS_BEFORE, for a plan without strips. */
void transform_b(const void *product, size_t prime, size_t worker);

/* For a plan that has strips: the room for `buffers`, and all but the joining. */
size_t grid_buffers_vectors(const struct ntt_plan *plan);
void multiply_on_grid(const struct product *p);

#endif
