#include "kernels/power/power.h"

#include "kernels/digits.h"
#include "kernels/power/montgomery.h"
#include "kernels/scalar.h"
#include "kernels/thresholds.h"

#include <string.h>

/* Memory holds the modulus, its inverse, the work space, the running power, one more element,
 * and then the table of powers of the base. */
enum { FIXED_ELEMENTS = MONTGOMERY_WORK_ELEMENTS + 4 };

struct power {
    struct montgomery ring;
    vec *x, *operand, *table;
};

static bool in_digits(size_t n)
{
    return n >= thresholds.power_digits;
}

static size_t element_blocks(size_t n)
{
    return in_digits(n) ? ceil_div(n * LIMB_BITS + 2, BLOCK_BITS) : 1;
}

static size_t radix_bits(size_t n)
{
    return in_digits(n) ? element_blocks(n) * BLOCK_BITS : n * LIMB_BITS;
}

static size_t memory_bytes(size_t n, size_t table_entries)
{
    return (FIXED_ELEMENTS + table_entries) * element_blocks(n) * VECTOR_BYTES;
}

size_t power_scaled_limbs(size_t xn, size_t n)
{
    return xn + ceil_div(radix_bits(n), LIMB_BITS);
}

void power_scale(limb *scaled, const limb *x, size_t xn, size_t n)
{
    size_t zeros = radix_bits(n) / LIMB_BITS;
    unsigned bits = radix_bits(n) % LIMB_BITS;
    memset(scaled, 0, zeros * sizeof(limb));
    limb top = 0;
    for (size_t i = 0; i < xn; i++) {
        scaled[zeros + i] = x[i] << bits | top;
        top = x[i] >> 1 >> (LIMB_BITS - 1 - bits);
    }
    if (bits > 0)
        scaled[zeros + xn] = top;
}

static void load_element(vec *element, const limb *x, size_t xn, const struct montgomery *ring)
{
    mark_stack(ring->mark);
    if (!in_digits(ring->n)) {
        element[0] = v_load_bytes(x, xn * LIMB_BYTES);
        return;
    }
    for (size_t k = 0; k < ring->blocks; k++)
        element[k] = k < blocks_in(xn) ? load_block(x, xn, k) : v_zero();
}

static void copy_element(vec *to, const vec *from, size_t blocks)
{
    for (size_t k = 0; k < blocks; k++)
        to[k] = from[k];
}

static void start_power(struct power *p, const limb *m, size_t n, enum secrecy secrecy, vec *memory,
                        struct stack_mark *mark)
{
    size_t blocks = element_blocks(n);
    p->ring = (struct montgomery){.n = n, .blocks = blocks, .m = memory, .mark = mark};
    p->ring.inverse = p->ring.m + blocks;
    p->ring.work = p->ring.inverse + blocks;
    p->x = p->ring.work + MONTGOMERY_WORK_ELEMENTS * blocks;
    p->operand = p->x + blocks;
    p->table = p->operand + blocks;
    load_element(p->ring.m, m, n, &p->ring);
    if (in_digits(n))
        montgomery_in_digits(&p->ring, secrecy);
    else
        montgomery_in_limbs(&p->ring);
}

/* A product with 1 divides by R, and gives at most m. It gives m itself for a multiple of m. */
static void finish_power(limb *r, const struct power *p, const limb *m)
{
    static const limb ONE = 1;
    const struct montgomery *ring = &p->ring;
    size_t n = ring->n;
    mark_stack(ring->mark);
    load_element(p->operand, &ONE, 1, ring);
    ring->multiply(p->x, p->x, p->operand, ring);

    limb *result = (lane *)p->x;
    if (in_digits(n)) {
        result = (lane *)p->operand;
        for (size_t k = 0; k < blocks_in(n); k++)
            store_block(result, n, k, low_digits(p->x[k]));
    }
    limb difference = 0;
    for (size_t i = 0; i < n; i++)
        difference |= result[i] ^ m[i];
    limb below_m = opaque(-(opaque(difference | -difference) >> (LIMB_BITS - 1)));
    for (size_t i = 0; i < n; i++)
        r[i] = result[i] & below_m;
}

/* Bits start to start + count - 1 of the exponent, which has them all. */
static size_t exponent_bits(struct exponent e, size_t start, size_t count)
{
    size_t i = start / LIMB_BITS, offset = start % LIMB_BITS;
    limb bits = e.limbs[i] >> offset;
    if (offset + count > LIMB_BITS)
        bits |= e.limbs[i + 1] << (LIMB_BITS - offset);
    return bits & (((limb)1 << count) - 1);
}

