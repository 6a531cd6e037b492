/* The paper's addition and subtraction at one width. sums.c includes this once for each, having
 * defined WIDTH, VECTOR, INTRINSIC(name) and NAMED(name). */

/* Each lane of x plus or minus its bit of `ones`. */
INLINE VECTOR NAMED(nudge)(enum operation operation, VECTOR x, unsigned ones)
{
    VECTOR step = (VECTOR){0} + (operation == ADD ? 1 : -1);
    return INTRINSIC(mask_add_epi64)(x, (__mmask8)ones, x, step);
}

/* The lanes that wrapped round on the way from `before` to `after`. */
INLINE unsigned NAMED(wrapped)(enum operation operation, VECTOR before, VECTOR after)
{
    return operation == ADD ? INTRINSIC(cmplt_epu64_mask)(after, before)
                            : INTRINSIC(cmplt_epu64_mask)(before, after);
}

/* The first `count` lanes. Returns their carry. */
INLINE unsigned NAMED(step)(enum operation operation, limb *r, const limb *a, const limb *b,
                            size_t count, unsigned carry)
{
    __mmask8 used = count == WIDTH ? 0xff : (__mmask8)((1U << count) - 1);
    VECTOR x = INTRINSIC(maskz_loadu_epi64)(used, a), y = INTRINSIC(maskz_loadu_epi64)(used, b);
    VECTOR sum = operation == ADD ? INTRINSIC(add_epi64)(x, y) : INTRINSIC(sub_epi64)(x, y);

    unsigned carries = NAMED(wrapped)(operation, x, sum) << 1 | carry; /* phase 2 */
    VECTOR result = NAMED(nudge)(operation, sum, carries);             /* phase 3 */
    unsigned cascades = NAMED(wrapped)(operation, sum, result);
    if (UNLIKELY(cascades != 0)) { /* phase 4 */
        VECTOR full = (VECTOR){0} - (operation == ADD);
        unsigned passes = INTRINSIC(cmpeq_epu64_mask)(result, full);
        unsigned receiving = ((cascades << 1) + passes) ^ passes;
        result = NAMED(nudge)(operation, result, receiving);
        carries |= receiving;
    }
    INTRINSIC(mask_storeu_epi64)(r, used, result);
    return carries >> count & 1;
}

INLINE limb NAMED(sum)(enum operation operation, limb *r, const limb *a, const limb *b, size_t n)
{
    unsigned carry = 0;
    size_t i = 0;
    for (; i + WIDTH <= n; i += WIDTH)
        carry = NAMED(step)(operation, r + i, a + i, b + i, WIDTH, carry);
    return i == n ? carry : NAMED(step)(operation, r + i, a + i, b + i, n % WIDTH, carry);
}

limb NAMED(paper_add)(limb *r, const limb *a, const limb *b, size_t n)
{
    return NAMED(sum)(ADD, r, a, b, n);
}

limb NAMED(paper_sub)(limb *r, const limb *a, const limb *b, size_t n)
{
    return NAMED(sum)(SUBTRACT, r, a, b, n);
}

#undef WIDTH
#undef VECTOR
#undef INTRINSIC
#undef NAMED
