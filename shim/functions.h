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
      (r, a, n), n, WRITES(r, 2 * n))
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
