/* Straight-line Montgomery products in limbs: for the shortest moduli, where the latency of vector
 * carries would cost more than IFMA saves, and for CPUs without it. */
#include "kernels/mul/scalar_rows.h"
#include "kernels/power/exponent.h"
#include "kernels/power/windows.h"

/* It lives in the ring's work space, so that one register reaches all of it. */
struct __attribute__((may_alias)) modulus {
    limb m[ROW_LIMBS], minus_m[ROW_LIMBS];
    limb inverse[2];   /* -1 / m modulo 2^128 */
    limb may_overflow; /* else 4m < R, and elements stay below 2m by themselves */
};
_Static_assert(sizeof(struct modulus) <= MONTGOMERY_WORK_ELEMENTS * sizeof(vec), "it fits");

/* One limb waits least if the multiple of m is subtracted. The difference is above -m. */
INLINE limb multiply_one_limb(limb a, limb b, const struct modulus *modulus)
{
    limb low, high = multiply_limbs(&low, a, b), m = modulus->m[0];
    limb multiple = high_half(low * opaque(-modulus->inverse[0]), m);
    limb wrapped = opaque(high + m) - multiple;
    __asm__("sub %2, %0\n cmovc %1, %0" : "+&r"(high) : "r"(wrapped), "r"(multiple) : "cc");
    return high;
}

/* r = t / R. Each row adds the multiple of m that clears the lowest limb. Multipliers are found in
 * pairs, so that only every other row waits. The upper half of t is added at the end. */
INLINE void reduce(limb *r, const limb *t, size_t n, const struct modulus *modulus)
{
    const limb *m = modulus->m, *inverse = modulus->inverse;
    limb x[2 * ROW_LIMBS + 1];
    copy_row(x, t, n);
    UNROLLED
    for (size_t i = 0; i + 1 < n; i += 2) {
        limb first, second = multiply_limbs(&first, x[i], inverse[0]);
        second += opaque(x[i] * inverse[1] + x[i + 1] * inverse[0]);
        addmul_row(x + i, m, n, first);
        addmul_row(x + i + 1, m, n, second);
    }
    if (n % 2 != 0)
        addmul_row(x + n - 1, m, n, x[n - 1] * inverse[0]);
    if (n <= SQUARE_REGISTER_LIMBS)
        add_short_row(x + n, t + n, n);
    else
        add_row(x + n, t + n, n);
    if (modulus->may_overflow)
        add_row_if(x + n, modulus->minus_m, n, x[2 * n]); /* the total is below R + m */
    copy_row(r, x + n, n);
}

INLINE void multiply(limb *r, const limb *a, const limb *b, size_t n, const struct modulus *modulus)
{
    if (n == 1) {
        *r = multiply_one_limb(*a, *b, modulus);
        return;
    }
    limb t[2 * ROW_LIMBS];
    mul_by_rows(t, a, n, b, n);
    reduce(r, t, n, modulus);
}

INLINE void square(limb *r, const limb *a, size_t times, size_t n, const struct modulus *modulus)
{
    if (n == 1) {
        limb x = *a;
        for (; times > 0; times--)
            x = multiply_one_limb(x, x, modulus);
        *r = x;
        return;
    }
    for (; times > 0; times--, a = r) {
        limb t[2 * ROW_LIMBS];
        sqr_by_rows(t, a, n);
        reduce(r, t, n, modulus);
    }
}

#define SIZES(X) X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8)

/* Their frames are small, and so need no mark. */
#define DEFINE_OPERATIONS(n)                                                                       \
    static void multiply_##n(vec *r, const vec *a, const vec *b, const struct montgomery *ring)    \
    {                                                                                              \
        multiply((lane *)r, (const lane *)a, (const lane *)b, n, (struct modulus *)ring->work);    \
    }                                                                                              \
    static void square_##n(vec *r, const vec *a, size_t times, const struct montgomery *ring)      \
    {                                                                                              \
        square((lane *)r, (const lane *)a, times, n, (struct modulus *)ring->work);                \
    }
SIZES(DEFINE_OPERATIONS)

void montgomery_in_limbs(struct montgomery *ring, const limb *m, enum secrecy secrecy)
{
#define OPERATIONS(n) {multiply_##n, square_##n},
    static const struct short_operations BY_LIMBS[POWER_SCALAR_LIMBS] = {SIZES(OPERATIONS)};
    use_short_operations(ring, BY_LIMBS[ring->n - 1]);
    struct modulus *modulus = (struct modulus *)ring->work;
    /* No carry follows the complement of the lowest limb, since m is odd. */
    for (size_t i = 0; i < ring->n; i++)
        modulus->minus_m[i] = ~(modulus->m[i] = opaque(m[i])) + (i == 0);
    modulus->may_overflow = secrecy == SECRET_VALUES || m[ring->n - 1] >> (LIMB_BITS - 2) != 0;
    limb low = modulus->inverse[0] = -invert_odd_limb(m[0]);
    if (ring->n > 1)
        modulus->inverse[1] = extend_inverse(low, m);
}

void power_in_limbs(limb *r, const limb *scaled_base, struct exponent e, const limb *m, size_t n)
{
    static const _Alignas(vec) limb ONE[LANES] = {1};
    vec work[MONTGOMERY_WORK_ELEMENTS], slots[MOST_BUCKETS + 1];
    struct montgomery ring = {.n = n, .blocks = 1, .work = work};
    montgomery_in_limbs(&ring, m, PUBLIC_VALUES);
    for (size_t i = 0; i < n; i++)
        ((lane *)slots)[i] = opaque(scaled_base[i]);
    vec *x = fill_buckets(slots, e, &ring);
    ring.multiply(x, x, (const vec *)ONE, &ring);
    copy_residue(r, (lane *)x, m, n);
}
