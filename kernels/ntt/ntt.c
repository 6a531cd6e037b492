/* For each prime: cut the operands into coefficients, transform, multiply, and transform back.
 * Then join the residues into limbs. */
#include "kernels/ntt/ntt.h"

#include "kernels/linear/add.h"
#include "kernels/ntt/coefficients.h"
#include "kernels/ntt/transform.h"
#include "kernels/scalar.h"

#include <string.h>

/* One product under way, and how its scratch is shared out. */
struct product {
    struct cutter cutter;
    struct ntt_plan plan;
    struct twiddles twiddles[2];
    vec *strip; /* null when a strip is a whole row, and columns are done in place */
    vec *a, *b; /* the residues for each prime */
    size_t a_stride;
    size_t b_stride; /* 0 unless b's transforms are kept for the next piece of a */
    void *end;
};

/* Per limb of product: up to 8 arrays of 8 bytes a coefficient, twiddles, and a copy of b. Short
 * transforms round their arrays up to a power of two, and long ones add a strip. */
size_t ntt_scratch_bytes(size_t an, size_t bn)
{
    size_t limbs = min_size(an + bn, NTT_MAX_SPREAD * bn);
    return 60 * limbs + min_size(60 * limbs, (size_t)4 << 20) + limbs / 4 + 8192;
}

static void start_product(struct product *p, const struct ntt_plan *plan, bool keep_b, vec *scratch)
{
    p->plan = *plan;
    make_cutter(&p->cutter, plan->bits);
    size_t table_vectors = ceil_div(plan->used / 2, LANES);
    for (enum direction d = FORWARD; d <= INVERSE; d++, scratch += 2 * table_vectors)
        p->twiddles[d] = (struct twiddles){(lane *)scratch, (lane *)(scratch + table_vectors)};
    bool in_place = plan->strip == plan->row;
    p->strip = in_place ? NULL : scratch;
    p->a = in_place ? scratch : scratch + plan->length / plan->row * plan->strip;
    /* The odd extra keeps the arrays from sharing cache sets. */
    p->a_stride = (in_place ? plan->length : plan->used) + 9;
    p->b_stride = keep_b ? p->a_stride : 0;
    p->b = p->a + plan->primes * p->a_stride;
    p->end = p->b + (keep_b ? plan->primes : 1) * p->a_stride;
}

/* A strip jumps from row to row, which the CPU's own prefetcher does not follow. */
enum { ROWS_AHEAD = 4 };

INLINE void prefetch(const void *base, size_t offset, size_t bytes)
{
    for (size_t i = 0; i < bytes; i += VECTOR_BYTES)
        __builtin_prefetch((const char *)base + offset + i);
}

static void copy_rows(vec *to, size_t to_stride, const vec *from, size_t from_stride, size_t rows,
                      size_t width)
{
    for (size_t row = 0; row < rows; row++, to += to_stride, from += from_stride)
        for (size_t i = 0; i < width; i++) {
            __builtin_prefetch(from + ROWS_AHEAD * from_stride + i);
            __builtin_prefetch(to + ROWS_AHEAD * to_stride + i, 1);
            to[i] = from[i];
        }
}

/* Cuts x into coefficients, and does the levels that run down the columns. */
static void forward_columns(const struct product *p, const struct transform *t, vec *out,
                            const limb *x, size_t n)
{
    const struct ntt_plan *plan = &p->plan;
    struct factor weight = make_factor((limb)1 << plan->bits / 2, t->field->p);
    size_t grains = ceil_div(n * LIMB_BYTES, plan->grain * plan->bits);
    size_t filled = grains * plan->grain / plan->row; /* rows */
    if (p->strip == NULL) {
        cut_coefficients(out, &p->cutter, t->field, weight, x, n, 0, filled * plan->row);
        ntt_forward_truncated(t, out, plan->length, 0, filled * plan->row, plan->used);
        return;
    }
    size_t width = plan->strip, rows = plan->length / plan->row, used = plan->used / plan->row;
    for (size_t column = 0; column < plan->row; column += width) {
        for (size_t row = 0, first = column; row < filled; row++, first += plan->row) {
            prefetch(x, (first + ROWS_AHEAD * plan->row) * plan->bits, (width + 1) * plan->bits);
            cut_coefficients(p->strip + row * width, &p->cutter, t->field, weight, x, n, first,
                             width);
        }
        ntt_forward_truncated(t, p->strip, rows * width, 0, filled * width, used * width);
        copy_rows(out + column, plan->row, p->strip, width, used, width);
    }
}

