/* Long division with the window of the dividend in memory. */
#include "kernels/division/estimate.h"
#include "kernels/division/scalar_schoolbook.h"

/* r = x + a * b + carry, in the n <= SCHOOLBOOK_LIMBS limbs that end at each pointer. The result
 * may be x. Returns the limb carried.
 *
 * It jumps into the middle of the longest row, whose far displacements give every step one length.
 * The steps take turns with two registers for their high halves, so both start as the carry. */
static NOINLINE limb add_long_row(limb *r, const limb *x, limb b, const limb *a, size_t n,
                                  limb carry)
{
    CHECK(n >= 1 && n <= SCHOOLBOOK_LIMBS);
#ifdef DOTGMP_PORTABLE
    return stored_row(ADD_PRODUCT, r - n, x - n, a - n, n, b, carry);
#else
    enum { FAR = 128 };
    limb other = carry, low = 0, entry = n;
    /* clang-format off */
#define STEP(from, to)                                                                             \
    "mulx .Lat%=(%[a]), %[low], %[" to "]\n adox %[" from "], %[low]\n"                            \
    "adcx .Lat%=(%[x]), %[low]\n mov %[low], .Lat%=(%[r])\n .set .Lat%=, .Lat%= + 8\n"
    __asm__ volatile("imul $(1f - 2f) / %c[steps], %[entry], %[entry]\n"
                     "lea 2f(%%rip), %[low]\n add %[low], %[entry]\n"
                     "xor %k[low], %k[low]\n notrack jmp *%[entry]\n"
                     ".set .Lat%=, -%c[far] - 8 * %c[steps]\n"
                     "1: .rept %c[steps] / 2\n"
                     STEP("carry", "other") STEP("other", "carry")
                     ".endr\n"
                     "2: mov $0, %k[low]\n adox %[low], %[carry]\n adcx %[low], %[carry]"
                     : [carry] "+&r"(carry), [other] "+&r"(other), [low] "=&r"(low),
                       [entry] "+&r"(entry)
                     : [r] "D"((uintptr_t)r + FAR), [x] "S"((uintptr_t)x + FAR),
                       [a] "c"((uintptr_t)a + FAR), "d"(b), [steps] "i"(SCHOOLBOOK_LIMBS),
                       [far] "i"(FAR)
                     : "cc", "memory");
#undef STEP
    /* clang-format on */
    return carry;
#endif
}

/* r = ~a, for n >= 2, two limbs at a time. */
INLINE void complement(limb *r, const limb *a, size_t n)
{
    typedef limb two_limbs __attribute__((vector_size(16), aligned(LIMB_BYTES), may_alias));
    *(two_limbs *)r = ~*(const two_limbs *)a;
    for (size_t i = n; i > 2; i -= 2)
        *(two_limbs *)(r + i - 2) = ~*(const two_limbs *)(a + i - 2);
}

/* Adds d until what was borrowed is repaid. Returns how often. */
static NOINLINE limb add_back(limb *x, const limb *d, size_t dn, limb owed)
{
    limb times = 0;
    for (; owed != 0; times++)
        owed -= long_row(ADD_PRODUCT, x, x, d, dn, 1);
    return times;
}

/* The first window is in n, the last goes to r, and those between take turns in two buffers. A
 * step adds a multiple of ~d + 1, which is quicker than subtracting.
 *
 * Without `exactly`, it stops at the estimate of the last digit, and returns its fraction. Steps
 * may then ignore what lies below limb dn - 3 of the dividend. Each raises the last fraction by
 * under one unit, and may leave a window whose digit is B. So a fraction of 0 ends the attempt. */
