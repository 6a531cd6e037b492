/* The extended gcd of A and an odd B, after Kaliski. Beside the pair (x, y) it keeps the bottom row
 * (u, v) of the matrix of all steps so far, whose determinant is 2^k or -2^k. So
 *
 *     B = u x + v y,    and    2^k y = -u A  or  u A  modulo B.
 *
 * At the end x = 0 and y = g. Then v = B / g, and modulo v the cofactor is -u / 2^k or u / 2^k.
 * Only halving x after it has reached 0 makes u exceed v, and it adds as much to k. */
#include "kernels/gcd/gcd.h"

#include "kernels/gcd/pair.h"
#include "kernels/mul/scalar_rows.h"

#include <string.h>

struct row {
    limb *u, *v; /* each has a limb more than B at most, and room for two beyond that */
    size_t n, vectors_from, halvings;
    limb flips;
};

/* For an unswapped() matrix. */
INLINE void follow_steps(struct row *row, struct steps steps, size_t halvings)
{
    struct matrix m = steps.matrix;
    if (row->n >= row->vectors_from && suits_vectors(m))
        multiply_by_vectors(IN_MEMORY(m), row->u, row->v, row->n);
    else
        multiply_by_matrix(m, row->u, row->v, row->n);
    row->n += (row->u[row->n] | row->v[row->n]) != 0;
    row->halvings += halvings;
    row->flips ^= steps.flips;
    swap_arrays_if(steps.flips & SWAPPED, &row->u, &row->v);
}

/* sum += q other, where both have n limbs. Returns the length that both have then. */
static size_t follow_quotient(limb *sum, limb *other, size_t n, struct number q)
{
    struct number factor = trimmed(other, n);
    if (factor.n == 0)
        return n;
    size_t end = max_size(n + 1, factor.n + q.n + 1);
    put_zeros(sum, n, end);
    put_zeros(other, n, end);
    struct number longer = q.n > factor.n ? q : factor, shorter = q.n > factor.n ? factor : q;
    for (size_t i = 0; i < shorter.n; i++) {
        limb carry =
            long_row(ADD_PRODUCT, sum + i, sum + i, longer.limbs, longer.n, shorter.limbs[i]);
        increase(sum + i + longer.n, end - i - longer.n, carry);
    }
    return max_size(n, trimmed(sum, end).n);
}

/* False if x was 0. */
INLINE bool follow_division(struct pair *pair, struct row *row)
{
    struct division_step step = division_round(pair);
    if (step.qn == 0)
        return false;
    swap_arrays_if(step.of_y, &row->u, &row->v);
    row->n = follow_quotient(row->v, row->u, row->n, (struct number){pair->quotient, step.qn});
    swap_arrays_if(step.of_y != step.swapped, &row->u, &row->v);
    row->flips ^= step.swapped;
    return true;
}

/* Takes x to 0. Single limbs are their own two ends. */
INLINE void reduce(struct pair *pair, struct row *row)
{
    while (pair->n > 1) {
        struct steps steps;
        if (LIKELY(binary_round(pair, &steps, NO_SYMBOL)))
            follow_steps(row, steps, LIMB_BITS);
        else if (!follow_division(pair, row))
            return;
    }
    if (UNLIKELY(min_size(pair->x[0], pair->y[0]) <= (pair->x[0] | pair->y[0]) >> 16))
        follow_division(pair, row);
    struct couple limbs = {pair->x[0], pair->y[0]};
    while (limbs.x != 0) {
        struct steps steps = binary_steps(&limbs, HALF_BITS, NO_SYMBOL);
        follow_steps(row, (struct steps){unswapped(steps), steps.flips}, HALF_BITS);
    }
    pair->y[0] = limbs.y;
}

