/* Prints the shim's tables for the Bats files:
 *
 *     tables symbols       what each row of functions exports
 *     tables functions     the names of those that we may take
 *     tables overlapping   of those, the ones that take only some overlaps
 *     tables scalar        or the ones that DOTGMP_SCALAR takes
 *     tables thresholds    each threshold's name, default and limits
 */
#include "kernels/thresholds.h"
#include "shim/gmp/functions.h"

#include <stdio.h>
#include <string.h>

static void print_function(const char *table, const char *name, const char *symbol,
                           enum cpu_level needs, const char *overlaps)
{
    bool taken = needs != CPU_NEVER;
    if (strcmp(table, "symbols") == 0)
        puts(symbol);
    if ((strcmp(table, "functions") == 0 && taken) ||
        (strcmp(table, "overlapping") == 0 && taken && strcmp(overlaps, "true") != 0) ||
        (strcmp(table, "scalar") == 0 && needs == CPU_SCALAR))
        puts(name);
}

int main(int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[1], "thresholds") != 0) {
#define X(name, symbol, parameters, arguments, since, needs, size, cutoff, overlaps, ...)          \
    print_function(argv[1], #name, #symbol, needs, #overlaps);
        GMP_FUNCTIONS(X)
#undef X
        return 0;
    }
#define X(name, standard, least, most)                                                             \
    printf("%s %zu %zu %zu\n", #name, (size_t)(standard), (size_t)(least), (size_t)(most));
    DOTGMP_THRESHOLDS(X)
#undef X
    return 0;
}
