/* Each try_ function returns false, having written nothing, for a call that is GMP's. `flip` is all
 * ones to subtract, and 0 to add. */
#include "kernels/linear/carry_chain.h"
#include "kernels/mul/mul.h"
#include "kernels/mul/scalar_rows.h"
#include "shim/gmp/routes/division.h"
#include "shim/gmp/routes/integers.h"

INLINE bool try_one_limb_sum(mpz_out r, mpz_in a, mpz_in b, limb flip)
{
    limb sign = sign_mask(a->size), subtracts = sign ^ sign_mask(b->size) ^ flip, carry = subtracts;
    limb low = add_with_carry(low_limb(a), low_limb(b) ^ subtracts, &carry);
    limb borrowed = subtracts & ~carry;
    return try_store(r, (struct wide){(low ^ borrowed) - borrowed, -(carry & ~subtracts)},
                     sign ^ borrowed);
}

limb one_limb_mpz_add(mpz_out r, mpz_in a, mpz_in b, const struct call *call)
{
    return try_one_limb_sum(r, a, b, 0) ? 0 : forward_mpz_add(r, a, b, call);
}

limb one_limb_mpz_sub(mpz_out r, mpz_in a, mpz_in b, const struct call *call)
{
    return try_one_limb_sum(r, a, b, LIMB_MAX) ? 0 : forward_mpz_sub(r, a, b, call);
}

/* For xn >= yn >= 1, and room for xn + 1 limbs. These two keep the sign that r has. */
static NOINLINE limb add_magnitudes(mpz_out r, const limb *x, const limb *y, size_t xn, size_t yn)
{
    limb *out = r->limbs, carry = carry_chain(false, out, x, xn, y, yn);
    out[xn] = carry;
    r->size = with_sign(xn + carry, sign_mask(r->size));
    return 0;
}

/* For x >= y too. */
static NOINLINE limb subtract_magnitudes(mpz_out r, const limb *x, const limb *y, size_t xn,
                                         size_t yn)
{
    limb *out = r->limbs;
    carry_chain(true, out, x, xn, y, yn);
    while (UNLIKELY(out[xn - 1] == 0) && --xn > 0)
        continue;
    r->size = with_sign(xn, sign_mask(r->size));
    return 0;
}

/* For sizes that are not 0, and room for one limb more than the longer. */
INLINE limb add_signed(mpz_out r, const limb *x, int x_size, const limb *y, int y_size)
{
    size_t xn = (size_t)abs(x_size), yn = (size_t)abs(y_size);
    r->size = xn >= yn ? x_size : y_size;
    if ((x_size ^ y_size) >= 0)
        return xn >= yn ? add_magnitudes(r, x, y, xn, yn) : add_magnitudes(r, y, x, yn, xn);
    if (xn != yn)
        return xn > yn ? subtract_magnitudes(r, x, y, xn, yn)
                       : subtract_magnitudes(r, y, x, yn, xn);
    while (UNLIKELY(x[xn - 1] == y[xn - 1]) && xn > 1)
        xn--;
    __asm__("cmp %[y_top], %[x_top]\n mov %[x], %[x_top]\n cmovb %[y], %[x]\n cmovb %[x_top], "
            "%[y]\n cmovb %[y_size], %[x_size]"
            : [x] "+&r"(x), [y] "+&r"(y), [x_size] "+&r"(x_size), [x_top] "=&r"(yn)
            : "3"(x[xn - 1]), [y_top] "m"(y[xn - 1]), [y_size] "r"(y_size)
            : "cc");
    r->size = x_size;
    return subtract_magnitudes(r, x, y, xn, xn);
}

INLINE bool suits_sum(mpz_in r, mpz_in a, mpz_in b)
{
    return LIKELY(a->size != 0 && b->size != 0 && abs(a->size) < r->room && abs(b->size) < r->room);
}

