/* mpz_import and mpz_export. Their `order` and `endian` are 1 for the high end first, and -1 for
 * the low end. An endian of 0 is the CPU's. The `nails` are spare bits at the top of each word.
 *
 * GMP moves words that are whole limbs quickly, so that case is inlined here. */
#ifndef DOTGMP_SHIM_GMP_ROUTES_WORDS_H
#define DOTGMP_SHIM_GMP_ROUTES_WORDS_H

#include "kernels/words/reorder.h"
#include "shim/gmp/route.h"

INLINE bool are_directions(int order, int endian)
{
    return LIKELY((((unsigned)order + 1) & ~2U) == 0 && (unsigned)endian + 1 <= 2);
}

INLINE bool is_apart_from_data(const limb *x, size_t n, const void *data, size_t bytes)
{
    uintptr_t last_of_x = (uintptr_t)x + n * LIMB_BYTES - 1;
    return LIKELY(last_of_x - (uintptr_t)data >= n * LIMB_BYTES - 1 + bytes);
}

/* Of an integer that is not 0. */
INLINE size_t bits_of(const struct integer *z)
{
    return (limb_count(z) - 1) * LIMB_BITS + bit_length(z->limbs[limb_count(z) - 1] | 1);
}

/* What an export writes, for verify mode. */
INLINE size_t exported_bytes(const void *data, size_t size, size_t nails, const struct integer *z)
{
    bool writes = data != NULL && z->size != 0 && nails < 8 * size;
    return writes ? ceil_div(bits_of(z), 8 * size - nails) * size : 0;
}

INLINE void *reorder(void *to, const void *from, size_t n, byte_order order)
{
    return n >= REORDER_LEAST_LIMBS && LIKELY(vectors_allowed())
               ? reorder_vectors(to, from, n, order)
               : reorder_limbs(to, from, n, order);
}

limb import_words(struct integer *z, size_t count, int order, size_t size, int endian, size_t nails,
                  const uint8_t *data, const struct call *call);

INLINE limb route_mpz_import(struct integer *z, size_t count, int order, size_t size, int endian,
                             size_t nails, const uint8_t *data, const struct call *call)
{
    if (UNLIKELY(z->room == 0))
        return forward_mpz_import(z, count, order, size, endian, nails, data, call);
    if (size != LIMB_BYTES || nails != 0)
        return import_words(z, count, order, size, endian, nails, data, call);
    if (UNLIKELY(count > (size_t)z->room) || !are_directions(order, endian) ||
        !is_apart_from_data(z->limbs, count, data, count * LIMB_BYTES))
        return forward_mpz_import(z, count, order, LIMB_BYTES, endian, 0, data, call);
    if (UNLIKELY(load_limb(order > 0 ? data : data + (count - 1) * LIMB_BYTES) == 0))
        return import_words(z, count, order, LIMB_BYTES, endian, 0, data, call);
    z->size = (int)count;
    return (uintptr_t)reorder(z->limbs, data, count,
                              byte_order_of(LIMB_BYTES, order > 0, endian > 0));
}

limb export_words(uint8_t *data, size_t *count, int order, size_t size, int endian, size_t nails,
                  const struct integer *z, const struct call *call);

INLINE limb route_mpz_export(uint8_t *data, size_t *count, int order, size_t size, int endian,
                             size_t nails, const struct integer *z, const struct call *call)
{
    size_t n = limb_count(z);
    const limb *x = z->limbs;
    if (UNLIKELY(data == NULL || x[n - 1] == 0))
        return forward_mpz_export(data, count, order, size, endian, nails, z, call);
    if (size != LIMB_BYTES || nails != 0)
        return export_words(data, count, order, size, endian, nails, z, call);
    if (!are_directions(order, endian) || !is_apart_from_data(x, n, data, n * LIMB_BYTES))
        return forward_mpz_export(data, count, order, LIMB_BYTES, endian, 0, z, call);
    if (count != NULL)
        *count = n;
    return (uintptr_t)reorder(data, x, n, byte_order_of(LIMB_BYTES, order > 0, endian > 0));
}

#endif
