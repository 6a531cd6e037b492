#include "kernels/ntt/ntt.h"

#include "kernels/linear/add.h"
#include "kernels/ntt/product.h"
#include "kernels/scalar.h"

#include <string.h>

/* With coefficients of 58 bits or more, an array takes under 10 bytes for each limb of product,
 * padding included. A product in one piece has 5 arrays, the workers' buffers being one. In several
 * pieces it has 7 and a copy of b, but a piece is at most three quarters of the whole, and at most
 * NTT_MAX_SPREAD * bn. Four primes need less. Short transforms round up to a power of two.
 *
 * A worker that takes whole pieces has 3 or 4 arrays, and four pieces at least. The pieces' tops
 * are together no longer than a. */
size_t ntt_scratch_bytes(size_t an, size_t bn)
{
    size_t workers = task_runner.workers, tops = workers > 1 ? an * LIMB_BYTES : 0;
    size_t bytes = 57 * min_size(an + bn, (2 * workers - 1) * NTT_MAX_SPREAD * bn * 5 / 4);
    return bytes + min_size(bytes, (size_t)4 << 20) + tops + 8192;
}

INLINE void pose(struct product *p, limb *r, size_t rn, struct number a, struct number b)
{
    p->r = r;
    p->rn = rn;
    p->a = a;
    p->b = b;
    p->second = a.limbs == b.limbs && a.n == b.n ? SAME_AS_A : NEW_B;
}

void ntt_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn, void *scratch)
{
    ntt_mul_by_plan(r, a, an, b, bn, ntt_plan_product(an, bn), scratch);
}

/* The product of each piece of a overlaps the next by bn limbs, its "top". */
struct pieces {
    struct product first;
    size_t an, count;
    vec *rooms; /* for each worker: residues, and then a piece's product */
    size_t room_vectors;
    limb *tops; /* of each piece but the last, and then a limb for what adding it carries out */
};

INLINE limb *top_of(const struct pieces *all, size_t index)
{
    return all->tops + index * (all->first.b.n + 1);
}

static void multiply_piece(const void *context, size_t index, size_t worker)
{
    const struct pieces *all = context;
    struct product p = all->first;
    size_t done = index * p.plan.piece, piece = min_size(p.plan.piece, all->an - done);
    bool is_last = index + 1 == all->count;
    p.a_residues = all->rooms + worker * all->room_vectors;
    limb *r = p.r + done, *whole = is_last ? r : (limb *)residues_of_a(&p, p.plan.primes);
    pose(&p, whole, piece + p.b.n, (struct number){p.a.limbs + done, piece}, p.b);
    p.second = SAME_B_AS_BEFORE;
    finish_product(&p);
    if (!is_last) {
        memcpy(r, whole, piece * sizeof(limb));
        memcpy(top_of(all, index), whole + piece, p.b.n * sizeof(limb));
    }
}

static void add_top(const void *context, size_t index, UNUSED size_t worker)
{
    const struct pieces *all = context;
    limb *r = all->first.r + (index + 1) * all->first.plan.piece, *top = top_of(all, index);
    top[all->first.b.n] = dot_add_skipping(r, r, top, all->first.b.n);
}

/* For piece >= bn, so that no two tops meet. Returns the end of the scratch that it took. */
static NOINLINE void *multiply_pieces_together(const struct product *p, size_t an, vec *scratch)
{
    size_t piece = p->plan.piece, bn = p->b.n, workers = p->plan.piece_workers;
    struct pieces all = {*p, an, ceil_div(an, piece), scratch,
                         .room_vectors =
                             p->plan.primes * p->a_stride + ceil_div(piece + bn, LANES)};
    all.tops = (limb *)(scratch + workers * all.room_vectors);
    task_runner.run(&(struct tasks){transform_b, p, p->plan.primes, workers});
    task_runner.run(&(struct tasks){multiply_piece, &all, all.count, workers});
    task_runner.run(&(struct tasks){add_top, &all, all.count - 1, workers});
    for (size_t i = 1; i < all.count; i++)
        increase(p->r + i * piece + bn, an - i * piece, top_of(&all, i - 1)[bn]);
    return top_of(&all, all.count - 1);
}

static void *multiply_pieces_in_turn(struct product *p, size_t an, limb *top)
{
    limb *r = p->r;
    const limb *a = p->a.limbs;
    size_t bn = p->b.n;
    finish_product(p);
    for (size_t done = p->plan.piece; done < an; done += p->plan.piece) {
        size_t piece = min_size(p->plan.piece, an - done);
        memcpy(top, r + done, bn * sizeof(limb));
        pose(p, r + done, piece + bn, (struct number){a + done, piece}, p->b);
        p->second = SAME_B_AS_BEFORE;
        finish_product(p);
        increase(r + done + bn, piece, dot_add_skipping(r + done, r + done, top, bn));
    }
    return top + bn;
}

void ntt_mul_by_plan(limb *r, const limb *a, size_t an, const limb *b, size_t bn,
                     struct ntt_plan plan, void *scratch)
{
    struct product p;
    p.plan = plan;
    pose(&p, r, plan.piece + bn, (struct number){a, plan.piece}, (struct number){b, bn});
    if (plan.piece < an)
        p.second = NEW_B;
    vec *rest = start_product(&p, plan.piece < an, scratch);
    UNUSED char *end = plan.piece_workers > 1 ? multiply_pieces_together(&p, an, rest)
                                              : multiply_pieces_in_turn(&p, an, (limb *)rest);
    CHECK(end <= (char *)scratch + ntt_scratch_bytes(an, bn));
}

bool ntt_mul_wrapped(limb *r, size_t rn, const limb *a, size_t an, const limb *b, size_t bn,
                     void *scratch)
{
    struct product p;
    if (!ntt_plan_wrapped(&p.plan, rn, bn))
        return false;
    pose(&p, r, rn + NTT_SPILL_LIMBS, (struct number){a, an}, (struct number){b, bn});
    UNUSED vec *end = start_product(&p, false, scratch);
    CHECK((char *)end <= (char *)scratch + ntt_scratch_bytes(rn, rn));
    finish_product(&p);
    return true;
}
