/* The extended gcd of A and an odd B, after Kaliski. Beside the pair (x, y) it keeps the bottom row
 * (u, v) of the matrix of all steps so far, whose determinant is 2^k or -2^k. So
 *
 *     B = u x + v y,    and    2^k y = -u A  or  u A  modulo B.
 *
 * At the end x = 0 and y = g. Then v = B / g, and modulo v the cofactor is -u / 2^k or u / 2^k.
 * Only halving x after it has reached 0 makes u exceed v, and it adds as much to k. */
#include "kernels/gcd/gcd.h"

#include "kernels/gcd/ifma_hensel.h"
#include "kernels/gcd/limbs.h"
#include "kernels/gcd/opening.h"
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
        multiply_by_matrix(m, row->u, row->u, row->v, row->n);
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

/* u <<= bits, where both have n limbs. Returns the length that both have then. */
static size_t follow_halvings(limb *u, limb *v, size_t n, size_t bits, limb *spare)
{
    struct number old = trimmed(u, n);
    if (old.n == 0)
        return n;
    size_t end = put_shifted_up(u, (struct number){spare, put_number(spare, old)}, bits);
    put_zeros(v, n, end);
    return max_size(n, end);
}

/* Takes a round that is not binary. False if that was the end. */
INLINE bool follow_other_round(struct pair *pair, struct row *row)
{
    struct round round;
    if (!other_round(pair, &round)) {
        if (round.kind == X_IS_Y)
            follow_steps(row, (struct steps){{1, 1, 0, 1}, 0}, 0);
        return false;
    }
    if (round.kind == SUBTRACTIONS) {
        follow_steps(row, (struct steps){round.subtractions.matrix, 0}, 0);
    } else if (round.kind == HALVINGS) {
        row->n = follow_halvings(row->u, row->v, row->n, round.halvings, pair->quotient);
        row->halvings += round.halvings;
    } else {
        limb *sum = row->v, *other = row->u;
        swap_arrays_if(round.kind == Y_BY_X, &sum, &other);
        struct number q = {pair->quotient, round.quotient_limbs};
        row->n = follow_quotient(sum, other, row->n, q);
    }
    swap_arrays_if(round.swapped, &row->u, &row->v);
    row->flips ^= round.swapped;
    if (row->halvings == 0 && row->n >= 6 * pair->n) /* then no reduction is needed */
        pair->lehmer_rounds = 1;
    return true;
}

/* If g = s x + t y, the matrix from (x, y) to (0, g) has the columns (|t|, |s|) and (x, y) / g. */
INLINE void follow_last_limbs(struct pair *pair, struct row *row)
{
    limb x = pair->x[0], y = pair->y[0];
    struct bezout last = extended_gcd_of_limbs(x, y);
    if (last.gcd > 1) {
        x /= last.gcd;
        y /= last.gcd;
    }
    struct matrix m = {unsigned_length(last.t), x, unsigned_length(last.s), y};
    follow_steps(row, (struct steps){m, 0}, 0);
    row->flips ^= last.s > 0;
    pair->y[0] = last.gcd;
}

/* Takes x to 0. The last limbs have 63 bits at most, so that their sum fits a column. */
INLINE void reduce(struct pair *pair, struct row *row)
{
    while (pair->n > 1 || (pair->x[0] | pair->y[0]) >> (LIMB_BITS - 1) != 0) {
        struct steps steps;
        if (LIKELY(pair->n > 1 && binary_round(pair, &steps, NO_SYMBOL)))
            follow_steps(row, steps, LIMB_BITS);
        else if (!follow_other_round(pair, row))
            return;
    }
    follow_last_limbs(pair, row);
}

/* u / 2^k modulo v, by Montgomery's reduction in w. It is at most v, and has v.n limbs. */
INLINE limb *divide_by_twos(limb *w, const struct row *row, struct number v)
{
    size_t n = ceil_div(row->halvings, LIMB_BITS);
    if (n == 0)
        return row->u;
    limb scale = (limb)1 << (n * LIMB_BITS - row->halvings);
    w[row->n] = long_row(STORE_PRODUCT, w, w, row->u, row->n, scale);
    put_zeros(w, row->n + 1, n + v.n);
    if (row->vectors_from != SIZE_MAX && min_size(n, v.n) >= HENSEL_BLOCK_LIMBS) {
        clear_by_blocks(w, n, v, w + n + v.n);
    } else {
        limb factor = -invert_odd_limb(v.limbs[0]);
        for (size_t i = 0; i < n; i++)
            increase(w + i + v.n, n - i,
                     long_row(ADD_PRODUCT, w + i, w + i, v.limbs, v.n, w[i] * factor));
    }
    CHECK(!is_below(v.limbs, w + n, v.n));
    return w + n;
}

struct signed_number {
    struct number size;
    bool negative;
};

/* The least cofactor of the pair's x. It lies in the scratch after the first six rooms, or in the
 * pair's quotient. The gcd is left in y. */