INLINE limb divide_in_memory(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn,
                             bool exactly)
{
    CHECK(dn > 2 && dn <= SCHOOLBOOK_LIMBS);
    limb buffers[2][SCHOOLBOOK_LIMBS + 1], not_d[SCHOOLBOOK_LIMBS], above = 0;
    unsigned shift = leading_zeros(d[dn - 1]);
    struct pair top = top_of(d[dn - 1], d, dn - 1, shift);
    size_t j = begin_quotient(q, &above, n, nn, d, dn) - 1;
    const limb *end = n + j + dn;
    limb digit = first_digit(top_of(above, end - 2, 2, shift), top);
    struct pair inverse = j > 0 ? invert(top) : top;
    limb *to = buffers[0] + SCHOOLBOOK_LIMBS + 1, *spare = buffers[1] + SCHOOLBOOK_LIMBS + 1;
    /* In a long run of rows, the jump into one of a new width is often mispredicted. */
    size_t rounding = j < 13 ? 0 : 3;
    complement(not_d, d, dn);
    for (;;) {
        size_t width = exactly ? dn : min_size(dn, (j + 3 + rounding) & ~rounding);
        if (exactly && UNLIKELY(j == 0))
            to = r + dn;
        limb borrow = digit - add_long_row(to, end, digit, not_d + dn, width, digit);
        if (UNLIKELY(borrow != above))
            digit -= add_back(to - width, d + dn - width, width, borrow - above);
        CHECK(is_below(to - width, d + dn - width, width));
        q[j] = digit;
        if (exactly && j == 0)
            return 0;
        j--;
        *(to - width - 1) = width == dn ? n[j] : LIMB_MAX; /* no less than what was ignored */
        end = to - 1;
        limb next[] = {end[-2], end[-1]};
        above = *end; // NOLINT(clang-analyzer-core.uninitialized.Assign): the row wrote it
        limb *used = to;
        to = spare;
        spare = used;
        struct pair guess = estimate(top_of(above, next, 2, shift), inverse, top);
        digit = guess.high;
        if (!exactly && (j == 0 || UNLIKELY(guess.low == 0))) {
            q[j] = digit;
            return guess.low;
        }
    }
}

limb divide_by_long_rows(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn)
{
    return divide_in_memory(q, r, n, nn, d, dn, true);
}

/* The last fraction is too large by up to OVERSHOOT, and by one for each step and for the limbs
 * that were left unread. */
static NOINLINE enum certainty quotient_by_long_rows(limb *q, const limb *n, size_t nn,
                                                     const limb *d, size_t dn)
{
    limb fraction = divide_in_memory(q, NULL, n, nn, d, dn, false);
    return fraction > OVERSHOOT + nn - dn + 1 ? CERTAIN : fraction != 0 ? MAY_BE_HIGH : UNFINISHED;
}

/* Leaving the low limbs of n and d unread never lowers the quotient. It raises the remainder by
 * less than q, in units of the lowest limb that is read. */
enum certainty schoolbook_quotient(limb *q, const limb *n, size_t nn, const limb *d, size_t dn)
{
    size_t read = divisor_limbs_read(nn, dn), unread = dn - read;
    if (read > REGISTER_LIMBS)
        return quotient_by_long_rows(q, n + unread, nn - unread, d + unread, read);
    limb is_near_multiple = schoolbook_divide(q, NULL, n + unread, nn - unread, d + unread, read);
    return is_near_multiple && unread > 0 ? MAY_BE_HIGH : CERTAIN;
}

/* The remainder is far smaller than d, so its low dn limbs show its sign. They are the complement
 * of ~n + q d. */
void settle_quotient(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn)
{
    size_t qn = nn - dn + 1, rows = min_size(qn - (qn > 1 && q[qn - 1] == 0), dn);
    complement(r, n, dn);
    for (size_t i = 0; i < rows; i++) {
        limb carry = 0;
        for (size_t end = i; end < dn;) {
            size_t run = min_size(dn - end, SCHOOLBOOK_LIMBS);
            end += run;
            carry = add_long_row(r + end, r + end, q[i], d + end - i, run, carry);
        }
    }
    CHECK(~r[dn - 1] + OVERSHOOT + qn + 1 <= 2 * (OVERSHOOT + qn + 1));
    decrease(q, qn, ~r[dn - 1] >> (LIMB_BITS - 1));
}
