#include "kernels/ntt/product.h"

#include "kernels/ntt/transform.h"
#include "kernels/scalar.h"

/* The extra vectors keep the rows of a strip, and the arrays, from sharing cache sets. */
vec *start_product(struct product *p, bool has_more_pieces, vec *scratch)
{
    const struct ntt_plan *plan = &p->plan;
    CHECK(plan->bits <= ntt_exact_bits(plan->primes, p->b.n));
    make_cutter(&p->cutter, plan);
    make_joiner(&p->joiner, plan);
    p->pitch = plan->row;
    p->a_stride = plan->length + 9;
    p->buffers = scratch;
    if (has_strips(plan)) {
        p->pitch = plan->row + 16;
        p->a_stride = used_rows(plan) * p->pitch + 9;
        scratch += grid_buffers_vectors(plan);
    }
    p->carries = (lane *)scratch;
    p->a_residues = scratch + ceil_div(used_rows(plan), LANES);
    p->b_residues = p->a_residues + plan->primes * p->a_stride;
    p->b_stride = has_more_pieces || (plan->workers > 1 && !has_strips(plan)) ? p->a_stride : 0;
    vec *end = p->b_residues + (plan->primes - 1) * p->b_stride;
    if (p->b_stride > 0 || p->rn / LANES <= p->a_stride)
        return end + p->a_stride;
    /* Until the joining, the result has room for b. */
    p->b_residues = (vec *)(p->r + -(uintptr_t)p->r % VECTOR_BYTES / LIMB_BYTES);
    return end;
}

static void forward_columns(const struct product *p, const struct transform *down, vec *residues,
                            struct number x)
{
    size_t filled = filled_rows(&p->plan, x) * p->plan.row;
    cut_coefficients(residues, &p->cutter, down->field, x, 0, filled);
    ntt_forward_truncated(down, residues, p->plan.length, filled, p->plan.used);
}

INLINE struct transform transform_of(const struct product *p, size_t prime, size_t unit)
{
    struct transform t = {&p->joiner.primes[prime].field, .unit = unit};
    find_twiddles(t.twiddles, prime, p->plan.length / 2);
    return t;
}

void transform_b(const void *product, size_t prime, UNUSED size_t worker)
{
    const struct product *p = product;
    struct transform t = transform_of(p, prime, p->plan.row);
    forward_columns(p, &t, residues_of_b(p, prime), p->b);
    t.unit = 1;
    ntt_forward(&t, residues_of_b(p, prime), p->plan.row, 0, used_rows(&p->plan));
}

/* A product that fits the cache is one task for each prime. */
static void multiply_in_place(const void *context, size_t prime, UNUSED size_t worker)
{
    const struct product *p = context;
    const struct ntt_plan *plan = &p->plan;
    struct transform down = transform_of(p, prime, plan->row), along = down;
    along.unit = 1;
    vec *a = residues_of_a(p, prime), *b = residues_of_b(p, prime);
    if (p->second == NEW_B)
        forward_columns(p, &down, b, p->b);
    forward_columns(p, &down, a, p->a);
    ntt_multiply_blocks(&along, a, b, p->second == NEW_B, plan->row, 0, used_rows(plan));
    ntt_inverse_truncated(&down, a, plan->length, plan->used);
}

INLINE size_t limbs_in_row(const struct ntt_plan *plan)
{
    return plan->row * plan->bits / LIMB_BYTES;
}

/* The last row also writes the limbs that its coefficients spill into. */
static void join_row(const void *context, size_t row, UNUSED size_t worker)
{
    const struct product *p = context;
    const struct ntt_plan *plan = &p->plan;
    size_t start = row * limbs_in_row(plan), limbs = p->rn - start;
    if (row + 1 < used_rows(plan))
        limbs = min_size(limbs, limbs_in_row(plan));
    struct residues x = {p->a_residues + row * p->pitch, p->a_stride, plan->row};
    const vec *previous = row > 0 ? x.first - p->pitch + plan->row - 1 : NULL;
    p->carries[row] = join_coefficients(p->r + start, limbs, &p->joiner, x, previous);
}

/* Only one carry for each row is left for afterwards. */
static void join_by_rows(const struct product *p)
{
    size_t step = limbs_in_row(&p->plan);
    size_t rows = min_size(used_rows(&p->plan), ceil_div(p->rn, step));
    run_tasks(&p->plan, join_row, p, rows);
    for (size_t row = 1; row < rows; row++)
        increase(p->r + row * step, p->rn - row * step, p->carries[row - 1]);
}

void finish_product(const struct product *p)
{
    const struct ntt_plan *plan = &p->plan;
    if (has_strips(plan))
        multiply_on_grid(p);
    else
        run_tasks(plan, multiply_in_place, p, plan->primes);
    if (has_strips(plan) || plan->workers > 1)
        join_by_rows(p);
    else
        join_coefficients(p->r, p->rn, &p->joiner,
                          (struct residues){p->a_residues, p->a_stride, plan->used}, NULL);
}