/* u / 2^k modulo v, by Montgomery's reduction in w. It is at most v, and has v.n limbs. */
INLINE limb *divide_by_twos(limb *w, const struct row *row, struct number v)
{
    size_t steps = ceil_div(row->halvings, LIMB_BITS);
    limb scale = (limb)1 << (steps * LIMB_BITS - row->halvings);
    limb factor = -invert_odd_limb(v.limbs[0]), overflow = 0;
    w[row->n] = long_row(STORE_PRODUCT, w, w, row->u, row->n, scale);
    put_zeros(w, row->n + 1, steps + v.n);
    for (; steps > 0; steps--, w++) {
        limb carry = long_row(ADD_PRODUCT, w, w, v.limbs, v.n, w[0] * factor);
        limb first = __builtin_add_overflow(carry, overflow, &carry);
        overflow = first | __builtin_add_overflow(w[v.n], carry, &w[v.n]);
    }
    CHECK(overflow == 0 && !is_below(v.limbs, w, v.n));
    return w;
}

struct signed_number {
    struct number size;
    bool negative;
};

/* The least cofactor of the pair's x. It lies in the scratch after the first six rooms, or in the
 * pair's quotient. The gcd is left in y. */
INLINE struct signed_number least_cofactor(struct pair *pair, size_t room)
{
    struct row row = {.u = pair->quotient + room, .v = pair->quotient + 2 * room, .n = 1};
    row.vectors_from = pair->vectors_from / 2; /* no step waits for these passes */
    if (pair->vectors_from != SIZE_MAX)
        memset(row.u, 0, 2 * room * LIMB_BYTES);
    row.u[0] = 0;
    row.v[0] = 1;
    reduce(pair, &row);
    struct number v = trimmed(row.v, row.n);
    limb *r = divide_by_twos(pair->quotient + 3 * room, &row, v), *rest = pair->quotient;
    put_difference(rest, v.limbs, r, v.n);
    limb rest_is_less = is_below(rest, r, v.n);
    swap_arrays_if(rest_is_less, &r, &rest);
    return (struct signed_number){trimmed(r, v.n), (row.flips & SWAPPED) == rest_is_less};
}

/* If b has more twos than a, its own cofactor t is found instead. With A = a / g, which is odd, and
 * B = b / g, that has |t| <= (A - 1) / 2. So s = (1 - t B) / A is within B / 2, and is 1 in a tie.
 */
size_t extended_gcd(limb *g, limb *s, ptrdiff_t *sn, struct number a, struct number b,
                    const struct gcd_means *means)
{
    a = first_remainder(a, b, means);
    if (a.n == 0) {
        *sn = 0;
        return put_number(g, b);
    }
    size_t room = gcd_room(b.n), b_twos = twos_in(b.limbs);
    size_t twos = min_size(twos_in(a.limbs), b_twos);
    bool of_b = b_twos > twos;
    struct pair pair = make_pair(of_b ? b : a, twos, of_b ? a : b, twos, room, means);
    struct signed_number cofactor = least_cofactor(&pair, room);
    struct number odd = {pair.y, pair.n};
    *sn = signed_length(cofactor.size.n, cofactor.negative);
    if (of_b) {
        limb *t = pair.quotient, *other = t + room;
        put_number(t, cofactor.size);
        struct number whole = {pair.x, put_shifted_up(pair.x, odd, twos)};
        *sn = other_cofactor(other, t, *sn, whole, b, a, other + room);
        cofactor.size = (struct number){other, unsigned_length(*sn)};
    }
    put_number(s, cofactor.size);
    return put_shifted_up(g, odd, twos);
}

/* |t| = (|s| a - g) / b for a positive s, and otherwise (|s| a + g) / b. The division is exact, so
 * Hensel's method gives it from the low limbs alone. */
