/* The sizes, in limbs, from which each method is used. DOTGMP_THRESHOLDS overrides them, within
 * limits between which every result is right and the constant-time rule holds. */
#ifndef DOTGMP_KERNELS_THRESHOLDS_H
#define DOTGMP_KERNELS_THRESHOLDS_H

#include <stddef.h>

#define THRESHOLD_NEVER 1000000000

/* X(name, default, least, most) */
/* clang-format off */
#define DOTGMP_THRESHOLDS(X)                                                                       \
    X(add, 64, 1, THRESHOLD_NEVER)           /* add_n and sub_n leave GMP */                       \
    X(mul_1, 40, 1, THRESHOLD_NEVER)         /* mul_1, addmul_1 and submul_1 do */                 \
    X(shift, 40, 1, THRESHOLD_NEVER)         /* lshift and rshift do */                            \
    X(short_product, 49, 1, 257)             /* products to 16 limbs take IFMA: an * bn */         \
    X(short_square, 9, 5, 17)                /* squares do */                                      \
    X(basecase, 64, 1, THRESHOLD_NEVER)      /* longer ones by a short b do: an * (bn - 1) */      \
    X(karatsuba, 100, 33, THRESHOLD_NEVER)   /* products take Karatsuba's method */                \
    X(karatsuba_square, 180, 33, THRESHOLD_NEVER) /* squares do */                                 \
    X(ntt, 330, 65, 800)                     /* products take the transform: sqrt(an * bn) */      \
    X(ntt_square, 500, 65, 800)              /* squares do */                                      \
    X(ntt_lopsided, 130, 65, 2000)           /* lopsided products do: the shorter operand */       \
    X(ntt_wrapped, 180, 16, 2000)            /* wrap-around products do: the shorter operand */    \
    X(mullo, 11, 1, THRESHOLD_NEVER)         /* mullo_n leaves GMP */                              \
    X(mulmod, 24, 1, THRESHOLD_NEVER)        /* mulmod_bnm1 and sqrmod_bnm1 do: rn */              \
    X(division, 640, 1, THRESHOLD_NEVER)     /* a division takes IFMA: qn * (dn + 4) */            \
    X(division_again, 9, 1, THRESHOLD_NEVER) /* one by a familiar divisor does: qn and dn */       \
    X(quotient, 28, 1, THRESHOLD_NEVER)      /* div_q also needs a quotient this long */           \
    X(division_ntt, 600, 6, THRESHOLD_NEVER) /* a division takes the fast products: the divisor */ \
    X(divrem_1, 48, 1, THRESHOLD_NEVER)      /* a division by one limb takes four streams */       \
    X(mod_1, 80, 1, THRESHOLD_NEVER)         /* a remainder by one limb takes IFMA */              \
    X(divexact, 18, 1, THRESHOLD_NEVER)      /* an exact division takes IFMA: the quotient */      \
    X(gcd_step, 18, 1, THRESHOLD_NEVER)      /* GMP's gcd steps take IFMA */                       \
    X(gcd_vector, 10, 2, THRESHOLD_NEVER)    /* a gcd's own passes take IFMA */                    \
    X(half_gcd, 750, 1, 20000)               /* gcds go back to GMP's half gcd: the shorter */     \
    X(half_gcd_scalar, 300, 1, 20000)        /* they do under DOTGMP_SCALAR */                     \
    X(redc, 12, 9, 111)                      /* Montgomery reductions take IFMA */                 \
    X(power, 1, 1, THRESHOLD_NEVER)          /* powm and sec_powm do: the modulus */               \
    X(power_digits, 5, 1, 9)                 /* powers go from limbs to 52-bit digits */           \
    X(power_ntt, 500, 1, 820)                /* and back to GMP's loop, on our products */
/* clang-format on */

struct thresholds {
#define X(name, standard, least, most) size_t name;
    DOTGMP_THRESHOLDS(X)
#undef X
};

/* Written once, before any kernel runs. */
extern __attribute__((visibility("hidden"))) struct thresholds thresholds;

#endif
