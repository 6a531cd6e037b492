#include "kernels/ntt/plan.h"

#include "kernels/ntt/ntt.h"
#include "kernels/ntt/twiddles.h"
#include "kernels/tasks.h"

enum {
    LEAST_PRIMES = 3,
    LEAST_SHARED_LIMBS = 64000, /* a shorter product is over soon after another worker could wake */
    LEAST_PIECES_EACH = 4,
};

/* In vectors. */
enum {
    LEAST_ROW = 4,
    LEAST_LENGTH = 8,
    GRAINS = 32,                         /* so truncation wastes under a sixteenth */
    IN_PLACE_LENGTH = 2 * KEPT_TWIDDLES, /* both operands stay in the second-level cache */
    SHORT_ROW = 1024,                    /* as do two rows, and the next two */
    LONG_ROW = 4096,
    MANY_ROWS = 128,
    SMALL_STRIP = 512, /* stays in the first-level cache */
    LARGE_STRIP = 4096,
    NARROWEST_STRIP = 8,
};

/* The narrowest and the widest coefficients that join.c can put together. */
static unsigned least_bits(size_t primes)
{
    return primes == LEAST_PRIMES ? 48 : 72;
}

static unsigned most_bits(size_t primes)
{
    return primes == LEAST_PRIMES ? 68 : 92;
}

/* A coefficient of the product is a sum of `terms` products below 2^(2 bits). Each prime is above
 * 2^48 (1 - 2^-12), so their product is above 2^(48 primes) (1 - 2^-10). */
unsigned ntt_exact_bits(size_t primes, size_t bn)
{
    for (unsigned bits = most_bits(primes);; bits -= 2) {
        size_t room = (size_t)1 << (primes * PRIME_BITS - (size_t)2 * bits);
        size_t terms = room - ceil_div(room, 1024);
        if (bn * LIMB_BITS <= terms * bits)
            return bits;
    }
}

static size_t power_of_two_from(size_t n)
{
    return (size_t)1 << bit_length(max_size(n, LEAST_LENGTH) - 1);
}

/* Memory is faster in wide strips, and rows grow to allow them. But each worker should get several
 * rows and strips, and then the workers' buffers take less room than one prime's residues. */
static void lay_out_strips(struct ntt_plan *plan)
{
    size_t tasks = power_of_two_from(4 * task_runner.workers);
    if (plan->length <= SHORT_ROW * max_size(MANY_ROWS, tasks))
        plan->row =
            min_size(plan->row, plan->length < SHORT_ROW * tasks / 2 ? SHORT_ROW / 4 : SHORT_ROW);
    else
        plan->row = max_size(LONG_ROW, plan->length / IN_PLACE_LENGTH);
    size_t rows = plan->length / plan->row;
    size_t strip = (rows * 2 * NARROWEST_STRIP <= SMALL_STRIP ? SMALL_STRIP : LARGE_STRIP) / rows;
    plan->strip = max_size(min_size(strip, plan->row / tasks), NARROWEST_STRIP);
    plan->workers = min_size(task_runner.workers, min_size(rows, plan->row / plan->strip / 2));
}

static struct ntt_plan lay_out(size_t primes, unsigned bits, size_t vectors, size_t piece)
{
    struct ntt_plan plan = {
        primes,       bits,          .length = power_of_two_from(vectors), .piece_workers = 1,
        .workers = 1, .piece = piece};
    size_t grain = max_size(LEAST_ROW, plan.length / GRAINS);
    plan.used = (max_size(vectors, LEAST_LENGTH) + grain - 1) & -grain;
    /* A power of four, since levels go in pairs. */
    plan.row = (size_t)1 << ((bit_length(grain) - 1) & ~1U);
    plan.strip = plan.row;
    if (plan.length > IN_PLACE_LENGTH)
        lay_out_strips(&plan);
    else if (plan.used * bits / LIMB_BYTES >= LEAST_SHARED_LIMBS)
        plan.workers = min_size(task_runner.workers, primes);
    return plan;
}

