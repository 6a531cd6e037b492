/* The one table of interposed functions. Exports, originals, counters, DOTGMP_DISABLE and
 * DOTGMP_VERIFY all come from it, and shim/routes.h has a route for each row.
 *
 * X(name, status, parameters, arguments, size, results)
 *   name     GMP's symbol is __gmpn_<name>
 *   status   INTERNAL functions are taken over only in versions of GMP that we know
 *   size     the argument that is compared with the gate, and that the counters classify
 *   results  what DOTGMP_VERIFY compares
 *
 * Every function is declared to return a limb. Where GMP's returns nothing, the value is unused.
 */
#ifndef DOTGMP_SHIM_FUNCTIONS_H
#define DOTGMP_SHIM_FUNCTIONS_H

#include "kernels/limb.h"

/* clang-format off */
#define DOTGMP_FUNCTIONS(X)                                                                        \
    X(add_n, PUBLIC, (limb *r, const limb *a, const limb *b, size_t n),                            \
      (r, a, b, n), n, RETURNS_AND_WRITES(r, n))                                                   \
    X(sub_n, PUBLIC, (limb *r, const limb *a, const limb *b, size_t n),                            \
      (r, a, b, n), n, RETURNS_AND_WRITES(r, n))                                                   \
    X(mul_basecase, INTERNAL, (limb *r, const limb *a, size_t an, const limb *b, size_t bn),       \
      (r, a, an, b, bn), bn, WRITES(r, an + bn))                                                   \
    X(sqr_basecase, INTERNAL, (limb *r, const limb *a, size_t n),                                  \
      (r, a, n), n, WRITES(r, 2 * n))                                                              \
    X(mul, PUBLIC, (limb *r, const limb *a, size_t an, const limb *b, size_t bn),                  \
      (r, a, an, b, bn), bn, RETURNS_AND_WRITES(r, an + bn))                                       \
    X(mul_n, PUBLIC, (limb *r, const limb *a, const limb *b, size_t n),                            \
      (r, a, b, n), n, WRITES(r, 2 * n))                                                           \
    X(sqr, PUBLIC, (limb *r, const limb *a, size_t n),                                             \
      (r, a, n), n, WRITES(r, 2 * n))                                                              \
    X(mul_1, PUBLIC, (limb *r, const limb *a, size_t n, limb b),                                   \
      (r, a, n, b), n, RETURNS_AND_WRITES(r, n))                                                   \
    X(addmul_1, PUBLIC, (limb *r, const limb *a, size_t n, limb b),                                \
      (r, a, n, b), n, RETURNS_AND_WRITES(r, n))                                                   \
    X(submul_1, PUBLIC, (limb *r, const limb *a, size_t n, limb b),                                \
      (r, a, n, b), n, RETURNS_AND_WRITES(r, n))                                                   \
    X(lshift, PUBLIC, (limb *r, const limb *a, size_t n, unsigned bits),                           \
      (r, a, n, bits), n, RETURNS_AND_WRITES(r, n))                                                \
    X(rshift, PUBLIC, (limb *r, const limb *a, size_t n, unsigned bits),                           \
      (r, a, n, bits), n, RETURNS_AND_WRITES(r, n))                                                \
    X(mullo_n, INTERNAL, (limb *r, const limb *a, const limb *b, size_t n),                        \
      (r, a, b, n), n, WRITES(r, n))                                                               \
    X(mulmod_bnm1, INTERNAL,                                                                       \
      (limb *r, size_t rn, const limb *a, size_t an, const limb *b, size_t bn, limb *scratch),     \
      (r, rn, a, an, b, bn, scratch), rn, WRITES(r, min_size(rn, an + bn)))                        \
    X(sqrmod_bnm1, INTERNAL, (limb *r, size_t rn, const limb *a, size_t an, limb *scratch),        \
      (r, rn, a, an, scratch), rn, WRITES(r, min_size(rn, 2 * an)))                                \
    X(tdiv_qr, PUBLIC,                                                                             \
      (limb *q, limb *r, size_t fraction, const limb *n, size_t nn, const limb *d, size_t dn),     \
      (q, r, fraction, n, nn, d, dn), dn, WRITES_BOTH(q, nn - dn + 1, r, dn))                      \
    X(div_q, INTERNAL,                                                                             \
      (limb *q, const limb *n, size_t nn, const limb *d, size_t dn, limb *scratch),                \
      (q, n, nn, d, dn, scratch), dn, WRITES(q, nn - dn + 1))                                      \
    X(divrem_1, PUBLIC, (limb *q, size_t fraction, const limb *a, size_t n, limb d),               \
      (q, fraction, a, n, d), n, RETURNS_AND_WRITES(q, n))                                         \
    X(hgcd_mul_matrix1_vector, INTERNAL,                                                           \
      (const limb *m, limb *r, const limb *a, limb *b, size_t n),                                  \
      (m, r, a, b, n), n, RETURNS_AND_WRITES_BOTH(r, n + 1, b, n + 1))                             \
    X(matrix22_mul1_inverse_vector, INTERNAL,                                                      \
      (const limb *m, limb *r, const limb *a, limb *b, size_t n),                                  \
      (m, r, a, b, n), n, RETURNS_AND_WRITES_BOTH(r, n, b, n))                                     \
    X(powm, INTERNAL,                                                                              \
      (limb *r, const limb *b, size_t bn, const limb *e, size_t en, const limb *m, size_t n,       \
       limb *scratch),                                                                             \
      (r, b, bn, e, en, m, n, scratch), n, WRITES(r, n))                                           \
    X(sec_powm, PUBLIC,                                                                            \
      (limb *r, const limb *b, size_t bn, const limb *e, size_t bits, const limb *m, size_t n,     \
       limb *scratch),                                                                             \
      (r, b, bn, e, bits, m, n, scratch), n, WRITES(r, n))
/* clang-format on */

enum function {
#define X(name, ...) FN_##name,
    DOTGMP_FUNCTIONS(X)
#undef X
        FUNCTION_COUNT
};

#define X(name, status, parameters, ...) typedef limb name##_function parameters;
DOTGMP_FUNCTIONS(X)
#undef X

/* The address of any of the functions. Cast it to <name>_function * to call it. */
typedef void (*code_address)(void);

enum function_status { PUBLIC, INTERNAL };

struct function_info {
    const char *name;   /* "add_n" */
    const char *symbol; /* "__gmpn_add_n" */
    enum function_status status;
};

extern const struct function_info functions[FUNCTION_COUNT];

#endif