limb short_mpz_add(mpz_out r, mpz_in a, mpz_in b, const struct call *call)
{
    if (!suits_sum(r, a, b))
        return forward_mpz_add(r, a, b, call);
    return add_signed(r, a->limbs, a->size, b->limbs, b->size);
}

limb short_mpz_sub(mpz_out r, mpz_in a, mpz_in b, const struct call *call)
{
    if (!suits_sum(r, a, b))
        return forward_mpz_sub(r, a, b, call);
    return add_signed(r, a->limbs, a->size, b->limbs, -b->size);
}

limb one_limb_mpz_mul(mpz_out r, mpz_in a, mpz_in b, const struct call *call)
{
    if (try_store(r, times(low_limb(a), low_limb(b)), sign_mask(a->size ^ b->size)))
        return 0;
    return forward_mpz_mul(r, a, b, call);
}

limb one_limb_mpz_mul_ui(mpz_out r, mpz_in a, limb b, const struct call *call)
{
    return try_store(r, times(low_limb(a), b), sign_mask(a->size))
               ? 0
               : forward_mpz_mul_ui(r, a, b, call);
}

/* The limb b holds a signed long. */
limb one_limb_mpz_mul_si(mpz_out r, mpz_in a, limb b, const struct call *call)
{
    limb sign = sign_mask((long)b);
    if (try_store(r, times(low_limb(a), (b ^ sign) - sign), sign_mask(a->size) ^ sign))
        return 0;
    return forward_mpz_mul_si(r, a, b, call);
}

static NOINLINE limb scale(mpz_out r, const limb *x, size_t n, limb b, limb sign)
{
    limb top = r->limbs[n] = long_row(STORE_PRODUCT, r->limbs, r->limbs, x, n, b);
    r->size = with_sign(n + (top != 0), sign);
    return 0;
}

limb short_mpz_mul_ui(mpz_out r, mpz_in a, limb b, const struct call *call)
{
    if (b == 0 || abs(a->size) >= r->room)
        return forward_mpz_mul_ui(r, a, b, call);
    return scale(r, a->limbs, limb_count(a), b, sign_mask(a->size));
}

limb short_mpz_mul_si(mpz_out r, mpz_in a, limb b, const struct call *call)
{
    limb sign = sign_mask((long)b);
    if (b == 0 || abs(a->size) >= r->room)
        return forward_mpz_mul_si(r, a, b, call);
    return scale(r, a->limbs, limb_count(a), (b ^ sign) - sign, sign_mask(a->size) ^ sign);
}

/* For sizes that are not 0. Returns the product's size. */
INLINE int multiply(limb *out, mpz_in a, mpz_in b)
{
    size_t an = limb_count(a), bn = limb_count(b);
    limb sign = sign_mask(a->size ^ b->size), most = an + bn;
    limb top = an >= bn ? mul_few(out, a->limbs, an, b->limbs, bn, vectors_allowed())
                        : mul_few(out, b->limbs, bn, a->limbs, an, vectors_allowed());
    return with_sign(most - (top == 0), sign);
}

static NOINLINE limb multiply_apart(mpz_out r, mpz_in a, mpz_in b)
{
    r->size = multiply(r->limbs, a, b);
    return 0;
}

static NOINLINE limb multiply_in_place(mpz_out r, mpz_in a, mpz_in b)
{
    limb product[2 * SCALAR_UNROLLED_LIMBS];
    size_t n = limb_count(a) + limb_count(b);
    r->size = multiply(product, a, b);
    for (size_t i = 0; i < n; i++)
        r->limbs[i] = opaque(product[i]);
    return 0;
}

static NOINLINE limb multiply_two_by_two(mpz_out r, mpz_in a, mpz_in b)
{
    limb x[4], *out = r->limbs;
    mul_row(x, a->limbs, 2, b->limbs[0]);
    addmul_row(x + 1, a->limbs, 2, b->limbs[1]);
    r->size = with_sign(4 - (x[3] == 0), sign_mask(a->size ^ b->size));
    out[0] = opaque(x[0]), out[1] = opaque(x[1]), out[2] = opaque(x[2]), out[3] = opaque(x[3]);
    return 0;
}

