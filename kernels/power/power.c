#include "kernels/power/power.h"

#include "kernels/power/montgomery_folded.h"
#include "kernels/power/windows.h"
#include "kernels/thresholds.h"

#include <string.h>

/* Memory holds the modulus, its inverse, the work space, the running power, one more element,
 * and then the table of powers of the base. */
enum { FIXED_ELEMENTS = 4 };

enum form { IN_LIMBS, FOLDED, IN_DIGITS };

struct power {
    enum form form;
    struct montgomery ring;
    vec *x, *operand, *table;
};

/* Secret digits wait longer for their carries, and so take over later. */
static enum form form_for(size_t n, enum secrecy secrecy)
{
    size_t delay = secrecy == SECRET_VALUES ? 3 : 0;
    if (n <= POWER_SCALAR_LIMBS && n < thresholds.power_digits + delay)
        return IN_LIMBS;
    size_t most = secrecy == SECRET_VALUES ? FOLDED_SECRET_LIMBS : FOLDED_MOST_LIMBS;
    return n >= FOLDED_LEAST_LIMBS && n <= most ? FOLDED : IN_DIGITS;
}

static size_t radix_bits(size_t n, enum form form)
{
    if (form == IN_DIGITS)
        return ceil_div(n * LIMB_BITS + 2, BLOCK_BITS) * BLOCK_BITS;
    return form == FOLDED ? folded_digits(n) * DIGIT_BITS : n * LIMB_BITS;
}

static size_t element_blocks(size_t n, enum form form)
{
    return form == IN_LIMBS ? 1 : ceil_div(radix_bits(n, form), BLOCK_BITS);
}

static size_t work_elements(size_t n, enum form form)
{
    return form == FOLDED ? 2 * folded_digits(n) : MONTGOMERY_WORK_ELEMENTS;
}

static size_t memory_bytes(size_t n, enum secrecy secrecy, size_t table_entries)
{
    enum form form = form_for(n, secrecy);
    return (FIXED_ELEMENTS + work_elements(n, form) + table_entries) * element_blocks(n, form) *
           VECTOR_BYTES;
}

size_t power_scaled_limbs(size_t xn, size_t n, enum secrecy secrecy)
{
    return xn + ceil_div(radix_bits(n, form_for(n, secrecy)), LIMB_BITS);
}

void power_scale(limb *scaled, const limb *x, size_t xn, size_t n, enum secrecy secrecy)
{
    enum form form = form_for(n, secrecy);
    size_t zeros = radix_bits(n, form) / LIMB_BITS;
    unsigned bits = radix_bits(n, form) % LIMB_BITS;
    memset(scaled, 0, zeros * sizeof(limb));
    limb top = 0;
    for (size_t i = 0; i < xn; i++) {
        scaled[zeros + i] = x[i] << bits | top;
        top = x[i] >> 1 >> (LIMB_BITS - 1 - bits);
    }
    if (bits > 0)
        scaled[zeros + xn] = top;
}

static void load_element(vec *element, const limb *x, size_t xn, const struct power *p)
{
    const struct montgomery *ring = &p->ring;
    mark_stack(ring->mark);
    if (p->form == IN_LIMBS) {
        element[0] = v_load_bytes(x, xn * LIMB_BYTES);
        return;
    }
    for (size_t k = 0; k < ring->blocks; k++)
        element[k] = k < blocks_in(xn) ? load_block(x, xn, k) : v_zero();
}

static void start_power(struct power *p, const limb *m, size_t n, enum secrecy secrecy, vec *memory,
                        struct stack_mark *mark)
{
    enum form form = p->form = form_for(n, secrecy);
    size_t blocks = element_blocks(n, form);
    p->ring = (struct montgomery){.n = n, .blocks = blocks, .m = memory, .mark = mark};
    p->ring.inverse = p->ring.m + blocks;
    p->ring.work = p->ring.inverse + blocks;
    p->x = p->ring.work + work_elements(n, form) * blocks;
    p->operand = p->x + blocks;
    p->table = p->operand + blocks;
    load_element(p->ring.m, m, n, p);
    if (form == IN_DIGITS)
        montgomery_in_digits(&p->ring, secrecy);
    else if (form == FOLDED)
        montgomery_folded(&p->ring, m, secrecy);
    else
        montgomery_in_limbs(&p->ring, m, secrecy);
}

static void finish_power(limb *r, const struct power *p, const limb *m)
{
    static const limb ONE = 1;
    const struct montgomery *ring = &p->ring;
    size_t n = ring->n;
    mark_stack(ring->mark);
    if (p->form == FOLDED) {
        leave_folded_form(r, p->x, m, ring);
        return;
    }
    load_element(p->operand, &ONE, 1, p);
    ring->multiply(p->x, p->x, p->operand, ring);

    limb *result = (lane *)p->x;
    if (p->form == IN_DIGITS) {
        result = (lane *)p->operand;
        for (size_t k = 0; k < blocks_in(n); k++)
            store_block(result, n, k, low_digits(p->x[k]));
    }
    copy_residue(r, result, m, n);
}

size_t power_memory_bytes(size_t n, size_t exponent_bits)
{
    return memory_bytes(n, PUBLIC_VALUES, sliding_entries(exponent_bits) + 1);
}

void power(limb *r, const limb *scaled_base, struct exponent e, const limb *m, size_t n,
           void *memory)
{
    struct power p;
    struct stack_mark unused = {0};
    start_power(&p, m, n, PUBLIC_VALUES, memory, &unused);
    load_element(p.table, scaled_base, n, &p);
    if (p.ring.square_repeatedly != NULL)
        p.x = fill_buckets(p.table, e, &p.ring);
    else
        slide_windows(p.x, &(struct factor){p.table, e}, 1, &p.ring);
    finish_power(r, &p, m);
}

size_t secret_power_least_bytes(size_t n)
{
    return memory_bytes(n, SECRET_VALUES, 2);
}

void secret_power(limb *r, const limb *scaled_base, const limb *scaled_one, struct exponent e,
                  const limb *m, size_t n, void *memory, size_t bytes, struct stack_mark *mark)
{
    size_t entries = fixed_entries(e.bits);
    while (memory_bytes(n, SECRET_VALUES, entries) > bytes)
        entries /= 2;
    struct power p;
    start_power(&p, m, n, SECRET_VALUES, memory, mark);
    load_element(p.table, scaled_one, n, &p);
    load_element(p.table + p.ring.blocks, scaled_base, n, &p);
    fix_windows(p.x, p.operand, p.table, entries, e, e, &p.ring);
    finish_power(r, &p, m);
    wipe_memory(memory, memory_bytes(n, SECRET_VALUES, entries));
}
