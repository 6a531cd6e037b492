#include "tools/bench/paper/variants.h"

#include <immintrin.h>

enum operation { ADD, SUBTRACT };

#define WIDTH 2
#define VECTOR __m128i
#define INTRINSIC(name) _mm_##name
#define NAMED(name) name##_2
#include "tools/bench/paper/sum_template.h"

#define WIDTH 4
#define VECTOR __m256i
#define INTRINSIC(name) _mm256_##name
#define NAMED(name) name##_4
#include "tools/bench/paper/sum_template.h"

#define WIDTH 8
#define VECTOR __m512i
#define INTRINSIC(name) _mm512_##name
#define NAMED(name) name##_8
#include "tools/bench/paper/sum_template.h"

INLINE limb sum_by_intrinsics(enum operation operation, limb *r, const limb *a, const limb *b,
                              size_t n)
{
    unsigned char carry = 0;
    for (size_t i = 0; i < n; i++) {
        unsigned long long result;
        carry = operation == ADD ? _addcarry_u64(carry, a[i], b[i], &result)
                                 : _subborrow_u64(carry, a[i], b[i], &result);
        r[i] = result;
    }
    return carry;
}

INLINE limb sum_by_comparing(enum operation operation, limb *r, const limb *a, const limb *b,
                             size_t n)
{
    limb carry = 0;
    for (size_t i = 0; i < n; i++) {
        limb x = a[i], sum = operation == ADD ? x + b[i] : x - b[i];
        limb result = operation == ADD ? sum + carry : sum - carry;
        carry = operation == ADD ? (sum < x) | (result < sum) : (sum > x) | (result > sum);
        r[i] = result;
    }
    return carry;
}

limb intrinsic_add(limb *r, const limb *a, const limb *b, size_t n)
{
    return sum_by_intrinsics(ADD, r, a, b, n);
}

limb intrinsic_sub(limb *r, const limb *a, const limb *b, size_t n)
{
    return sum_by_intrinsics(SUBTRACT, r, a, b, n);
}

limb plain_add(limb *r, const limb *a, const limb *b, size_t n)
{
    return sum_by_comparing(ADD, r, a, b, n);
}

limb plain_sub(limb *r, const limb *a, const limb *b, size_t n)
{
    return sum_by_comparing(SUBTRACT, r, a, b, n);
}
