/* Scalar products of a constant size, up to ROW_LIMBS limbs, a row at a time. A row keeps two carry
 * chains going, one in CF and one in OF, which no compiler does. No step branches on a value.
 * tests/portable/scalar_rows.h is the plain-C twin of the assembly here. */
#ifndef DOTGMP_KERNELS_MUL_SCALAR_ROWS_H
#define DOTGMP_KERNELS_MUL_SCALAR_ROWS_H

#include "kernels/scalar.h"

enum { ROW_LIMBS = 8 };

enum use { STORE_PRODUCT, ADD_PRODUCT, SUBTRACT_PRODUCT };

#ifdef DOTGMP_PORTABLE
#include "tests/portable/scalar_rows.h"
#else
/* clang-format off */
/* STEP(i, i + 1) for each i below n. */
#define STEPS_1(STEP) STEP(0, 1)
#define STEPS_2(STEP) STEPS_1(STEP) STEP(1, 2)
#define STEPS_3(STEP) STEPS_2(STEP) STEP(2, 3)
#define STEPS_4(STEP) STEPS_3(STEP) STEP(3, 4)
#define STEPS_5(STEP) STEPS_4(STEP) STEP(4, 5)
#define STEPS_6(STEP) STEPS_5(STEP) STEP(5, 6)
#define STEPS_7(STEP) STEPS_6(STEP) STEP(6, 7)
#define STEPS_8(STEP) STEPS_7(STEP) STEP(7, 8)
#define STEPS_9(STEP) STEPS_8(STEP) STEP(8, 9)
#define STEPS_10(STEP) STEPS_9(STEP) STEP(9, 10)

#define FOR_SIZE(n, ROW)                                                                           \
    switch (n) {                                                                                   \
    case 1: ROW(1); break;  case 2: ROW(2); break;  case 3: ROW(3); break;  case 4: ROW(4); break; \
    case 5: ROW(5); break;  case 6: ROW(6); break;  case 7: ROW(7); break;  default: ROW(8);       \
    }

#define UPDATED(i, j) [x##i] "+&r"(x[i]),
#define WRITTEN(i, j) [x##j] "=&r"(x[j]),

/* x[0..n] = a * b */
INLINE void mul_row(limb *x, const limb *a, size_t n, limb b)
{
    limb low;
#define MULTIPLY(i, j)                                                                             \
    ".if " #i "\n mulx 8*" #i "(%[a]), %[low], %[x" #j "]\n adc %[low], %[x" #i "]\n"              \
    ".else\n mulx (%[a]), %[x0], %[x1]\n.endif\n"
#define ROW(n)                                                                                     \
    __asm__("xor %k[low], %k[low]\n" STEPS_##n(MULTIPLY) "adc $0, %[x" #n "]"                      \
            : [x0] "=&r"(x[0]), STEPS_##n(WRITTEN) [low] "=&r"(low)                                \
            : [a] "r"(a), "d"(b) : "cc", "memory")
    FOR_SIZE(n, ROW)
#undef ROW
}

/* x[0..n] = x[0..n - 1] + a * b */
INLINE void addmul_row(limb *x, const limb *a, size_t n, limb b)
{
    limb low, high;
#define ACCUMULATE(i, j)                                                                           \
    "mulx 8*" #i "(%[a]), %[low], %[high]\n adcx %[low], %[x" #i "]\n adox %[high], %[x" #j "]\n"
#define ROW(n)                                                                                     \
    __asm__("xor %k[x" #n "], %k[x" #n "]\n" STEPS_##n(ACCUMULATE) "adc $0, %[x" #n "]"            \
            : STEPS_##n(UPDATED) [x##n] "=&r"(x[n]), [low] "=&r"(low), [high] "=&r"(high)          \
            : [a] "r"(a), "d"(b) : "cc", "memory")
    FOR_SIZE(n, ROW)
#undef ROW
}

/* x[0..n] = x[0] + x[1..n] + a * b. A loop of these moves no limb between registers. */
INLINE void shifting_row(limb *x, const limb *a, size_t n, limb b)
{
    static const limb ZERO = 0;
    limb low;
#define SHIFT_DOWN(i, j)                                                                           \
    "adox %[x" #j "], %[x" #i "]\n mulx 8*" #i "(%[a]), %[low], %[x" #j "]\n"                      \
    "adcx %[low], %[x" #i "]\n"
#define ROW(n)                                                                                     \
    __asm__("xor %k[low], %k[low]\n" STEPS_##n(SHIFT_DOWN)                                         \
            "adox %[zero], %[x" #n "]\n adc $0, %[x" #n "]"                                        \
            : STEPS_##n(UPDATED) [x##n] "+&r"(x[n]), [low] "=&r"(low)                              \
            : [a] "r"(a), "d"(b), [zero] "m"(ZERO) : "cc", "memory")
    FOR_SIZE(n, ROW)
#undef ROW
}

