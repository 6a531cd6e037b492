/* The one table of interposed functions. The exports, the forwarding, the counters, DOTGMP_DISABLE
 * and DOTGMP_VERIFY all come from it.
 *
 * X(name, symbol, (parameters), (arguments),
 *   since, needs, size, cutoff,
 *   overlaps,
 *   results...)
 *
 *   since      the oldest GMP in which we take it. Only what gmp.h declares may have ANY_RELEASE.
 *   needs      the least CPU on which its route can do anything
 *   size       what the counters classify. Below `cutoff`, a call goes straight to GMP.
 *   overlaps   whether the operands lie as our kernels need. If not, the call is GMP's.
 *   results    all that it writes and returns, for verify mode: see shim/entry/observe.h
 *
 * Every function is declared to return a limb. Where GMP's returns less, the rest is unused. */
#ifndef DOTGMP_SHIM_GMP_FUNCTIONS_H
#define DOTGMP_SHIM_GMP_FUNCTIONS_H

#include "shim/core/table.h"
#include "shim/gmp/integer.h"

/* The releases whose internal functions were compared with what our routes assume. */
enum { GMP_6_1 = ANY_RELEASE + 1, GMP_6_2, GMP_6_3 };

/* clang-format off */
#define GMP_FUNCTIONS(X)                                                                           \
    X(add_n, __gmpn_add_n, (limb *r, const limb *a, const limb *b, size_t n), (r, a, b, n),        \
      ANY_RELEASE, CPU_VECTOR, n, thresholds.add,                                                  \
      is_below_or_apart(r, a, n) && is_below_or_apart(r, b, n),                                    \
      LIMBS(r, n), RETURNS(limb))                                                                  \
    X(sub_n, __gmpn_sub_n, (limb *r, const limb *a, const limb *b, size_t n), (r, a, b, n),        \
      ANY_RELEASE, CPU_VECTOR, n, thresholds.add,                                                  \
      is_below_or_apart(r, a, n) && is_below_or_apart(r, b, n),                                    \
      LIMBS(r, n), RETURNS(limb))                                                                  \
    X(mul_basecase, __gmpn_mul_basecase,                                                           \
      (limb *r, const limb *a, size_t an, const limb *b, size_t bn), (r, a, an, b, bn),            \
      GMP_6_1, CPU_SCALAR, bn, 1,                                                                  \
      is_apart_from_both(r, an + bn, a, an, b, bn),                                                \
      LIMBS(r, an + bn))                                                                           \
    X(sqr_basecase, __gmpn_sqr_basecase, (limb *r, const limb *a, size_t n), (r, a, n),            \
      GMP_6_1, CPU_SCALAR, n, 1,                                                                   \
      is_apart(r, 2 * n, a, n),                                                                    \
      LIMBS(r, 2 * n))                                                                             \
    X(mul, __gmpn_mul,                                                                             \
      (limb *r, const limb *a, size_t an, const limb *b, size_t bn), (r, a, an, b, bn),            \
      ANY_RELEASE, CPU_SCALAR, bn, 1,                                                              \
      is_apart_from_both(r, an + bn, a, an, b, bn),                                                \
      LIMBS(r, an + bn), RETURNS(limb))                                                            \
    X(mul_n, __gmpn_mul_n, (limb *r, const limb *a, const limb *b, size_t n), (r, a, b, n),        \
      ANY_RELEASE, CPU_SCALAR, n, 1,                                                               \
      is_apart_from_both(r, 2 * n, a, n, b, n),                                                    \
      LIMBS(r, 2 * n))                                                                             \
    X(sqr, __gmpn_sqr, (limb *r, const limb *a, size_t n), (r, a, n),                              \
      ANY_RELEASE, CPU_SCALAR, n, 1,                                                               \
      is_apart(r, 2 * n, a, n),                                                                    \
      LIMBS(r, 2 * n))                                                                             \
    X(mul_1, __gmpn_mul_1, (limb *r, const limb *a, size_t n, limb b), (r, a, n, b),               \
      ANY_RELEASE, CPU_VECTOR, n, thresholds.mul_1,                                                \
      is_below_or_apart(r, a, n),                                                                  \
      LIMBS(r, n), RETURNS(limb))                                                                  \
    X(addmul_1, __gmpn_addmul_1, (limb *r, const limb *a, size_t n, limb b), (r, a, n, b),         \
      ANY_RELEASE, CPU_VECTOR, n, thresholds.mul_1,                                                \
      is_same_or_apart(r, n, a, n),                                                                \
      LIMBS(r, n), RETURNS(limb))                                                                  \
    X(submul_1, __gmpn_submul_1, (limb *r, const limb *a, size_t n, limb b), (r, a, n, b),         \
      ANY_RELEASE, CPU_VECTOR, n, thresholds.mul_1,                                                \
      is_same_or_apart(r, n, a, n),                                                                \
      LIMBS(r, n), RETURNS(limb))                                                                  \
    X(lshift, __gmpn_lshift, (limb *r, const limb *a, size_t n, unsigned bits), (r, a, n, bits),   \
      ANY_RELEASE, CPU_VECTOR, n, thresholds.shift,                                                \
      is_below_or_apart(a, r, n),                                                                  \
      LIMBS(r, n), RETURNS(limb))                                                                  \
    X(rshift, __gmpn_rshift, (limb *r, const limb *a, size_t n, unsigned bits), (r, a, n, bits),   \
      ANY_RELEASE, CPU_VECTOR, n, thresholds.shift,                                                \
      is_below_or_apart(r, a, n),                                                                  \
      LIMBS(r, n), RETURNS(limb))                                                                  \
    X(mullo_n, __gmpn_mullo_n, (limb *r, const limb *a, const limb *b, size_t n), (r, a, b, n),    \
      GMP_6_1, CPU_VECTOR, n, thresholds.mullo,                                                    \
      is_apart_from_both(r, n, a, n, b, n),                                                        \
      LIMBS(r, n))                                                                                 \
    X(mulmod_bnm1, __gmpn_mulmod_bnm1,                                                             \
      (limb *r, size_t rn, const limb *a, size_t an, const limb *b, size_t bn, limb *scratch),     \
      (r, rn, a, an, b, bn, scratch),                                                              \
      GMP_6_1, CPU_VECTOR, rn, thresholds.mulmod,                                                  \
      is_apart_from_both(r, min_size(rn, an + bn), a, an, b, bn),                                  \
      LIMBS(r, min_size(rn, an + bn)))                                                             \
    X(sqrmod_bnm1, __gmpn_sqrmod_bnm1,                                                             \
      (limb *r, size_t rn, const limb *a, size_t an, limb *scratch), (r, rn, a, an, scratch),      \
      GMP_6_1, CPU_VECTOR, rn, thresholds.mulmod,                                                  \
      is_apart(r, min_size(rn, 2 * an), a, an),                                                    \
      LIMBS(r, min_size(rn, 2 * an)))                                                              \
    X(tdiv_qr, __gmpn_tdiv_qr,                                                                     \
      (limb *q, limb *r, size_t fraction, const limb *n, size_t nn, const limb *d, size_t dn),     \
      (q, r, fraction, n, nn, d, dn),                                                              \
      ANY_RELEASE, CPU_SCALAR, dn, 1,                                                              \
      is_plain_division(q, r, n, nn, d, dn),                                                       \
      LIMBS(q, nn - dn + 1), LIMBS(r, dn))                                                         \
    X(div_q, __gmpn_div_q,                                                                         \
      (limb *q, const limb *n, size_t nn, const limb *d, size_t dn, limb *scratch),                \
      (q, n, nn, d, dn, scratch),                                                                  \
      GMP_6_1, CPU_SCALAR, dn, 1,                                                                  \
      is_apart_from_both(q, nn - dn + 1, n, nn, d, dn),                                            \
      LIMBS(q, nn - dn + 1))                                                                       \
    X(divrem_1, __gmpn_divrem_1,                                                                   \
      (limb *q, size_t fraction, const limb *a, size_t n, limb d), (q, fraction, a, n, d),         \
      ANY_RELEASE, CPU_SCALAR, n, 1,                                                               \
      is_same_or_apart(q + fraction, n, a, n),                                                     \
      LIMBS(q, fraction + n), RETURNS(limb))                                                       \
    X(mod_1, __gmpn_mod_1, (const limb *a, size_t n, limb d), (a, n, d),                           \
      ANY_RELEASE, CPU_SCALAR, n, 1, true, RETURNS(limb))                                          \
    X(mpz_divisible_ui_p, __gmpz_divisible_ui_p, (const struct integer *a, limb d), (a, d),        \
      ANY_RELEASE, CPU_SCALAR, limb_count(a), 1, true, RETURNS(int))                               \
    X(divexact_1, __gmpn_divexact_1, (limb *q, const limb *a, size_t n, limb d), (q, a, n, d),     \
      ANY_RELEASE, CPU_SCALAR, n, 2,                                                               \
      is_same_or_apart(q, n, a, n),                                                                \
      LIMBS(q, n))                                                                                 \
    X(divexact, __gmpn_divexact,                                                                   \
      (limb *q, const limb *n, size_t nn, const limb *d, size_t dn), (q, n, nn, d, dn),            \
      GMP_6_1, CPU_SCALAR, dn, 1,                                                                  \
      is_apart_from_both(q, nn - dn + 1, n, nn, d, dn),                                            \
      LIMBS(q, nn - dn + 1))                                                                       \
    /* These two find their own overlaps, once they know their lengths. */                         \
    X(mpz_import, __gmpz_import,                                                                   \
      (struct integer *z, size_t count, int order, size_t size, int endian, size_t nails,          \
       const uint8_t *data), (z, count, order, size, endian, nails, data),                         \
      ANY_RELEASE, CPU_SCALAR, ceil_div(count * size, LIMB_BYTES), 1, true,                        \
      INTEGER(z))                                                                                  \
    X(mpz_export, __gmpz_export,                                                                   \
      (uint8_t *data, size_t *count, int order, size_t size, int endian, size_t nails,             \
       const struct integer *z), (data, count, order, size, endian, nails, z),                     \
      ANY_RELEASE, CPU_SCALAR, limb_count(z), 1, true,                                             \
      BYTES(data, exported_bytes(data, size, nails, z)), LIMBS(count, count != NULL),              \
      RETURNS(limb))                                                                               \
    X(hgcd_mul_matrix1_vector, __gmpn_hgcd_mul_matrix1_vector,                                     \
      (const limb *m, limb *r, const limb *a, limb *b, size_t n), (m, r, a, b, n),                 \
      GMP_6_1, CPU_SCALAR, n, 1,                                                                   \
      is_apart_from_both(r, n + 1, a, n, b, n + 1) && is_apart(b, n + 1, a, n),                    \
      LIMBS(r, n + 1), LIMBS(b, n + 1), RETURNS(size_t))                                           \
    X(matrix22_mul1_inverse_vector, __gmpn_matrix22_mul1_inverse_vector,                           \
      (const limb *m, limb *r, const limb *a, limb *b, size_t n), (m, r, a, b, n),                 \
      GMP_6_1, CPU_SCALAR, n, 1,                                                                   \
      is_apart_from_both(r, n, a, n, b, n) && is_apart(b, n, a, n),                                \
      LIMBS(r, n), LIMBS(b, n), RETURNS(size_t))                                                   \
    /* The gcd family. GMP spoils the operands of gcd and gcdext, and we do not. Its gcd_11 must */\
    /* not be taken: gcd_22 jumps there, and counts on it to clear a second register. */           \
    X(gcd_1, __gmpn_gcd_1, (const limb *a, size_t n, limb b), (a, n, b),                           \
      ANY_RELEASE, CPU_SCALAR, n, 1, true, RETURNS(limb))                                          \
    X(gcd, __gmpn_gcd, (limb *g, limb *a, size_t an, limb *b, size_t bn), (g, a, an, b, bn),       \
      ANY_RELEASE, CPU_SCALAR, bn, 1, true,                                                        \
      LIMBS(g, AFTERWARDS(returned)), CLOBBERS(a, an), CLOBBERS(b, bn), RETURNS(size_t))           \
    X(gcdext, __gmpn_gcdext,                                                                       \
      (limb *g, limb *s, ptrdiff_t *sn, limb *a, size_t an, limb *b, size_t bn),                   \
      (g, s, sn, a, an, b, bn),                                                                    \
      GMP_6_1, CPU_SCALAR, bn, 1, true,                                                            \
      LIMBS(g, AFTERWARDS(returned)), LIMBS(s, AFTERWARDS(*sn < 0 ? -*sn : *sn)),                  \
      BYTES(sn, sizeof *sn), CLOBBERS(a, an), CLOBBERS(b, bn), RETURNS(size_t))                    \
    X(hgcd2, __gmpn_hgcd2, (limb a_high, limb a_low, limb b_high, limb b_low, limb *m),            \
      (a_high, a_low, b_high, b_low, m),                                                           \
      GMP_6_1, CPU_SCALAR, 2, 1, true, LIMBS(m, 4), RETURNS(int))                                  \
    X(jacobi_base, __gmpn_jacobi_base, (limb a, limb b, int sign), (a, b, sign),                   \
      GMP_6_1, CPU_SCALAR, 1, 1, true, RETURNS(int))                                               \
    X(mpz_gcd, __gmpz_gcd,                                                                         \
      (struct integer *g, const struct integer *a, const struct integer *b), (g, a, b),            \
      ANY_RELEASE, CPU_SCALAR, min_size(limb_count(a), limb_count(b)), 1, true, INTEGER(g))        \
    X(mpz_gcdext, __gmpz_gcdext,                                                                   \
      (struct integer *g, struct integer *s, struct integer *t, const struct integer *a,           \
       const struct integer *b), (g, s, t, a, b),                                                  \
      GMP_6_1, CPU_SCALAR, min_size(limb_count(a), limb_count(b)), 1, true,                        \
      OPTIONAL_INTEGER(g), OPTIONAL_INTEGER(s), OPTIONAL_INTEGER(t))                               \
    X(mpz_invert, __gmpz_invert,                                                                   \
      (struct integer *r, const struct integer *a, const struct integer *m), (r, a, m),            \
      ANY_RELEASE, CPU_SCALAR, min_size(limb_count(a), limb_count(m)), 1, true,                    \
      INTEGER(r), RETURNS(int))                                                                    \
    X(mpz_jacobi, __gmpz_jacobi, (const struct integer *a, const struct integer *b), (a, b),       \
      ANY_RELEASE, CPU_SCALAR, min_size(limb_count(a), limb_count(b)), 1, true, RETURNS(int))      \
    X(redc_1, __gmpn_redc_1,                                                                       \
      (limb *r, limb *u, const limb *m, size_t n, limb inverse), (r, u, m, n, inverse),            \
      GMP_6_1, CPU_SCALAR, n, 1,                                                                   \
      is_plain_reduction(r, u, m, n),                                                              \
      LIMBS(r, n), CLOBBERS(u, 2 * n), RETURNS(limb))                                              \
    X(redc_2, __gmpn_redc_2,                                                                       \
      (limb *r, limb *u, const limb *m, size_t n, const limb *inverse), (r, u, m, n, inverse),     \
      GMP_6_1, CPU_SCALAR, n, 1,                                                                   \
      is_plain_reduction(r, u, m, n),                                                              \
      LIMBS(r, n), CLOBBERS(u, 2 * n), RETURNS(limb))                                              \
    X(redc_n, __gmpn_redc_n,                                                                       \
      (limb *r, limb *u, const limb *m, size_t n, const limb *inverse), (r, u, m, n, inverse),     \
      GMP_6_1, CPU_SCALAR, n, REDC_N_LEAST_LIMBS,                                                  \
      is_apart_from_both(r, n, u, 2 * n, m, n),                                                    \
      LIMBS(r, n))                                                                                 \
    /* The base of a power is read first, here as in GMP, so the result may lie over it. */        \
    X(powm, __gmpn_powm,                                                                           \
      (limb *r, const limb *b, size_t bn, const limb *e, size_t en, const limb *m, size_t n,       \
       limb *scratch), (r, b, bn, e, en, m, n, scratch),                                           \
      GMP_6_1, CPU_SCALAR, n, thresholds.power,                                                    \
      is_apart_from_both(r, n, e, en, m, n),                                                       \
      LIMBS(r, n))                                                                                 \
    X(sec_powm, __gmpn_sec_powm,                                                                   \
      (limb *r, const limb *b, size_t bn, const limb *e, size_t bits, const limb *m, size_t n,     \
       limb *scratch), (r, b, bn, e, bits, m, n, scratch),                                         \
      ANY_RELEASE, CPU_VECTOR, n, thresholds.power,                                                \
      is_apart_from_both(r, n, e, ceil_div(bits, LIMB_BITS), m, n),                                \
      LIMBS(r, n))                                                                                 \
    /* Short integers and fractions, where GMP's layers cost more than the arithmetic. */          \
    X(mpz_add, __gmpz_add, (mpz_out r, mpz_in a, mpz_in b), (r, a, b),                             \
      ANY_RELEASE, CPU_SCALAR, longer_count(a, b), 0, true, INTEGER(r))                            \
    X(mpz_sub, __gmpz_sub, (mpz_out r, mpz_in a, mpz_in b), (r, a, b),                             \
      ANY_RELEASE, CPU_SCALAR, longer_count(a, b), 0, true, INTEGER(r))                            \
    X(mpz_mul, __gmpz_mul, (mpz_out r, mpz_in a, mpz_in b), (r, a, b),                             \
      ANY_RELEASE, CPU_SCALAR, longer_count(a, b), 0, true, INTEGER(r))                            \
    X(mpz_addmul, __gmpz_addmul, (mpz_out r, mpz_in a, mpz_in b), (r, a, b),                       \
      ANY_RELEASE, CPU_SCALAR, longer_count(a, b), 0, true, INTEGER(r))                            \
    X(mpz_submul, __gmpz_submul, (mpz_out r, mpz_in a, mpz_in b), (r, a, b),                       \
      ANY_RELEASE, CPU_SCALAR, longer_count(a, b), 0, true, INTEGER(r))                            \
    X(mpz_divexact, __gmpz_divexact, (mpz_out r, mpz_in a, mpz_in b), (r, a, b),                   \
      GMP_6_1, CPU_SCALAR, limb_count(a), 0, true, INTEGER(r))                                     \
    X(mpz_divexact_gcd, __gmpz_divexact_gcd, (mpz_out r, mpz_in a, mpz_in b), (r, a, b),           \
      GMP_6_1, CPU_SCALAR, limb_count(a), 0, true, INTEGER(r))                                     \
    X(mpz_mul_ui, __gmpz_mul_ui, (mpz_out r, mpz_in a, limb b), (r, a, b),                         \
      ANY_RELEASE, CPU_SCALAR, limb_count(a), 0, true, INTEGER(r))                                 \
    X(mpz_mul_si, __gmpz_mul_si, (mpz_out r, mpz_in a, limb b), (r, a, b),                         \
      ANY_RELEASE, CPU_SCALAR, limb_count(a), 0, true, INTEGER(r))                                 \
    X(mpz_addmul_ui, __gmpz_addmul_ui, (mpz_out r, mpz_in a, limb b), (r, a, b),                   \
      ANY_RELEASE, CPU_SCALAR, limb_count(a), 0, true, INTEGER(r))                                 \
    X(mpz_submul_ui, __gmpz_submul_ui, (mpz_out r, mpz_in a, limb b), (r, a, b),                   \
      ANY_RELEASE, CPU_SCALAR, limb_count(a), 0, true, INTEGER(r))                                 \
    X(mpz_set, __gmpz_set, (mpz_out r, mpz_in a), (r, a),                                          \
      ANY_RELEASE, CPU_SCALAR, limb_count(a), 0, true, INTEGER(r))                                 \
    X(mpq_add, __gmpq_add, (mpq_out r, mpq_in x, mpq_in y), (r, x, y),                             \
      GMP_6_1, CPU_SCALAR, longest_part(x, y), 0, true, FRACTION(r))                               \
    X(mpq_sub, __gmpq_sub, (mpq_out r, mpq_in x, mpq_in y), (r, x, y),                             \
      GMP_6_1, CPU_SCALAR, longest_part(x, y), 0, true, FRACTION(r))                               \
    X(mpq_mul, __gmpq_mul, (mpq_out r, mpq_in x, mpq_in y), (r, x, y),                             \
      GMP_6_1, CPU_SCALAR, longest_part(x, y), 0, true, FRACTION(r))                               \
    X(mpq_div, __gmpq_div, (mpq_out r, mpq_in x, mpq_in y), (r, x, y),                             \
      GMP_6_1, CPU_SCALAR, longest_part(x, y), 0, true, FRACTION(r))                               \
    X(mpq_cmp, __gmpq_cmp, (mpq_in x, mpq_in y), (x, y),                                           \
      GMP_6_1, CPU_SCALAR, longest_part(x, y), 0, true, RETURNS(int))                              \
    /* Only so that the scratch of sec_powm is sized by the copy that may get the call. */         \
    X(sec_powm_itch, __gmpn_sec_powm_itch, (size_t bn, size_t bits, size_t n), (bn, bits, n),      \
      ANY_RELEASE, CPU_NEVER, n, 0, true, RETURNS(size_t))

/* Functions that routes call, and that we do not export. */
#define GMP_HELPERS(X)                                                                             \
    X(sec_div_r, __gmpn_sec_div_r,                                                                 \
      (limb *n, size_t nn, const limb *d, size_t dn, limb *scratch), (n, nn, d, dn, scratch))      \
    X(sec_div_r_itch, __gmpn_sec_div_r_itch, (size_t nn, size_t dn), (nn, dn))

#define X(name, ...) FN_##name,
enum { GMP_FUNCTIONS(X) FUNCTION_COUNT, BEFORE_HELPERS = FUNCTION_COUNT - 1, GMP_HELPERS(X) ALL_COUNT };
#undef X

#define X(name, symbol, parameters, ...) typedef limb name##_function parameters;
GMP_FUNCTIONS(X)
GMP_HELPERS(X)
#undef X
/* clang-format on */

#endif
