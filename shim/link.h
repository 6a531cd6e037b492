/* A link joins one set of our entry points to one copy of GMP. Link 0 holds the exported symbols.
 * The others serve copies whose calls are brought to us by other means. */
#ifndef DOTGMP_SHIM_LINK_H
#define DOTGMP_SHIM_LINK_H

#include "shim/functions.h"

enum { EXPORTED_LINK = 0, LINK_COUNT = 5 };

/* What a link needs from its copy of GMP. */
struct gmp_originals {
    code_address function[FUNCTION_COUNT]; /* never leads back to our entry for the same function */
    bool known_version;
    bool is_foreign; /* some may be the host's own functions, which we must not bypass */
    /* Not interposed, but called by routes. Null where the copy has none. */
    size_t (*sec_powm_itch)(size_t bn, size_t exponent_bits, size_t n);
    size_t (*sec_div_r_itch)(size_t nn, size_t dn);
    void (*sec_div_r)(limb *n, size_t nn, const limb *d, size_t dn, limb *scratch);
};

/* An entry point jumps to `bypass` when its size is below `gate`, and otherwise takes its route.
 * So one comparison serves every state:
 *
 *                         gate              bypass
 *   in use                least size taken  GMP's original
 *   disabled              SIZE_MAX          GMP's original
 *   closed or observed    SIZE_MAX          the slow entry, which finds GMP, counts and verifies
 */
struct link {
    _Atomic size_t gate[FUNCTION_COUNT];
    _Atomic code_address bypass[FUNCTION_COUNT];
    struct gmp_originals gmp;
    size_t least_size[FUNCTION_COUNT];
    _Atomic bool open;
};

extern __attribute__((visibility("hidden"))) struct link links[LINK_COUNT];

/* Each link's entry points. Those of link 0 are the exported symbols' code. */
extern const code_address link_entries[LINK_COUNT][FUNCTION_COUNT];
extern const code_address link_slow_entries[LINK_COUNT][FUNCTION_COUNT];

#define ORIGINAL(link, name) ((name##_function *)(link)->gmp.function[FN_##name])

/* Points a link at a copy of GMP. The settings have been read. */
void link_open(struct link *link, const struct gmp_originals *gmp);

/* Sends the link's next call to find GMP again. Calls under way may still use the originals. */
void link_close(struct link *link);

#endif