/* Width w costs 2^(w - 1) products for the table, and one for every w + 1 bits. */
static size_t sliding_window(size_t bits)
{
    size_t w = 1;
    while (w < POWER_MAX_WINDOW && bits > ((w + 1) * (w + 2) << (w - 1)))
        w++;
    return w;
}

/* Like 65537, it has too few bits set to repay a table. */
static bool is_sparse(struct exponent e)
{
    return e.bits <= LIMB_BITS && 4 * (size_t)__builtin_popcountll(e.limbs[0]) <= e.bits + 8;
}

size_t power_memory_bytes(size_t n, size_t exponent_bits)
{
    return memory_bytes(n, (size_t)1 << (sliding_window(exponent_bits) - 1));
}

void power(limb *r, const limb *scaled_base, struct exponent e, const limb *m, size_t n,
           void *memory)
{
    struct power p;
    struct stack_mark unused = {0};
    start_power(&p, m, n, PUBLIC_VALUES, memory, &unused);
    const struct montgomery *ring = &p.ring;
    size_t blocks = ring->blocks, window = is_sparse(e) ? 1 : sliding_window(e.bits);

    /* The odd powers of the base. */
    load_element(p.table, scaled_base, n, ring);
    if (window > 1)
        ring->square(p.operand, p.table, ring);
    for (size_t i = 1; i < (size_t)1 << (window - 1); i++)
        ring->multiply(p.table + i * blocks, p.table + (i - 1) * blocks, p.operand, ring);

    for (size_t left = e.bits; left > 0;) {
        if (exponent_bits(e, left - 1, 1) == 0) {
            ring->square(p.x, p.x, ring);
            left--;
            continue;
        }
        size_t width = min_size(window, left), bits = exponent_bits(e, left - width, width);
        unsigned zeros = (unsigned)__builtin_ctzll(bits);
        const vec *entry = p.table + (bits >> zeros) / 2 * blocks;
        width -= zeros;
        if (left == e.bits) {
            copy_element(p.x, entry, blocks);
        } else {
            for (size_t i = 0; i < width; i++)
                ring->square(p.x, p.x, ring);
            ring->multiply(p.x, p.x, entry, ring);
        }
        left -= width;
    }
    finish_power(r, &p, m);
}

/* Width w costs 2^w products for the table, and a product and a scan for every w bits. */
static size_t fixed_window(size_t bits, size_t n, size_t bytes)
{
    enum { WIDEST = 5 }; /* scanning a longer table costs what it saves */
    size_t w = 1;
    while (w < WIDEST && bits > (w * (w + 1) << w) && memory_bytes(n, (size_t)2 << w) <= bytes)
        w++;
    return w;
}

size_t secret_power_least_bytes(size_t n)
{
    return memory_bytes(n, 2);
}

/* Reads every entry, whichever is wanted. */
static void select_entry(vec *entry, const struct power *p, size_t entries, size_t wanted)
{
    const vec *table = p->table;
    size_t blocks = p->ring.blocks;
    mark_stack(p->ring.mark);
    for (size_t k = 0; k < blocks; k++) {
        vec found = v_zero(), countdown = v_splat(wanted);
        for (size_t i = 0; i < entries; i++) {
            vec all_if_wanted = v_sub_where(v_equal(countdown, v_splat(i)), v_zero(), v_splat(1));
            found = v_or(found, v_and(table[i * blocks + k], all_if_wanted));
        }
        entry[k] = found;
    }
}

void secret_power(limb *r, const limb *scaled_base, const limb *scaled_one, struct exponent e,
                  const limb *m, size_t n, void *memory, size_t bytes, struct stack_mark *mark)
{
    size_t window = fixed_window(e.bits, n, bytes);
    struct power p;
    start_power(&p, m, n, SECRET_VALUES, memory, mark);
    const struct montgomery *ring = &p.ring;
    size_t blocks = ring->blocks, entries = (size_t)1 << window;

    load_element(p.table, scaled_one, n, ring);
    load_element(p.table + blocks, scaled_base, n, ring);
    for (size_t i = 2; i < entries; i += 2) {
        ring->square(p.table + i * blocks, p.table + i / 2 * blocks, ring);
        ring->multiply(p.table + (i + 1) * blocks, p.table + i * blocks, p.table + blocks, ring);
    }

    size_t left = (e.bits - 1) / window * window;
    select_entry(p.x, &p, entries, exponent_bits(e, left, e.bits - left));
    while (left > 0) {
        left -= window;
        select_entry(p.operand, &p, entries, exponent_bits(e, left, window));
        for (size_t i = 0; i < window; i++)
            ring->square(p.x, p.x, ring);
        ring->multiply(p.x, p.x, p.operand, ring);
    }
    finish_power(r, &p, m);
    wipe_memory(memory, memory_bytes(n, entries));
}
