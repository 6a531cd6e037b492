/* One copy of the target in the process. There may be several, each with its own allocator. */
#ifndef DOTGMP_SHIM_REACH_COPY_H
#define DOTGMP_SHIM_REACH_COPY_H

#include "shim/core/dispatch.h"
#include "shim/reach/object.h"

#include <string.h>

/* The bits and values that the note in DOTGMP_STATS names. */
enum build { PLAIN = 1, FAT = 2, SYMBOLIC = 4, BUNDLED = 8 };
enum means { BY_SYMBOLS = 1, BY_BINDINGS = 2, BY_TABLE = 4, BY_ENTRIES = 8 };
enum problem {
    NO_PROBLEM,
    NO_IFMA,
    UNKNOWN_VERSION,
    PATCH_FORBIDDEN,
    PATCH_REFUSED,
    UNKNOWN_ENTRY,
    IN_USE,
    TOO_MANY_COPIES,
    OVERRIDDEN,
};

enum { AT_START = 0 };

struct copy {
    struct object object;
    struct originals originals;
    code_address *fat_slot[MAX_FUNCTIONS]; /* where a fat build picks the code for the CPU */
    struct dispatch *dispatch;             /* its own, if exported symbols are not enough */
    uint8_t *stubs;                        /* of its redirected entries */
    size_t load; /* AT_START, or a number for the dlopen that brought it: it may go again */
    enum { UNPINNED, TO_PIN, PINNED } pinning; /* whether we keep it loaded */
    const char *version;
    unsigned build, reached;
    enum problem problem;
};

/* Defined beside the table of functions. For a whole copy, it sets the version and the release, and
 * for a fat build the slots too. */
void target_examine(struct copy *copy);

/* Whether the loader would match a symbol of the object with our export of the same name. */
static inline bool has_our_version(const struct object *object, const Elf64_Sym *symbol)
{
    const char *version =
        target.symbol_version != NULL ? object_symbol_version(object, symbol) : NULL;
    return version == NULL || strcmp(version, target.symbol_version) == 0;
}

static inline bool defines_function(const struct object *object, size_t f)
{
    const Elf64_Sym *symbol = object_symbol(object, functions[f].symbol);
    return symbol != NULL && has_our_version(object, symbol);
}

/* Whether an object defines any function that we export. */
static inline bool is_copy(const struct object *object)
{
    for (size_t f = 0; f < function_count; f++)
        if (defines_function(object, f))
            return true;
    return false;
}

/* Whether it is more than a few of the target's functions, or of the host's under their names. */
static inline bool is_whole_copy(const struct object *object)
{
    return object_symbol(object, target.signature) != NULL;
}

static inline void find_originals(struct copy *copy)
{
    for (size_t f = 0; f < function_count + helper_count; f++)
        copy->originals.function[f] =
            (code_address)object_address(&copy->object, functions[f].symbol);
}

static inline bool is_worth_reaching(const struct copy *copy, size_t f)
{
    return copy->originals.function[f] != NULL && dispatch_wants(copy->dispatch, f);
}

#endif