ptrdiff_t other_cofactor(limb *t, const limb *s, ptrdiff_t sn, struct number g, struct number a,
                         struct number b, limb *scratch)
{
    if (sn == 0) {
        t[0] = 1;
        return 1;
    }
    size_t s_length = unsigned_length(sn), twos = twos_in(b.limbs);
    size_t tn = min_size(a.n, a.n + s_length - b.n + 1), n = tn + ceil_div(twos, LIMB_BITS);
    limb *w = scratch;
    put_number(w, (struct number){g.limbs, min_size(g.n, n)});
    put_zeros(w, g.n, n);
    for (size_t i = 0; i < n; i++) /* -g is ~g + 1 */
        w[i] ^= -(limb)(sn > 0);
    increase(w, n, sn > 0);
    for (size_t i = 0; i < min_size(s_length, n); i++) {
        size_t width = min_size(a.n, n - i);
        increase(w + i + width, n - i - width,
                 long_row(ADD_PRODUCT, w + i, w + i, a.limbs, width, s[i]));
    }
    if (twos != 0) {
        put_shifted_down(w, (struct number){w, n}, twos);
        b = put_shifted_down(w + n, b, twos);
    }
    limb inverse = invert_odd_limb(b.limbs[0]), borrow = 0;
    for (size_t i = 0; i < tn; i++) {
        size_t width = min_size(b.n, tn - i);
        t[i] = w[i] * inverse;
        limb owed = long_row(SUBTRACT_PRODUCT, w + i, w + i, b.limbs, width, t[i]);
        if (i + width < tn) {
            limb first = __builtin_add_overflow(owed, borrow, &owed);
            borrow = first | __builtin_sub_overflow(w[i + width], owed, &w[i + width]);
        }
    }
    return signed_length(trimmed(t, tn).n, sn > 0);
}

/* u / 2^64 modulo an odd m, for u < 2^64 m. */
INLINE limb reduce_limb(struct wide u, limb m, limb inverse)
{
    limb taken = high_half(u.low * inverse, m);
    return u.high - taken + (m & -(limb)(u.high < taken));
}

/* The same on single limbs, for odd y. Here x and y end equal, so that v is yet to gain u. */
INLINE struct bezout bezout_of_limbs(limb x, limb y)
{
    limb u = 0, v = 1, swaps = 0, inverse = invert_odd_limb(y);
    if (x >> DIVIDE_FROM_GAP >= y)
        x %= y;
    if (x == 0)
        return (struct bezout){y, 0};
    if (y >> DIVIDE_FROM_GAP >= x) {
        u = (y - 1) / x & ~(x & 1); /* as many subtractions as leave y odd and positive */
        y -= u * x;
    }
    limb halvings = trailing_zeros(x), zeros, difference, old;
    x >>= halvings;
    u <<= halvings;
    /* clang-format off */
    __asm__("cmp %[x], %[y]\n je 2f\n .p2align 5\n"
            "1:" SUBTRACT_SMALLER COUNT_SWAP HALVE "add %[zeros], %[k]\n cmp %[x], %[y]\n jne 1b\n 2:"
            : [x] "+r"(x), [y] "+r"(y), [p] "+r"(u), [q] "+r"(v), [flips] "+r"(swaps),
              [k] "+r"(halvings), [zeros] "=&r"(zeros), [difference] "=&r"(difference),
              [old] "=&r"(old) : : "cc");
    /* clang-format on */
    v += u;
    inverse *= y;
    limb shift = halvings % LIMB_BITS;
    limb r = reduce_limb((struct wide){u << 1 << (LIMB_BITS - 1 - shift), u >> shift}, v, inverse);
    r ^= (r ^ reduce_limb((struct wide){r, 0}, v, inverse)) & -(halvings / LIMB_BITS);
    r -= v & -(limb)(r > v / 2);
    return (struct bezout){y, (int64_t)r * (2 * (int64_t)(swaps & SWAPPED) - 1)};
}

struct bezout extended_gcd_of_limbs(limb a, limb b)
{
    limb twos = trailing_zeros(a | b), of_b = ~(b >> twos) & 1;
    struct couple odd = swap_if(of_b, (struct couple){a >> twos, b >> twos});
    struct bezout found = bezout_of_limbs(odd.x, odd.y);
    limb other = (found.gcd - (limb)found.s * odd.x) * invert_odd_limb(odd.y);
    limb s = swap_if(of_b, (struct couple){(limb)found.s, other}).x;
    return (struct bezout){found.gcd << twos, (int64_t)s};
}
