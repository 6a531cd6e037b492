/* A dispatch table joins one set of our entry points to one copy of the target. Table 0 serves the
 * exported symbols. The others serve copies whose calls are brought to us by other means. */
#ifndef DOTGMP_SHIM_CORE_DISPATCH_H
#define DOTGMP_SHIM_CORE_DISPATCH_H

#include "shim/core/table.h"

#define EACH_TABLE(X, ...)                                                                         \
    X(0, __VA_ARGS__) X(1, __VA_ARGS__) X(2, __VA_ARGS__) X(3, __VA_ARGS__) X(4, __VA_ARGS__)
enum { EXPORTED_TABLE = 0, TABLE_COUNT = 5 };

/* A copy's own functions, null where it has none. None leads back to our entry for the same. */
struct originals {
    code_address function[MAX_FUNCTIONS];
    int release;
};

/* An entry point jumps to `bypass` when its size is below `cutoff`, and otherwise takes its route.
 * So one comparison serves every state:
 *
 *                         cutoff            bypass
 *   in use                least size taken  the original
 *   disabled              SIZE_MAX          the original
 *   closed or observed    SIZE_MAX          the observer, which looks up, counts and verifies
 */
struct dispatch {
    struct {
        _Atomic size_t cutoff;
        _Atomic code_address bypass;
        code_address entry, observer;
    } slot[MAX_FUNCTIONS];
    size_t least_size[MAX_FUNCTIONS];
    struct originals originals;
    _Atomic bool open;
};

extern __attribute__((visibility("hidden"))) struct dispatch dispatch[TABLE_COUNT];

/* Points a table at a copy. The settings have been read. */
void dispatch_open(struct dispatch *table, const struct originals *originals);

/* Whether a function's calls should come to an open table. Under a profile, disabled ones do too,
 * so that both sides of a trial count the same calls. */
bool dispatch_wants(const struct dispatch *table, size_t f);

/* Sends later calls to the observers. Calls under way may still use the originals. */
void dispatch_close(struct dispatch *table);

#endif
