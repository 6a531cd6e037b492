#include "kernels/power/key_power.h"

#include "kernels/digits.h"
#include "kernels/power/scalar_radix.h"
#include "kernels/power/windows.h"

/* Memory holds the modulus, its inverse, the work space, three elements, and then the tables. */
enum { FIXED_ELEMENTS = MONTGOMERY_WORK_ELEMENTS + 5 };

/* The squarings that lead to R^2. Each one more would halve the steps of power_of_two(). */
enum { RADIX_SQUARINGS = 3 };

struct workspace {
    struct montgomery ring;
    size_t ways; /* the numbers in an element */
    vec *x, *spare, *radix_squared, *table;
};

static size_t element_blocks(size_t n, size_t ways)
{
    size_t least = ceil_div(ways * (n * LIMB_BITS + 2), BLOCK_BITS);
    if (ways == 1 || least > LONG_PAIR_BLOCKS)
        return least;
    return least <= SHORT_PAIR_BLOCKS ? SHORT_PAIR_BLOCKS : LONG_PAIR_BLOCKS;
}

size_t key_power_bytes(size_t n, size_t exponent_bits)
{
    size_t entries = max_size(fixed_entries(exponent_bits), sliding_entries(exponent_bits));
    size_t blocks = max_size(element_blocks(n, 2), MOST_FACTORS * element_blocks(n, 1));
    return (FIXED_ELEMENTS + entries) * blocks * VECTOR_BYTES;
}

/* Puts x, of xn limbs, in one way of an element. */
static void load_number(vec *element, size_t way, const limb *x, size_t xn,
                        const struct workspace *w)
{
    mark_stack(w->ring.mark);
    vec *digits = w->ways == 1 ? element : w->ring.work;
    for (size_t k = 0; k < ceil_div(w->ring.blocks, w->ways); k++)
        digits[k] = k < blocks_in(xn) ? load_block(x, xn, k) : v_zero();
    for (size_t i = 0; w->ways == 2 && 2 * i < LANES * w->ring.blocks; i++)
        ((lane *)element)[2 * i + way] = ((lane *)digits)[i];
}

static void load_one(vec *element, const struct workspace *w)
{
    static const limb ONE = 1;
    for (size_t way = 0; way < w->ways; way++)
        load_number(element, way, &ONE, 1, w);
}

/* 2^k R is Montgomery's form of 2^k, so squaring it doubles k. */
static void square_radix(const struct workspace *w, const struct key_power *powers)
{
    const struct montgomery *ring = &w->ring;
    size_t n = ring->n, radix_bits = ring->blocks * BLOCK_BITS / w->ways;
    CHECK(radix_bits % (1 << RADIX_SQUARINGS) == 0);
    limb *seed = (lane *)w->table, *work = (lane *)w->x;
    for (size_t way = 0; way < w->ways; way++) {
        power_of_two(seed, radix_bits + (radix_bits >> RADIX_SQUARINGS), powers[way].m, n, work,
                     ring->mark);
        load_number(w->radix_squared, way, seed, n + 1, w);
    }
    for (size_t i = 0; i < RADIX_SQUARINGS; i++)
        ring->square(w->radix_squared, w->radix_squared, ring);
}

static void start(struct workspace *w, const struct key_power *powers, size_t ways, size_t n,
                  vec *memory, struct stack_mark *mark)
{
    size_t blocks = element_blocks(n, ways);
    w->ways = ways;
    w->ring = (struct montgomery){.n = n, .blocks = blocks, .m = memory, .mark = mark};
    w->ring.inverse = w->ring.m + blocks;
    w->ring.work = w->ring.inverse + blocks;
    w->x = w->ring.work + MONTGOMERY_WORK_ELEMENTS * blocks;
    w->spare = w->x + blocks;
    w->radix_squared = w->spare + blocks;
    w->table = w->radix_squared + blocks;
    for (size_t way = 0; way < ways; way++)
        load_number(w->ring.m, way, powers[way].m, n, w);
    if (ways == 1)
        montgomery_in_digits(&w->ring, SECRET_VALUES);
    else
        montgomery_in_pairs(&w->ring);
    square_radix(w, powers);
}

static void load_bases(vec *element, const struct key_power *powers, const struct workspace *w)
{
    for (size_t way = 0; way < w->ways; way++)
        load_number(element, way, powers[way].base, w->ring.n, w);
    w->ring.multiply(element, element, w->radix_squared, &w->ring);
}

/* Gives out the results, and wipes the memory up to `end`. */
static void finish(const struct key_power *powers, const struct workspace *w, const vec *end)
{
    const struct montgomery *ring = &w->ring;
    mark_stack(ring->mark);
    load_one(w->spare, w);
    ring->multiply(w->x, w->x, w->spare, ring);
    limb *digits = (lane *)ring->work, *result = (lane *)w->spare;
    for (size_t way = 0; way < w->ways; way++) {
        for (size_t i = 0; i < LANES * blocks_in(ring->n); i++)
            digits[i] = i < digits_in(ring->n) ? ((lane *)w->x)[w->ways * i + way] : 0;
        for (size_t k = 0; k < blocks_in(ring->n); k++)
            store_block(result, ring->n, k, low_digits(ring->work[k]));
        copy_residue(powers[way].r, result, powers[way].m, ring->n);
    }
    wipe_memory(ring->m, (size_t)(end - ring->m) * VECTOR_BYTES);
    v_forget();
}

void key_powers(const struct key_power *powers, size_t count, size_t n, void *memory,
                struct stack_mark *mark)
{
    size_t ways = element_blocks(n, 2) <= LONG_PAIR_BLOCKS ? count : 1;
    size_t entries = fixed_entries(powers->e.bits);
    for (const struct key_power *p = powers; p < powers + count; p += ways) {
        struct workspace w;
        start(&w, p, ways, n, memory, mark);
        load_one(w.table, &w);
        w.ring.multiply(w.table, w.table, w.radix_squared, &w.ring);
        load_bases(w.table + w.ring.blocks, p, &w);
        fix_windows(w.x, w.spare, w.table, entries, p[0].e, p[ways - 1].e, &w.ring);
        finish(p, &w, w.table + entries * w.ring.blocks);
    }
}

void key_power_product(const struct key_power *powers, size_t count, size_t n, void *memory,
                       struct stack_mark *mark)
{
    struct workspace w;
    start(&w, powers, 1, n, memory, mark);
    struct factor factors[MOST_FACTORS];
    vec *table = w.table;
    for (size_t i = 0; i < count; i++) {
        factors[i] = (struct factor){table, powers[i].e};
        load_bases(table, &powers[i], &w);
        table += sliding_entries(powers[i].e.bits) * w.ring.blocks;
    }
    slide_windows(w.x, factors, count, &w.ring);
    finish(powers, &w, table);
}
