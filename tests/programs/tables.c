/* Prints the shim's tables for the Bats files: `tables functions` the interposed names, and
 * `tables thresholds` each threshold's name, default and limits. */
#include "kernels/thresholds.h"
#include "shim/functions.h"

#include <stdio.h>
#include <string.h>

int main(int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[1], "functions") == 0) {
#define X(name, ...) puts(#name);
        DOTGMP_FUNCTIONS(X)
#undef X
        return 0;
    }
#define X(name, standard, least, most)                                                             \
    printf("%s %zu %zu %zu\n", #name, (size_t)(standard), (size_t)(least), (size_t)(most));
    DOTGMP_THRESHOLDS(X)
#undef X
    return 0;
}
