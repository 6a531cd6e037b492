/* Numbers are arrays of 64-bit limbs, least significant first, aligned to 8 bytes only. */
#ifndef DOTGMP_KERNELS_LIMB_H
#define DOTGMP_KERNELS_LIMB_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint64_t limb;
typedef unsigned __int128 double_limb;

enum { LIMB_BITS = 64, LIMB_BYTES = 8 };
#define LIMB_MAX UINT64_MAX

/* A step that the compiler specialises for each caller's constant arguments. */
#define INLINE static inline __attribute__((always_inline))
#define NOINLINE __attribute__((noinline))
#define UNUSED __attribute__((unused))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* Put before a loop whose count is a small constant, to keep its arrays in registers. */
#if defined(DOTGMP_PORTABLE)
#define UNROLLED /* the plain-C twin would only take longer to compile */
#elif defined(__clang__)
#define UNROLLED _Pragma("unroll")
#else
#define UNROLLED _Pragma("GCC unroll 24")
#endif

/* The same, for a count of up to 10 that some callers do not know. */
#if defined(DOTGMP_PORTABLE) || defined(__clang__)
#define UNROLLED_IF_KNOWN
#else
#define UNROLLED_IF_KNOWN _Pragma("GCC unroll 10")
#endif

/* A whole kernel that is compiled again for each size. The twin makes do with one copy. */
#ifdef DOTGMP_PORTABLE
#define SPECIALISED static NOINLINE
#else
#define SPECIALISED INLINE
#endif

/* Checking builds assert every stated bound. */
#ifdef DOTGMP_CHECKING
#include <assert.h>
#define CHECK(condition) assert(condition)
#else
#define CHECK(condition) ((void)sizeof(condition))
#endif

INLINE size_t min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

INLINE size_t max_size(size_t a, size_t b)
{
    return a > b ? a : b;
}

INLINE size_t ceil_div(size_t a, size_t b)
{
    return (a + b - 1) / b;
}

/* The number of bits in x, for x > 0. */
INLINE unsigned bit_length(limb x)
{
    return (unsigned)(LIMB_BITS - __builtin_clzll(x));
}

#endif
