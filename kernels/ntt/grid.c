/* Products too long for the cache. For each prime, three passes over memory are ranges of tasks:
 *
 *   a strip of an operand    is cut into a buffer, transformed there, and written out
 *   a row of both            is transformed, multiplied and transformed back
 *   a strip of the product   is read into a buffer, transformed back, and returned
 */
#include "kernels/ntt/product.h"
#include "kernels/ntt/transform.h"

/* Longer arrays would leave the last cache before they were read again. */
enum { CACHED_GRID_VECTORS = 1 << 16 };

/* A worker's buffer holds a strip, or the twiddles of a row. */
INLINE size_t buffer_vectors(const struct ntt_plan *plan)
{
    return max_size(plan->length / plan->row * plan->strip, plan->row / 2);
}

size_t grid_buffers_vectors(const struct ntt_plan *plan)
{
    return plan->workers * buffer_vectors(plan);
}

INLINE vec *buffer_of(const struct product *p, size_t worker)
{
    return p->buffers + worker * buffer_vectors(&p->plan);
}

/* The passes for one prime. */
struct pass {
    const struct product *product;
    size_t prime;
    struct transform down; /* the columns of a strip */
};

enum copy { TO_STRIP, TO_GRID, TO_GRID_PAST_CACHES };

INLINE void copy_strip(enum copy copy, vec *strip, vec *grid, const struct product *p)
{
    size_t width = p->plan.strip, pitch = p->pitch;
    for (size_t rows = used_rows(&p->plan); rows > 0; rows--, grid += pitch, strip += width)
        for (size_t i = 0; i < width; i++)
            if (copy == TO_STRIP)
                strip[i] = grid[i];
            else if (copy == TO_GRID)
                grid[i] = strip[i];
            else
                v_stream(grid + i, strip[i]);
    if (copy == TO_GRID_PAST_CACHES)
        v_streams_done();
}

/* The strips of a come first, and then those of b. */
static void forward_strip(const void *context, size_t index, size_t worker)
{
    const struct pass *pass = context;
    const struct product *p = pass->product;
    const struct ntt_plan *plan = &p->plan;
    size_t width = plan->strip, column = index * width % plan->row;
    bool is_a = index * width < plan->row;
    struct number x = is_a ? p->a : p->b;
    size_t filled = filled_rows(plan, x);
    vec *strip = buffer_of(p, worker);
    for (size_t row = 0; row < filled; row++)
        cut_coefficients(strip + row * width, &p->cutter, pass->down.field, x,
                         row * plan->row + column, width);

    struct transform down = pass->down;
    down.lookahead = &(struct lookahead){
        .row = (uintptr_t)x.limbs + (column + width) * plan->bits + VECTOR_BYTES,
        .rows = filled,
        .pitch = plan->row * plan->bits,
        .width = width * plan->bits,
    };
    ntt_forward_truncated(&down, strip, plan->length / plan->row * width, filled * width,
                          used_rows(plan) * width);
    vec *grid = is_a ? residues_of_a(p, pass->prime) : residues_of_b(p, pass->prime);
    if (plan->used > CACHED_GRID_VECTORS)
        copy_strip(TO_GRID_PAST_CACHES, strip, grid + column, p);
    else
        copy_strip(TO_GRID, strip, grid + column, p);
}

static void multiply_row(const void *context, size_t row, size_t worker)
{
    const struct pass *pass = context;
    const struct product *p = pass->product;
    struct transform along = {pass->down.field, .unit = 1, .next_row = p->pitch};
    make_block_twiddles(along.twiddles, buffer_of(p, worker), pass->down.twiddles, pass->prime, row,
                        p->plan.row);
    vec *a = residues_of_a(p, pass->prime) + row * p->pitch;
    vec *b = residues_of_b(p, pass->prime) + row * p->pitch;
    ntt_multiply_blocks(&along, a, b, p->second == NEW_B, p->plan.row, 1, 1);
}

static void inverse_strip(const void *context, size_t index, size_t worker)
{
    const struct pass *pass = context;
    const struct product *p = pass->product;
    const struct ntt_plan *plan = &p->plan;
    size_t width = plan->strip, rows = used_rows(plan);
    vec *strip = buffer_of(p, worker), *grid = residues_of_a(p, pass->prime) + index * width;
    copy_strip(TO_STRIP, strip, grid, p);
    struct transform down = pass->down;
    down.lookahead = &(struct lookahead){
        .row = (uintptr_t)(grid + width),
        .rows = rows,
        .pitch = p->pitch * VECTOR_BYTES,
        .width = width * VECTOR_BYTES,
    };
    ntt_inverse_truncated(&down, strip, plan->length / plan->row * width, rows * width);
    copy_strip(TO_GRID, strip, grid, p);
}

void multiply_on_grid(const struct product *p)
{
    const struct ntt_plan *plan = &p->plan;
    size_t strips = plan->row / plan->strip;
    for (size_t prime = 0; prime < plan->primes; prime++) {
        struct pass pass = {p, prime, {&ntt_primes()[prime].field, .unit = plan->strip}};
        find_twiddles(pass.down.twiddles, prime, max_size(plan->row, plan->length / plan->row) / 2);
        run_tasks(plan, forward_strip, &pass, p->second == NEW_B ? 2 * strips : strips);
        run_tasks(plan, multiply_row, &pass, used_rows(plan));
        run_tasks(plan, inverse_strip, &pass, strips);
    }
}