INLINE struct signed_number least_cofactor(struct pair *pair, struct matrix first, size_t room)
{
    struct row row = {.u = pair->quotient + room,
                      .v = pair->quotient + 2 * room,
                      .n = 1,
                      .vectors_from = SIZE_MAX};
    if (pair->vectors_from != SIZE_MAX) {
        row.vectors_from = pair->vectors_from / 2; /* no step waits for these passes */
        memset(row.u, 0, 2 * room * LIMB_BYTES);
    }
    row.flips = take_first_steps(pair, first);
    row.u[0] = first.m10;
    row.v[0] = first.m11;
    swap_arrays_if(row.flips, &row.u, &row.v);
    reduce(pair, &row);
    struct number v = trimmed(row.v, row.n);
    limb *r = divide_by_twos(pair->quotient + 3 * room, &row, v), *rest = pair->quotient;
    put_difference(rest, v.limbs, r, v.n);
    limb rest_is_less = is_below(rest, r, v.n);
    swap_arrays_if(rest_is_less, &r, &rest);
    return (struct signed_number){trimmed(r, v.n), (row.flips & SWAPPED) == rest_is_less};
}

/* The larger number is the gcd, and the cofactor is -v or v modulo u. */
INLINE size_t cofactor_of_divisor(limb *g, limb *s, ptrdiff_t *sn, struct ending end)
{
    bool negative = end.rest_is_of_a, other_is_less = end.u - end.v < end.v + negative;
    limb size = other_is_less ? end.u - end.v : end.v;
    size_t gn = put_number(g, end.larger);
    *sn = signed_length(put_number(s, trimmed(&size, 1)), negative != other_is_less);
    return gn;
}

/* Let larger = q rest + r, and g = s r + t rest. Then the cofactor of the rest is t - s q, and that
 * of a has the size u |t - s q| + v |s|. Those two are at most larger / 2g and rest / 2g, so this
 * is at most b / 2g. It takes `n` limbs of q. */
INLINE size_t cofactor_of_ending(limb *g, limb *s, ptrdiff_t *sn, struct ending end, limb *q,
                                 size_t n, const struct gcd_means *means)
{
    if (end.rest == 0)
        return cofactor_of_divisor(g, s, sn, end);
    limb r = 0;
    size_t qn = 0;
    if (end.rest > 1)
        qn = divide_numbers(q, &r, end.larger, (struct number){&end.rest, 1}, means);
    if (r == 0) {
        s[0] = end.u;
        *sn = end.rest_is_of_a ? 1 : -1;
        g[0] = end.rest;
        return 1;
    }
    struct bezout found = extended_gcd_of_limbs(r, end.rest);
    put_zeros(q, qn, n);
    long_row(STORE_PRODUCT, q, q, q, n, unsigned_length(found.s));
    increase(q, n, unsigned_length(found.t));
    if (end.u > 1)
        long_row(STORE_PRODUCT, q, q, q, n, end.u);
    struct wide addend = split_wide((double_limb)end.v * unsigned_length(found.s));
    increase(q, n, addend.low);
    increase(q + 1, n - 1, addend.high);
    *sn = signed_length(put_number(s, trimmed(q, n)), (found.s > 0) == end.rest_is_of_a);
    g[0] = found.gcd;
    return 1;
}

/* If b has more twos than a, its own cofactor t is found instead. With A = a / g, which is odd, and
 * B = b / g, that has |t| <= (A - 1) / 2. So s = (1 - t B) / A is within B / 2, and is 1 in a tie.
 */
size_t extended_gcd(limb *g, limb *s, ptrdiff_t *sn, struct number a, struct number b,
                    const struct gcd_means *means)
{
    if (is_one(b))
        return put_bezout(g, s, sn, (struct bezout){1, 0, 1});
    a = first_remainder(a, b, means);
    if (b.n == 1)
        return put_bezout(g, s, sn, extended_gcd_of_limbs(a.limbs[0], b.limbs[0]));
    if (a.n == 0) {
        *sn = 0;
        return put_number(g, b);
    }
    size_t room = gcd_room(b.n);
    struct ending end;
    struct matrix first;
    if (ends_soon(&end, &first, a, b, means))
        return cofactor_of_ending(g, s, sn, end, means->scratch + 3 * room, b.n, means);
    size_t b_twos = twos_in(b.limbs), twos = min_size(twos_in(a.limbs), b_twos);
    bool of_b = b_twos > twos;
    struct pair pair = make_pair(of_b ? b : a, twos, of_b ? a : b, twos, room, means);
    if (of_b)
        first = (struct matrix){first.m11, first.m10, first.m01, first.m00};
    struct signed_number cofactor = least_cofactor(&pair, first, room);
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
    size_t tn = a.n < b.n ? a.n : min_size(a.n, a.n + s_length - b.n + 1);
    size_t n = tn + ceil_div(twos, LIMB_BITS);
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