INLINE bool starts_inside(mpz_in a, mpz_in r)
{
    return (uintptr_t)a->limbs - (uintptr_t)r->limbs < (size_t)r->room * LIMB_BYTES;
}

limb short_mpz_mul(mpz_out r, mpz_in a, mpz_in b, const struct call *call)
{
    if (UNLIKELY(a->size == 0 || b->size == 0 || abs(a->size) + abs(b->size) > r->room))
        return forward_mpz_mul(r, a, b, call);
    if (abs(a->size) == 2 && abs(b->size) == 2)
        return multiply_two_by_two(r, a, b);
    if (b->size == 1 || b->size == -1)
        return scale(r, a->limbs, limb_count(a), b->limbs[0], sign_mask(a->size ^ b->size));
    return starts_inside(a, r) || starts_inside(b, r) ? multiply_in_place(r, a, b)
                                                      : multiply_apart(r, a, b);
}

INLINE bool try_one_limb_addmul(mpz_out r, mpz_in a, limb b, limb flip)
{
    if (UNLIKELY(r->room < 2))
        return false;
    size_t n = limb_count(r);
    struct wide old = {r->limbs[0] & -(limb)(n > 0), r->limbs[n / 2] & -(limb)(n / 2)};
    struct signed_sum sum =
        signed_sum(old, sign_mask(r->size), times(low_limb(a), b), sign_mask(a->size) ^ flip);
    if (UNLIKELY(r->room < 3) && sum.top != 0)
        return false;
    store_sum(r, sum);
    return true;
}

limb one_limb_mpz_addmul(mpz_out r, mpz_in a, mpz_in b, const struct call *call)
{
    return try_one_limb_addmul(r, a, low_limb(b), sign_mask(b->size))
               ? 0
               : forward_mpz_addmul(r, a, b, call);
}

limb one_limb_mpz_submul(mpz_out r, mpz_in a, mpz_in b, const struct call *call)
{
    return try_one_limb_addmul(r, a, low_limb(b), ~sign_mask(b->size))
               ? 0
               : forward_mpz_submul(r, a, b, call);
}

limb one_limb_mpz_addmul_ui(mpz_out r, mpz_in a, limb b, const struct call *call)
{
    return try_one_limb_addmul(r, a, b, 0) ? 0 : forward_mpz_addmul_ui(r, a, b, call);
}

limb one_limb_mpz_submul_ui(mpz_out r, mpz_in a, limb b, const struct call *call)
{
    return try_one_limb_addmul(r, a, b, LIMB_MAX) ? 0 : forward_mpz_submul_ui(r, a, b, call);
}

/* r += x * b with the sign given, in place, for xn >= 1 and room for a limb more than the longer.
 */
static NOINLINE limb add_row_to(mpz_out r, const limb *x, size_t xn, limb b, limb sign)
{
    limb *out = r->limbs;
    size_t n = limb_count(r);
    for (; n < xn; n = opaque(n + 1))
        out[n] = 0;
    if (sign_mask(r->size) == sign) {
        out[n] = increase(out + xn, n - xn, long_row(ADD_PRODUCT, out, out, x, xn, b));
    } else {
        limb borrow = decrease(out + xn, n - xn, long_row(SUBTRACT_PRODUCT, out, out, x, xn, b));
        limb carry = LIMB_MAX;
        out[n] = -borrow;
        for (size_t i = 0; borrow != 0 && i <= n; i++) /* the result has changed its sign */
            out[i] = add_with_carry(~out[i], 0, &carry);
        sign = borrow != 0 ? sign : ~sign;
    }
    n += out[n] != 0;
    while (UNLIKELY(out[n - 1] == 0) && --n > 0)
        continue;
    r->size = with_sign(n, sign);
    return 0;
}

