#include "kernels/power/windows.h"

#include "kernels/power/exponent.h"
#include "kernels/vector.h"

INLINE void square_repeatedly(vec *x, size_t times, const struct montgomery *ring)
{
    if (ring->square_repeatedly != NULL && times > 0)
        ring->square_repeatedly(x, x, times, ring);
    else
        for (size_t i = 0; i < times; i++)
            ring->square(x, x, ring);
}

size_t sliding_entries(size_t bits)
{
    return (size_t)1 << (sliding_width(bits) - 1);
}

/* A stretch of an exponent that begins and ends with a set bit. */
struct window {
    size_t widest;
    size_t bottom;
    const vec *power; /* the base to that stretch, or null past the last */
};

/* Moves to the next window down. */
INLINE void slide(struct window *window, const struct factor *factor, size_t blocks)
{
    size_t top = window->bottom;
    for (limb rest = 0; rest == 0 && top > 0;) {
        size_t i = (top - 1) / LIMB_BITS;
        rest = factor->e.limbs[i] & LIMB_MAX >> -top % LIMB_BITS;
        top = i * LIMB_BITS + (rest != 0 ? bit_length(rest) : 0);
    }
    if (top == 0) {
        window->power = NULL;
        return;
    }
    size_t width = min_size(window->widest, top),
           bits = exponent_bits(factor->e, top - width, width);
    unsigned zeros = (unsigned)__builtin_ctzll(bits);
    window->bottom = top - width + zeros;
    window->power = factor->table + (bits >> zeros) / 2 * blocks;
}

/* Fills the table with the odd powers of the base. */
INLINE struct window first_window(const struct factor *factor, vec *spare,
                                  const struct montgomery *ring)
{
    struct exponent e = factor->e;
    struct window window = {.widest = is_sparse(e) ? 1 : sliding_width(e.bits), .bottom = e.bits};
    vec *entry = factor->table;
    if (window.widest > 1)
        ring->square(spare, entry, ring);
    for (size_t i = 1; i < (size_t)1 << (window.widest - 1); i++, entry += ring->blocks)
        ring->multiply(entry + ring->blocks, entry, spare, ring);
    slide(&window, factor, ring->blocks);
    return window;
}

INLINE void slide_all(vec *x, const struct factor *factors, size_t count,
                      const struct montgomery *ring)
{
    struct window windows[MOST_FACTORS];
    for (size_t i = 0; i < count; i++)
        windows[i] = first_window(&factors[i], x, ring);

    size_t left = SIZE_MAX; /* the squarings that x is yet to have, once it has begun */
    for (;;) {
        size_t i = count > 1 && windows[1].power != NULL &&
                   (windows[0].power == NULL || windows[1].bottom > windows[0].bottom);
        if (windows[i].power == NULL)
            break;
        if (left == SIZE_MAX) {
            for (size_t k = 0; k < ring->blocks; k++)
                x[k] = windows[i].power[k];
        } else {
            square_repeatedly(x, left - windows[i].bottom, ring);
            ring->multiply(x, x, windows[i].power, ring);
        }
        left = windows[i].bottom;
        slide(&windows[i], &factors[i], ring->blocks);
    }
    square_repeatedly(x, left, ring);
}

void slide_windows(vec *x, const struct factor *factors, size_t count,
                   const struct montgomery *ring)
{
    mark_stack(ring->mark);
    if (count == 1)
        slide_all(x, factors, 1, ring);
    else
        slide_all(x, factors, MOST_FACTORS, ring);
}

/* Width w costs 2^w products for the table, and a product and a scan for every w bits. */
size_t fixed_entries(size_t bits)
{
    enum { WIDEST = 5 }; /* scanning a longer table costs what it saves */
    size_t w = 1;
    while (w < WIDEST && bits > (w * (w + 1) << w))
        w++;
    return (size_t)1 << w;
}

enum { SCAN_BLOCKS = 5 };

/* Picks `count` blocks from each entry. It reads them all, whichever is wanted. */
INLINE void scan(vec *entry, size_t count, const vec *table, size_t entries, size_t blocks,
                 vec wanted)
{
    vec found[SCAN_BLOCKS], one = v_splat(1);
    UNROLLED
    for (size_t k = 0; k < count; k++)
        found[k] = v_zero();
    for (size_t i = 0; i < entries; i++, wanted = v_sub(wanted, one)) {
        vec all_if_wanted = v_in_order(v_sub_where(v_equal(wanted, v_zero()), v_zero(), one));
        UNROLLED
        for (size_t k = 0; k < count; k++)
            found[k] = v_or(found[k], v_and(table[i * blocks + k], all_if_wanted));
    }
    UNROLLED
    for (size_t k = 0; k < count; k++)
        entry[k] = found[k];
}

static void select_entry(vec *entry, const vec *table, size_t entries, size_t even, size_t odd,
                         const struct montgomery *ring)
{
    enum { ODD_LANES = 0xaa };
    mark_stack(ring->mark);
    vec wanted = v_add_where(ODD_LANES, v_splat(even), v_splat(odd - even));
    size_t blocks = ring->blocks, k = 0;
    for (; k + SCAN_BLOCKS <= blocks; k += SCAN_BLOCKS)
        scan(entry + k, SCAN_BLOCKS, table + k, entries, blocks, wanted);
    for (; k + 2 <= blocks; k += 2)
        scan(entry + k, 2, table + k, entries, blocks, wanted);
    if (k < blocks)
        scan(entry + k, 1, table + k, entries, blocks, wanted);
}

void fix_windows(vec *x, vec *spare, vec *table, size_t entries, struct exponent even,
                 struct exponent odd, const struct montgomery *ring)
{
    CHECK(even.bits == odd.bits);
    size_t blocks = ring->blocks, width = bit_length(entries) - 1;
    for (size_t i = 2; i < entries; i += 2) {
        ring->square(table + i * blocks, table + i / 2 * blocks, ring);
        ring->multiply(table + (i + 1) * blocks, table + i * blocks, table + blocks, ring);
    }

    size_t left = (even.bits - 1) / width * width, first = even.bits - left;
    select_entry(x, table, entries, exponent_bits(even, left, first),
                 exponent_bits(odd, left, first), ring);
    while (left > 0) {
        left -= width;
        select_entry(spare, table, entries, exponent_bits(even, left, width),
                     exponent_bits(odd, left, width), ring);
        square_repeatedly(x, width, ring);
        ring->multiply(x, x, spare, ring);
    }
}
