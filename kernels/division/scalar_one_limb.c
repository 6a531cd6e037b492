#include "kernels/division/scalar_one_limb.h"

#include "kernels/division/fold.h"

/* Folds the dividend (high, low, next) to two limbs by taking out high (B + inverse) d, and B d
 * more if they overflow. Only the product by `square` is waited for: the quotient's is not. */
limb divide_by_limb(limb *q, const limb *a, size_t n, limb d)
{
    struct normal_limb m = normalize_limb(d);
    limb current = a[n - 2];
    struct pair x = {shifted_up(a[n - 1], current, m.shift), shifted_up(0, a[n - 1], m.shift)};
    struct pair pending = {0, 0}; /* limbs i + 1 and i + 2 of q, so far */
    for (size_t i = n - 1; i-- > 0;) {
        limb below = LIKELY(i > 0) ? a[i - 1] : 0, next = shifted_up(current, below, m.shift);
        current = below;
        struct pair part = product_of(x.high, m.inverse), folded = product_of(x.high, m.square);
        limb less = 0, carry = 0;
        __asm__("add %[next], %[low]\n adc %[x_low], %[high]\n"
                "lea (%[high], %[minus_d]), %[less]\n cmovc %[less], %[high]\n"
                "adc %[x_high], %[middle]\n adc $0, %[carry]"
                : [low] "+&r"(folded.low), [high] "+&r"(folded.high), [less] "=&r"(less),
                  [middle] "+&r"(part.high), [carry] "+r"(carry)
                : [next] "r"(next), [x_low] "r"(x.low), [x_high] "r"(x.high), [minus_d] "r"(-m.d)
                : "cc");
        x = folded;
        struct pair sum = pair_sum((struct pair){part.high, carry}, 0, pending.low);
        if (LIKELY(i + 2 < n) &&
            UNLIKELY(__builtin_add_overflow(pending.high, sum.high, &q[i + 2])))
            increase(q + i + 3, n - i - 3, 1);
        pending = (struct pair){part.low, sum.low};
    }
    limb over = x.high >= m.d, rest = 0;
    limb last = divide_limb(choose_below(x.high, m.d, x.high, x.high - m.d), x.low, m.d, &rest);
    struct pair low = pair_sum(pending, over, last);
    q[0] = low.low;
    q[1] = low.high;
    if (UNLIKELY(low.high < pending.high))
        increase(q + 2, n - 2, 1);
    return rest >> m.shift;
}

/* The top two limbs are a sum as they stand. */
#define DEFINE_REMAINDER(name, count, width)                                                       \
    static NOINLINE limb name(const limb *a, size_t n, limb d)                                     \
    {                                                                                              \
        struct residues m;                                                                         \
        find_residues(&m, d, count, width);                                                        \
        struct sum top = {{a[n - 2], a[n - 1]}};                                                   \
        return remainder_of_sum(fold_all(top, a, n - 2, count, &m, width), &m, width);             \
    }
DEFINE_REMAINDER(small_by_twos, 2, SMALL)
DEFINE_REMAINDER(small_by_fours, 4, SMALL)
DEFINE_REMAINDER(narrow_by_twos, 2, NARROW)
DEFINE_REMAINDER(narrow_by_fours, 4, NARROW)
DEFINE_REMAINDER(wide_by_twos, 2, WIDE)
DEFINE_REMAINDER(wide_by_fours, 4, WIDE)

/* For a d whose top bit is set. */
static NOINLINE limb one_by_one(const limb *a, size_t n, limb d)
{
    struct normal_limb m = normalize_limb(d);
    limb rest = choose_below(a[n - 1], d, a[n - 1], a[n - 1] - d);
    for (size_t i = n - 1; i-- > 0;)
        rest = reduce((struct pair){a[i], rest}, m);
    return rest;
}

limb remainder_by_limb(const limb *a, size_t n, limb d)
{
    enum { FEWEST_WIDE = 8, FEWEST_BY_FOURS = 22 };
    if (UNLIKELY((d & (d - 1)) == 0))
        return a[0] & (d - 1);
    if (is_small_limb(d))
        return n < FEWEST_BY_FOURS / 2 ? small_by_twos(a, n, d) : small_by_fours(a, n, d);
    if (d > LIMB_MAX / 2 && n < FEWEST_WIDE)
        return one_by_one(a, n, d);
    if (n < FEWEST_BY_FOURS)
        return is_narrow(d, 2) ? narrow_by_twos(a, n, d) : wide_by_twos(a, n, d);
    return is_narrow(d, 4) ? narrow_by_fours(a, n, d) : wide_by_fours(a, n, d);
}