/* In butterflies. Leaves, conversions, Garner's step and copying count as so many more levels. */
static size_t cost(const struct ntt_plan *plan, size_t pieces)
{
    size_t levels = bit_length(plan->length) - 1;
    size_t truncation = plan->used < plan->length ? plan->length : 0;
    size_t transform = plan->used * levels + truncation;
    size_t rest = plan->used * (has_strips(plan) ? 40 : 23) + 300;
    if (plan->piece_workers > 1)
        pieces = ceil_div(pieces, plan->piece_workers);
    size_t each_prime = transform + pieces * (2 * transform + rest);
    if (plan->workers == 1)
        return plan->primes * each_prime;
    if (has_strips(plan))
        return plan->primes * each_prime / plan->workers;
    return ceil_div(plan->primes, plan->workers) * each_prime;
}

static size_t coefficients(size_t limbs, unsigned bits)
{
    return ceil_div(limbs * LIMB_BITS, bits);
}

struct ntt_plan ntt_plan_pieces(size_t primes, unsigned bits, size_t piece, size_t bn)
{
    size_t product = coefficients(piece, bits) + coefficients(bn, bits) - 1;
    return lay_out(primes, bits, ceil_div(product, LANES), piece);
}

/* Workers that take whole pieces pass no residues between them. */
static void share_pieces(struct ntt_plan *plan, size_t an, size_t bn)
{
    if (task_runner.workers == 1 || an < LEAST_SHARED_LIMBS || plan->piece < bn || has_strips(plan))
        return;
    size_t workers = min_size(task_runner.workers, ceil_div(an, plan->piece) / LEAST_PIECES_EACH);
    if (workers > 1) {
        plan->piece_workers = workers;
        plan->workers = 1;
    }
}

struct ntt_plan ntt_plan_product(size_t an, size_t bn)
{
    struct ntt_plan best = {0};
    size_t least_cost = SIZE_MAX;
    for (size_t primes = LEAST_PRIMES; primes <= MAX_PRIMES; primes++) {
        unsigned bits = ntt_exact_bits(primes, bn);
        /* Try each length in turn, with a cut into the fewest equal pieces that fit. */
        size_t length = power_of_two_from(ceil_div(2 * coefficients(bn, bits), LANES));
        for (size_t pieces = 0; pieces != 1; length *= 2) {
            size_t covered = length * bits / LIMB_BYTES;
            pieces = ceil_div(an, min_size(covered, NTT_MAX_SPREAD * bn) - bn);
            struct ntt_plan plan = ntt_plan_pieces(primes, bits, ceil_div(an, pieces), bn);
            share_pieces(&plan, an, bn);
            /* Outside the cache, three primes are no faster, and take 40% more memory. */
            bool is_fit =
                primes == MAX_PRIMES ? plan.length <= (size_t)1 << ROOT_LOG : !has_strips(&plan);
            if (is_fit && cost(&plan, pieces) < least_cost) {
                best = plan;
                least_cost = cost(&plan, pieces);
            }
            if (covered >= NTT_MAX_SPREAD * bn)
                break;
        }
    }
    return best;
}

bool ntt_plan_wrapped(struct ntt_plan *plan, size_t rn, size_t bn)
{
    size_t bytes = rn * LIMB_BYTES;
    size_t length = power_of_two_from(ceil_div(bytes, ntt_exact_bits(MAX_PRIMES, bn)));
    unsigned bits = (unsigned)(bytes / length);
    size_t primes = bits <= ntt_exact_bits(LEAST_PRIMES, bn) ? LEAST_PRIMES : MAX_PRIMES;
    *plan = lay_out(primes, bits, length, rn);
    return bytes % (2 * length) == 0 && bits >= least_bits(primes);
}

size_t ntt_wrapping_size(size_t n)
{
    size_t bytes = n * LIMB_BYTES;
    size_t length = power_of_two_from(ceil_div(bytes, ntt_exact_bits(MAX_PRIMES, 2 * n)));
    size_t bits = max_size(2 * ceil_div(bytes, 2 * length), least_bits(LEAST_PRIMES));
    if (bits > ntt_exact_bits(LEAST_PRIMES, 2 * n))
        bits = max_size(bits, least_bits(MAX_PRIMES));
    return length * bits / LIMB_BYTES;
}