static void inverse_columns(const struct product *p, const struct transform *t, vec *x)
{
    const struct ntt_plan *plan = &p->plan;
    if (p->strip == NULL) {
        ntt_inverse_truncated(t, x, plan->length, plan->used);
        return;
    }
    size_t width = plan->strip, rows = plan->length / plan->row, used = plan->used / plan->row;
    for (size_t column = 0; column < plan->row; column += width) {
        copy_rows(p->strip, width, x + column, plan->row, used, width);
        ntt_inverse_truncated(t, p->strip, rows * width, used * width);
        copy_rows(x + column, plan->row, p->strip, width, used, width);
    }
}

/* Short rows are taken several at a time. */
enum { ROW_BATCH_VECTORS = 256 };

static void multiply_rows(const struct ntt_plan *plan, const struct transform *t, vec *a, vec *b,
                          bool b_is_new)
{
    size_t row = plan->row, batch = max_size(row, ROW_BATCH_VECTORS);
    for (size_t at = 0; at < plan->used; at += batch) {
        size_t count = min_size(batch, plan->used - at), j = at / row, rows = count / row;
        if (b_is_new)
            ntt_forward(t, b + at, row, j, rows);
        ntt_forward(t, a + at, row, j, rows);
        ntt_multiply_leaves(t, a + at, b + at, at, count);
        ntt_inverse(t, a + at, row, j, rows);
    }
}

enum second_operand { NEW_B, SAME_B_AS_BEFORE, SAME_AS_A };

static void convolve(const struct product *p, limb *r, size_t rn, const limb *a, size_t an,
                     const limb *b, size_t bn, enum second_operand second)
{
    const struct ntt_plan *plan = &p->plan;
    CHECK(plan->bits <= ntt_exact_bits(plan->primes, bn));
    for (size_t i = 0; i < plan->primes; i++) {
        const struct prime *prime = &ntt_primes()[i];
        make_twiddles(p->twiddles[FORWARD], plan->used / 2, prime, FORWARD);
        make_twiddles(p->twiddles[INVERSE], plan->used / 2, prime, INVERSE);
        struct transform down = {&prime->field, {p->twiddles[0], p->twiddles[1]}, plan->strip};
        struct transform along = {&prime->field, {p->twiddles[0], p->twiddles[1]}, 1};

        vec *a_residues = p->a + i * p->a_stride;
        vec *b_residues = second == SAME_AS_A ? a_residues : p->b + i * p->b_stride;
        if (second == NEW_B)
            forward_columns(p, &down, b_residues, b, bn);
        forward_columns(p, &down, a_residues, a, an);
        multiply_rows(plan, &along, a_residues, b_residues, second == NEW_B);
        inverse_columns(p, &down, a_residues);
    }
    join_coefficients(r, rn, plan, &p->cutter, p->a, p->a_stride);
}

void ntt_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn, void *scratch)
{
    ntt_mul_by_plan(r, a, an, b, bn, ntt_plan_product(an, bn), scratch);
}

void ntt_mul_by_plan(limb *r, const limb *a, size_t an, const limb *b, size_t bn,
                     struct ntt_plan plan, void *scratch)
{
    struct product p;
    start_product(&p, &plan, plan.piece < an, scratch);
    limb *overlap = p.end;
    CHECK((char *)(overlap + bn) <= (char *)scratch + ntt_scratch_bytes(an, bn));

    bool squaring = a == b && an == bn && plan.piece == an;
    convolve(&p, r, plan.piece + bn, a, plan.piece, b, bn, squaring ? SAME_AS_A : NEW_B);
    for (size_t done = plan.piece; done < an; done += plan.piece) {
        size_t piece = min_size(plan.piece, an - done);
        memcpy(overlap, r + done, bn * sizeof(limb));
        convolve(&p, r + done, piece + bn, a + done, piece, b, bn, SAME_B_AS_BEFORE);
        increase(r + done + bn, piece, dot_add_skipping(r + done, r + done, overlap, bn));
    }
}

bool ntt_mul_wrapped(limb *r, size_t rn, const limb *a, size_t an, const limb *b, size_t bn,
                     void *scratch)
{
    struct ntt_plan plan;
    if (!ntt_plan_wrapped(&plan, rn, bn))
        return false;
    struct product p;
    start_product(&p, &plan, false, scratch);
    CHECK((char *)p.end <= (char *)scratch + ntt_scratch_bytes(rn, rn));
    convolve(&p, r, rn + NTT_SPILL_LIMBS, a, an, b, bn, a == b && an == bn ? SAME_AS_A : NEW_B);
    return true;
}