/* Exact division goes from the low end, by an odd d. Let k d + 1 = w B, so that w is 1 / B modulo
 * d. Then x + next B is congruent to B times this, which is at most (B - 1) (B + 1). Each limb
 * waits for one product, not two. */
INLINE struct pair fold_up(struct pair x, limb next, limb w)
{
    struct pair rest = pair_sum((struct pair){x.high, 0}, 0, next);
    return pair_sum(product_of(x.low, w), rest.high, rest.low);
}

/* Multiples of an odd d clear limb after limb. In the end they owe nothing only if d divides a. */
INLINE bool is_divisible_by_odd(const limb *a, size_t n, limb d, limb inverse)
{
    limb owed = product_of(a[0] * inverse, d).high, unused = 0;
    for (const limb *end = a + n; ++a != end;)
        owed = divide_step(&unused, *a, owed, d, inverse);
    return owed == 0;
}

static NOINLINE limb is_divisible_by_folding(const limb *a, size_t n, limb d)
{
    limb inverse = invert_odd_limb(d), w = product_of(-inverse, d).high + 1;
    struct pair x = {a[0], 0};
    for (const limb *end = a + n; ++a != end;)
        x = fold_up(x, *a, w);
    return is_divisible_by_odd((limb[]){x.low, x.high}, 2, d, inverse);
}

limb is_divisible_by_limb(const limb *a, size_t n, limb d)
{
    enum { FEWEST_FOLDED = 8 };
    if (UNLIKELY(d % 2 == 0)) {
        if ((a[0] & (d - 1) & ~d) != 0)
            return false;
        d >>= trailing_zeros(d);
    }
    return LIKELY(n < FEWEST_FOLDED) ? is_divisible_by_odd(a, n, d, invert_odd_limb(d))
                                     : is_divisible_by_folding(a, n, d);
}

/* If the limbs that folding x drops make the number t, then x + t k d is 0 modulo B^n. So with
 * minus the dividend for x, the quotient is t k. */
static NOINLINE limb divide_by_folding(limb *q, const limb *a, size_t n, limb d)
{
    unsigned twos = trailing_zeros(d);
    limb k = -invert_odd_limb(d >> twos), w = product_of(k, d >> twos).high + 1;
    limb current = a[1], carry = 0;
    struct pair x = pair_sum((struct pair){~shifted_down(current, a[0], twos), 0}, 0, 1);
    for (size_t i = 0;; i++) {
        struct pair product = pair_sum(product_of(x.low, k), 0, carry);
        q[i] = product.low;
        carry = product.high;
        if (i == n - 2)
            break;
        limb above = a[i + 2];
        x = fold_up(x, ~shifted_down(above, current, twos), w);
        current = above;
    }
    q[n - 1] = (x.low * w + x.high + ~(current >> twos)) * k + carry;
    return 0;
}

/* For a few limbs, fewer instructions matter more than a shorter wait. */
static NOINLINE limb divide_few_by_odd(limb *q, const limb *a, size_t n, limb d)
{
    limb inverse = invert_odd_limb(d), owed = 0;
    for (const limb *last = a + n - 1; a != last; a++, q++)
        owed = divide_step(q, *a, owed, d, inverse);
    *q = (*a - owed) * inverse;
    return 0;
}

static NOINLINE limb divide_few_by_even(limb *q, const limb *a, size_t n, limb d)
{
    unsigned twos = trailing_zeros(d);
    limb odd = d >> twos, inverse = invert_odd_limb(odd), owed = 0;
    for (const limb *last = a + n - 1; a != last; a++, q++)
        owed = divide_step(q, a[0] >> twos | a[1] << (LIMB_BITS - twos), owed, odd, inverse);
    *q = ((*a >> twos) - owed) * inverse;
    return 0;
}

limb divide_exactly_by_limb(limb *q, const limb *a, size_t n, limb d)
{
    enum { FEWEST_FOLDED = 10 };
    if (UNLIKELY(n >= FEWEST_FOLDED))
        return divide_by_folding(q, a, n, d);
    return d % 2 == 1 ? divide_few_by_odd(q, a, n, d) : divide_few_by_even(q, a, n, d);
}
