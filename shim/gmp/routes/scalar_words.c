#include "shim/gmp/routes/words.h"

INLINE bool is_usual_word(size_t size, size_t nails)
{
    return LIKELY(size - 1 < LIMB_BYTES && (size & (size - 1)) == 0 && nails < 8 * size);
}

/* Words of any other size are one run of bytes, if there is only one, or if they and their bytes
 * run the same way. */
INLINE bool is_run_of_bytes(size_t count, int order, size_t size, int endian, size_t nails)
{
    return nails == 0 && size - 1 < UINT32_MAX >> 3 && (count == 1 || (order > 0) == (endian > 0));
}

/* Where byte i of the number lies. */
INLINE size_t place_of(size_t i, size_t bytes, byte_order order)
{
    return is_backward(order) ? (bytes - 1 - i) ^ order ^ HIGH_BYTE_FIRST : i ^ order;
}

/* Whole limbs are moved together. A top limb that is not whole lies in the top eight bytes. */
INLINE void import_bytes(limb *x, const uint8_t *data, size_t bytes, byte_order order)
{
    size_t whole = bytes / LIMB_BYTES, odd = bytes % LIMB_BYTES;
    if (whole == 0) {
        limb low = 0;
        for (size_t i = bytes; i-- > 0;)
            low = low << 8 | data[place_of(i, bytes, order)];
        x[0] = low;
        return;
    }
    if (odd > 0) {
        limb top = load_limb(is_backward(order) ? data : data + bytes - LIMB_BYTES);
        x[whole] = reorder_limb(top, order) >> (LIMB_BITS - 8 * odd);
    }
    reorder(x, is_backward(order) ? data + odd : data, whole, order);
}

INLINE void export_bytes(uint8_t *data, size_t bytes, const limb *x, byte_order order)
{
    size_t whole = bytes / LIMB_BYTES, odd = bytes % LIMB_BYTES;
    if (whole == 0) {
        limb low = x[0];
        for (size_t i = 0; i < bytes; i++, low >>= 8)
            data[place_of(i, bytes, order)] = (uint8_t)low;
        return;
    }
    if (odd > 0) {
        limb top = x[whole] << (LIMB_BITS - 8 * odd) | x[whole - 1] >> 8 * odd;
        store_limb(is_backward(order) ? data : data + bytes - LIMB_BYTES, reorder_limb(top, order));
    }
    reorder(is_backward(order) ? data + odd : data, x, whole, order);
}

limb import_words(struct integer *z, size_t count, int order, size_t size, int endian, size_t nails,
                  const uint8_t *data, const struct call *call)
{
    size_t bits = 8 * size - nails, n = ceil_div(count * bits, LIMB_BITS);
    limb *x = z->limbs;
    bool is_usual = is_usual_word(size, nails);
    if (n > (size_t)z->room || count > UINT32_MAX || !are_directions(order, endian) ||
        !(is_usual || is_run_of_bytes(count, order, size, endian, nails)) ||
        !is_apart_from_data(x, n, data, count * size))
        return forward_mpz_import(z, count, order, size, endian, nails, data, call);
    if (nails == 0)
        import_bytes(x, data, count * size,
                     is_usual ? byte_order_of(size, order > 0, endian > 0)
                              : byte_order_of(1, endian > 0, false));
    else
        unpack_words(x, data, count, &(struct packing){size, bits, order > 0, endian > 0});
    while (n > 0 && x[n - 1] == 0)
        n--;
    z->size = (int)n;
    return 0;
}

/* The top word may reach far past the number. */
static NOINLINE limb export_other_words(uint8_t *data, size_t *count, int order, size_t size,
                                        int endian, size_t nails, const struct integer *z,
                                        const struct call *call)
{
    size_t bytes = ceil_div(bits_of(z), 8), words = ceil_div(bytes, max_size(size, 1));
    if (!is_run_of_bytes(words, order, size, endian, nails) || !are_directions(order, endian) ||
        !is_apart_from_data(z->limbs, limb_count(z), data, words * size))
        return forward_mpz_export(data, count, order, size, endian, nails, z, call);
    if (count != NULL)
        *count = words;
    size_t zeros = words * size - bytes;
    if (zeros > 0)
        memset(endian > 0 ? data : data + bytes, 0, zeros);
    export_bytes(endian > 0 ? data + zeros : data, bytes, z->limbs,
                 byte_order_of(1, endian > 0, false));
    return (uintptr_t)data;
}

limb export_words(uint8_t *data, size_t *count, int order, size_t size, int endian, size_t nails,
                  const struct integer *z, const struct call *call)
{
    if (!is_usual_word(size, nails) || !are_directions(order, endian))
        return export_other_words(data, count, order, size, endian, nails, z, call);
    const limb *x = z->limbs;
    size_t n = limb_count(z), bits = 8 * size - nails, last_bit = bits_of(z) - 1;
    size_t words = 1 + (nails == 0 ? last_bit >> __builtin_ctzll(bits) : last_bit / bits);
    if (!is_apart_from_data(x, n, data, words * size))
        return forward_mpz_export(data, count, order, size, endian, nails, z, call);
    if (count != NULL)
        *count = words;
    if (nails == 0)
        export_bytes(data, words * size, x, byte_order_of(size, order > 0, endian > 0));
    else
        pack_words(data, words, x, n, &(struct packing){size, bits, order > 0, endian > 0});
    return (uintptr_t)data;
}