INLINE bool suits_row(mpz_in r, mpz_in a)
{
    return LIKELY(a->size != 0 && abs(a->size) < r->room && abs(r->size) < r->room);
}

limb short_mpz_addmul_ui(mpz_out r, mpz_in a, limb b, const struct call *call)
{
    if (!suits_row(r, a))
        return forward_mpz_addmul_ui(r, a, b, call);
    return add_row_to(r, a->limbs, limb_count(a), b, sign_mask(a->size));
}

limb short_mpz_submul_ui(mpz_out r, mpz_in a, limb b, const struct call *call)
{
    if (!suits_row(r, a))
        return forward_mpz_submul_ui(r, a, b, call);
    return add_row_to(r, a->limbs, limb_count(a), b, ~sign_mask(a->size));
}

INLINE bool try_short_addmul(mpz_out r, mpz_in a, mpz_in b, int sign)
{
    if (fits(a, 1) || fits(b, 1)) {
        mpz_in row = fits(b, 1) ? a : b, factor = fits(b, 1) ? b : a;
        if (!suits_row(r, row))
            return false;
        add_row_to(r, row->limbs, limb_count(row), low_limb(factor),
                   sign_mask(a->size ^ b->size ^ sign));
        return true;
    }
    if (abs(a->size) + abs(b->size) >= r->room || r->size == 0 || abs(r->size) >= r->room)
        return false;
    limb product[2 * MOST_IN_ADDMUL];
    int size = sign * multiply(product, a, b);
    add_signed(r, r->limbs, r->size, product, size);
    return true;
}

limb short_mpz_addmul(mpz_out r, mpz_in a, mpz_in b, const struct call *call)
{
    return try_short_addmul(r, a, b, 1) ? 0 : forward_mpz_addmul(r, a, b, call);
}

limb short_mpz_submul(mpz_out r, mpz_in a, mpz_in b, const struct call *call)
{
    return try_short_addmul(r, a, b, -1) ? 0 : forward_mpz_submul(r, a, b, call);
}

/* Dividing by 0, or with a remainder, breaks GMP's rules, and gets whatever GMP makes of it. */
INLINE bool try_exact_division(mpz_out q, mpz_in a, mpz_in d)
{
    if (UNLIKELY(d->size == 0 || q->room == 0))
        return false;
    limb divisor = d->limbs[0], rest = 0, high = 0;
    if (!fits(a, 1) && (rest = a->limbs[1]) >= divisor)
        high = divide_limb(0, rest, divisor, &rest);
    limb low = divide_limb(rest, low_limb(a), divisor, &rest);
    return rest == 0 && try_store(q, (struct wide){low, high}, sign_mask(a->size ^ d->size));
}

limb one_limb_mpz_divexact(mpz_out q, mpz_in a, mpz_in d, const struct call *call)
{
    return try_exact_division(q, a, d) ? 0 : forward_mpz_divexact(q, a, d, call);
}

limb one_limb_mpz_divexact_gcd(mpz_out q, mpz_in a, mpz_in d, const struct call *call)
{
    return try_exact_division(q, a, d) ? 0 : forward_mpz_divexact_gcd(q, a, d, call);
}

limb short_mpz_divexact(mpz_out q, mpz_in a, mpz_in d, const struct originals *gmp)
{
    size_t an = limb_count(a), dn = limb_count(d), qn = an - dn + 1;
    limb spare[MOST_IN_QUOTIENT], sign = sign_mask(a->size ^ d->size);
    limb *out = starts_inside(a, q) || starts_inside(d, q) ? spare : q->limbs;
    route_divexact(out, a->limbs, an, d->limbs, dn, &(struct call){gmp, NULL});
    for (size_t i = 0; i < qn && out == spare; i++)
        q->limbs[i] = opaque(spare[i]);
    qn -= out[qn - 1] == 0;
    while (UNLIKELY(qn > 0 && out[qn - 1] == 0)) /* only if the division was not exact */
        qn--;
    q->size = with_sign(qn, sign);
    return 0;
}
