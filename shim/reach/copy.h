/* One copy of GMP, and the means of bringing its own calls to us. */
#ifndef DOTGMP_SHIM_REACH_COPY_H
#define DOTGMP_SHIM_REACH_COPY_H

#include "shim/link.h"
#include "shim/reach/object.h"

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
    struct gmp_originals gmp;
    code_address *table_slot[FUNCTION_COUNT]; /* where a fat build dispatches, or null */
    struct link *link;                        /* its own, if exported symbols are not enough */
    uint8_t *stubs;                           /* of its redirected entries */
    size_t load; /* AT_START, or a number for the dlopen that brought it: it may go again */
    enum { UNPINNED, TO_PIN, PINNED } pinning; /* whether we keep it loaded */
    const char *version;
    unsigned build, reached;
    enum problem problem;
};

/* copy.c */

/* Whether an object defines any function that we export. Part of a static GMP counts. */
bool is_gmp(const struct object *object);

/* Whether it is more than a few functions of GMP's, or of the host's own under GMP's names. */
bool is_whole_gmp(const struct object *object);

/* Fills in the version, build and originals of a copy whose object is set. */
void copy_examine(struct copy *copy);

/* Uses the mildest means that work. `idle` promises that no other thread is inside the copy. */
void copy_reach(struct copy *copy, bool idle);

/* Gives back what an unloaded copy held. */
void copy_release(struct copy *copy);

/* note.c */

void copy_write_note(const struct copy *copy);

/* bindings.c: the words through which an object calls the functions that we export */

bool bindings_exist(const struct object *object);

/* Points them at the copy's link, or at its originals if it has none. False if refused. */
bool bindings_point_at(const struct object *object, const struct copy *copy);

/* Points a copy's own at its own functions, for a copy that we know nothing of. */
void bindings_point_home(const struct object *object);

/* Has the functions that an object ahead of us defines left alone, since the loader prefers them.
 */
void bindings_respect(const struct object *object);

bool bindings_are_preempted(void);

/* table.c: __gmpn_cpuvec, through which a fat build calls the code for this CPU */

/* Has GMP fill the table, finds the slots, and takes the originals from them. */
void table_read(struct copy *copy);

/* False if no slot needed to change. */
bool table_point_at_link(const struct copy *copy);

/* redirect.c: jumps written over the entries of functions that GMP calls directly */

void redirect_entries(struct copy *copy);

void redirect_release(struct copy *copy);

/* Whether a function of the copy has sizes that we would take. */
static inline bool is_worth_reaching(const struct copy *copy, enum function function)
{
    return copy->gmp.function[function] != NULL && copy->link->least_size[function] != SIZE_MAX;
}

static inline code_address entry_point(const struct copy *copy, enum function function)
{
    return link_entries[copy->link - links][function];
}

#endif