/* x[0..n] = x[0..n - 1] + a */
INLINE void add_row(limb *x, const limb *a, size_t n)
{
#define SUM(i, j) "adc 8*" #i "(%[a]), %[x" #i "]\n"
#define ROW(n)                                                                                     \
    __asm__("xor %k[x" #n "], %k[x" #n "]\n" STEPS_##n(SUM) "adc $0, %[x" #n "]"                   \
            : STEPS_##n(UPDATED) [x##n] "=&r"(x[n]) : [a] "r"(a) : "cc", "memory")
    FOR_SIZE(n, ROW)
#undef ROW
}

/* The same for an a of 2 to 4 limbs, which may be in registers too. */
INLINE void add_short_row(limb *x, const limb *a, size_t n)
{
#define SUM_OF(i, j) "adc %[a" #i "], %[x" #i "]\n"
#define ADDEND(i, j) [a##i] "rm"(a[i]),
#define ROW(n)                                                                                     \
    __asm__("xor %k[x" #n "], %k[x" #n "]\n" STEPS_##n(SUM_OF) "adc %[zero], %[x" #n "]"           \
            : STEPS_##n(UPDATED) [x##n] "=&r"(x[n]) : STEPS_##n(ADDEND) [zero] "i"(0) : "cc")
    if (n == 2)
        ROW(2);
    else if (n == 3)
        ROW(3);
    else
        ROW(4);
#undef ROW
}

/* x[0..n - 1] += a + carry, for a carry of 0 or 1. Returns the carry out. */
INLINE limb add_row_carrying(limb *x, const limb *a, size_t n, limb carry)
{
#define ROW(n)                                                                                     \
    __asm__("shr %[carry]\n" STEPS_##n(SUM) "adc $0, %[carry]"                                     \
            : STEPS_##n(UPDATED) [carry] "+&r"(carry) : [a] "r"(a) : "cc", "memory")
    FOR_SIZE(n, ROW)
#undef ROW
    return carry;
}

/* x[0..n - 1] += a unless `wanted` is 0, with no carry out. It reads a either way. */
INLINE void add_row_if(limb *x, const limb *a, size_t n, limb wanted)
{
#define SUM_IF(i, j) "cmovnz 8*" #i "(%[a]), %[term]\n adcx %[term], %[x" #i "]\n"
#define ROW(n)                                                                                     \
    __asm__("test %[term], %[term]\n" STEPS_##n(SUM_IF)                                            \
            : STEPS_##n(UPDATED) [term] "+&r"(wanted) : [a] "r"(a) : "cc", "memory")
    FOR_SIZE(n, ROW)
#undef ROW
}

/* x[0..2n - 1] = 2 x + the squares of a's limbs, each in its place. Here x is in memory.
 * A longer x is done in pieces, through `carry`, which is then at most 2. It fits beside a square,
 * whose low limb is 0, 1 or 4 modulo 8. */
INLINE void double_and_add_squares(limb *x, const limb *a, size_t n, limb *carry)
{
    limb low, high, word = carry != NULL ? *carry : 0, factor;
#define DOUBLE(at, half)                                                                           \
    "mov " at "(%[x]), %[word]\n adcx %[word], %[word]\n adox %[" half "], %[word]\n"              \
    "mov %[word], " at "(%[x])\n"
#define ADD_SQUARE(i, j)                                                                           \
    "mov 8*" #i "(%[a]), %%rdx\n mulx %%rdx, %[low], %[high]\n"                                    \
    ".if !" #i "\n add %[word], %[low]\n xor %k[word], %k[word]\n.endif\n"                         \
    DOUBLE("16*" #i, "low") DOUBLE("16*" #i "+8", "high")
#define CHAIN(steps, last)                                                                         \
    __asm__ volatile(steps last                                                                    \
                     : [low] "=&r"(low), [high] "=&r"(high), [word] "+&r"(word), "=&d"(factor)     \
                     : [x] "r"(x), [a] "r"(a) : "cc", "memory")
#define ROW(n)                                                                                     \
    if (carry == NULL)                                                                             \
        CHAIN(STEPS_##n(ADD_SQUARE), "");                                                          \
    else                                                                                           \
        CHAIN(STEPS_##n(ADD_SQUARE), "mov $0, %k[word]\n seto %b[word]\n adc $0, %[word]")
    if (n == 10)
        ROW(10);
    else if (n == 9)
        ROW(9);
    else
        FOR_SIZE(n, ROW)
#undef ROW
#undef CHAIN
    if (carry != NULL)
        *carry = word;
}

/* The same in registers, for n from 2 to 4. The two ends of x count as 0. */
INLINE void finish_square(limb *x, const limb *a, size_t n)
{
    limb low, factor;
#define TWICE_PLUS(k, half) "adcx %[x" #k "], %[x" #k "]\n adox %[" half "], %[x" #k "]\n"
#define SQUARE_TO(i, low) "mov 8*" #i "(%[a]), %%rdx\n mulx %%rdx, %[" low "], %%rdx\n"
#define INNER(i, even, odd)                                                                        \
    SQUARE_TO(i, "low") TWICE_PLUS(even, "low") TWICE_PLUS(odd, "factor")
#define CHAIN(inner, last, even, odd, updated)                                                     \
    __asm__("xor %k[x" #odd "], %k[x" #odd "]\n" SQUARE_TO(0, "x0") TWICE_PLUS(1, "factor")        \
            inner SQUARE_TO(last, "low") TWICE_PLUS(even, "low") TWICE_PLUS(odd, "factor")         \
            : [x0] "=&r"(x[0]), STEPS_##updated(ABOVE) [x##odd] "=&r"(x[odd]), [low] "=&r"(low),   \
              [factor] "=&d"(factor) : [a] "r"(a) : "cc", "memory")
#define ABOVE(i, j) [x##j] "+&r"(x[j]),
    if (n == 2)
        CHAIN("", 1, 2, 3, 2);
    else if (n == 3)
        CHAIN(INNER(1, 2, 3), 2, 4, 5, 4);
    else
        CHAIN(INNER(1, 2, 3) INNER(2, 4, 5), 3, 6, 7, 6);
#undef CHAIN
}

/* r = a * b + carry, x + a * b + carry or x - a * b - carry, all in memory. Returns the limb
 * carried or borrowed. Here n need not be a constant. */
INLINE limb stored_row(enum use use, limb *r, const limb *x, const limb *a, size_t n, limb b,
                       limb carry)
{
    limb low, high;
/* The high half goes to `high` and to `carry` by turns. */
#define LOW_HALF(i)                                                                                \
    ".if " #i " & 1\n mulx 8*" #i "(%[a]), %[low], %[carry]\n adox %[high], %[low]\n"              \
    ".else\n mulx 8*" #i "(%[a]), %[low], %[high]\n adox %[carry], %[low]\n.endif\n"
#define FINISH(i) "mov %[low], 8*" #i "(%[r])\n"
#define STORING(i, j) LOW_HALF(i) FINISH(i)
#define ADDING(i, j) LOW_HALF(i) "adcx 8*" #i "(%[x]), %[low]\n" FINISH(i)
#define SUBTRACTING(i, j) LOW_HALF(i) "not %[low]\n adcx 8*" #i "(%[x]), %[low]\n" FINISH(i)
#define CHAIN(n, first, STEP, last)                                                                \
    __asm__ volatile("xor %k[low], %k[low]\n" first STEPS_##n(STEP)                                \
                     ".if " #n " & 1\n mov %[high], %[carry]\n.endif\n"                            \
                     "mov $0, %k[low]\n adox %[low], %[carry]\n" last                              \
                     : [carry] "+&r"(carry), [low] "=&r"(low), [high] "=&r"(high)                  \
                     : [r] "r"(r), [x] "r"(x), [a] "r"(a), "d"(b) : "cc", "memory")
#define ROW(n)                                                                                     \
    if (use == STORE_PRODUCT)                                                                      \
        CHAIN(n, "", STORING, "");                                                                 \
    else if (use == ADD_PRODUCT)                                                                   \
        CHAIN(n, "", ADDING, "adc $0, %[carry]");                                                  \
    else /* x - y is x + ~y + 1, which borrows unless it carries */                                \
        CHAIN(n, "stc\n", SUBTRACTING, "sbb $-1, %[carry]")
    FOR_SIZE(n, ROW)
#undef ROW
    return carry;
}

/* sum[0..2] += a * *b */
INLINE void add_product(limb *sum, limb a, const limb *b)
{
    limb low, high;
    __asm__("mulx %[b], %[low], %[high]\n add %[low], %0\n adc %[high], %1\n adc $0, %2"
            : "+r"(sum[0]), "+r"(sum[1]), "+r"(sum[2]), [low] "=&r"(low), [high] "=&r"(high)
            : "d"(a), [b] "m"(*b) : "cc");
}
/* clang-format on */
#endif

/* stored_row() at any length, with no carry in. The result may overlap an operand from below. */
INLINE limb long_row(enum use use, limb *r, const limb *x, const limb *a, size_t n, limb b)
{
    limb carry = 0;
    /* With n hidden, the compiler keeps the pointers, and does not work them out again after. */
    for (; n > ROW_LIMBS; n = opaque(n - ROW_LIMBS), r += ROW_LIMBS, x += ROW_LIMBS, a += ROW_LIMBS)
        carry = stored_row(use, r, x, a, ROW_LIMBS, b, carry);
    return stored_row(use, r, x, a, n, b, carry);
}

INLINE void copy_row(limb *to, const limb *from, size_t n)
{
    UNROLLED
    for (size_t i = 0; i < n; i++)
        to[i] = opaque(from[i]); /* or the compiler gathers them into vectors first */
}

INLINE limb stream_limb(limb *x, limb addend, limb a, const limb *b, size_t bn)
{
    x[0] = addend;
    shifting_row(x, b, bn, a);
    return x[0];
}

/* Adds a * b to x[1..bn], and with ADD_PRODUCT the an limbs of `addend` too. The low an limbs of
 * the sum go to r, and the others stay in x[1..bn]. Here an >= 1 need not be a constant. */
INLINE void stream_past(enum use use, limb *x, limb *r, const limb *addend, const limb *a,
                        size_t an, const limb *b, size_t bn)
{
    if (__builtin_constant_p(an)) {
        UNROLLED
        for (size_t i = 0; i < an; i++)
            r[i] = stream_limb(x, use == ADD_PRODUCT ? addend[i] : 0, a[i], b, bn);
        return;
    }
    r += an, addend += an, a += an;
    ptrdiff_t i = -(ptrdiff_t)an;
    do
        r[i] = stream_limb(x, use == ADD_PRODUCT ? addend[i] : 0, a[i], b, bn);
    while (++i < 0);
}

/* r = a * b, for a b of up to two rows' length. The row's limbs stay in registers, and each row
 * finishes one. */
INLINE void mul_by_rows(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    limb x[3 * ROW_LIMBS];
    mul_row(x, a, an, b[0]);
    UNROLLED
    for (size_t j = 1; j < bn; j++) {
        r[j - 1] = x[j - 1];
        addmul_row(x + j, a, an, b[j]);
    }
    copy_row(r + bn - 1, x + bn - 1, an + 1);
}

/* r = a * a. Products of two different limbs are summed once, and doubled. Their rows are shorter
 * than a, and the first can be made in two parts. */
enum { SQUARE_ROWS_LIMBS = ROW_LIMBS + 2, SQUARE_REGISTER_LIMBS = 4 };

INLINE void sqr_by_rows(limb *r, const limb *a, size_t n)
{
    if (n == 1) {
        mul_by_rows(r, a, n, a, n);
        return;
    }
    limb x[2 * SQUARE_ROWS_LIMBS];
    UNROLLED
    for (size_t i = 0; i + 1 < n; i++) {
        if (i > 0) {
            addmul_row(x + 2 * i + 1, a + i + 1, n - i - 1, a[i]);
        } else if (n - 1 <= ROW_LIMBS) {
            mul_row(x + 1, a + 1, n - 1, a[0]);
        } else {
            mul_row(x + 1, a + 1, ROW_LIMBS, a[0]);
            addmul_row(x + 1 + ROW_LIMBS, a + 1 + ROW_LIMBS, n - 1 - ROW_LIMBS, a[0]);
        }
        if (n > SQUARE_REGISTER_LIMBS) {
            r[2 * i + 1] = x[2 * i + 1];
            r[2 * i + 2] = x[2 * i + 2];
        }
    }
    if (n > SQUARE_REGISTER_LIMBS) {
        r[0] = r[2 * n - 1] = 0;
        double_and_add_squares(r, a, n, NULL);
        return;
    }
    finish_square(x, a, n);
    copy_row(r, x, 2 * n);
}

#endif
