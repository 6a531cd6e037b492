/* What the shim's machinery knows of the library that it serves, its target. Each of our shared
 * objects defines these from its own table of functions, such as shim/gmp/functions.h. */
#ifndef DOTGMP_SHIM_CORE_TABLE_H
#define DOTGMP_SHIM_CORE_TABLE_H

#include "kernels/limb.h"
#include "shim/core/cpu.h"

/* The address of any function. Cast it to <name>_function * to call it. */
typedef void (*code_address)(void);

/* The interposed functions, and after them the helpers, which routes only call. */
enum { MAX_FUNCTIONS = 96 };
extern const size_t function_count, helper_count;

extern const struct function {
    const char *name;   /* "add_n", in counters and settings */
    const char *symbol; /* "__gmpn_add_n" */
    int since;          /* the oldest release in which we take it */
    enum cpu_level needs;
    const char *arguments, *size; /* as they are written in the table */
} functions[];

/* clang-format off */
#define FUNCTION_ROW(name, symbol, parameters, arguments, since, needs, size, ...)                 \
    {#name, #symbol, since, needs, #arguments, #size},
#define HELPER_ROW(name_, symbol_, ...) {.name = #name_, .symbol = #symbol_},
/* clang-format on */

/* What DOTGMP_DISABLE may name for our other library, which reads it too. It ends with null. */
extern const char *const sibling_names[];

/* Releases are numbered from ANY_RELEASE, which is all that an unknown one can be trusted for. */
enum { HOSTS_OWN, ANY_RELEASE };

extern const struct target {
    const char *name;           /* "GMP" */
    const char *note;           /* the word that begins its notes in DOTGMP_STATS */
    const char *file;           /* how its file's name begins, unless it is bundled */
    const char *prefix;         /* how its symbols begin */
    const char *mangling;       /* what its header puts before a function's public name */
    const char *signature;      /* a symbol that only a whole copy defines */
    const char *symbol_version; /* the one that our exports have, or null */
} target;

/* The least size that we take, by the thresholds now in force. */
size_t function_cutoff(size_t f);

#endif
