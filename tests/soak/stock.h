/* A second copy of GMP, in a link namespace of its own. The loader preloads nothing there and
 * binds no symbol across namespaces, so this copy's calls cannot reach the shim. */
#ifndef DOTGMP_SOAK_STOCK_H
#define DOTGMP_SOAK_STOCK_H

#include "kernels/limb.h"

/* Every function takes only pointers and integers, so on x86-64 one type can call them all. */
enum { MAX_ARGUMENTS = 8 };
struct arguments {
    uintptr_t word[MAX_ARGUMENTS];
};

#define WORDS(a, b, c, d, e, f, g, h, ...)                                                         \
    (uintptr_t)(a), (uintptr_t)(b), (uintptr_t)(c), (uintptr_t)(d), (uintptr_t)(e),                \
        (uintptr_t)(f), (uintptr_t)(g), (uintptr_t)(h)
#define ARGUMENTS(...) ((struct arguments){{WORDS(__VA_ARGS__, 0, 0, 0, 0, 0, 0, 0, 0)}})

limb call_function(void *function, struct arguments arguments);

void stock_load(void);

/* Each finds add_n, say, or mpz_add: in the stock copy, and as the program itself would. */
void *stock_function(const char *name);
void *preloaded_function(const char *name);

/* For building operands. */
#define STOCK(name, ...) call_function(stock_function(#name), ARGUMENTS(__VA_ARGS__))

#endif
