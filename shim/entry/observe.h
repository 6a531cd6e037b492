/* The slow way of a call, for counters, DOTGMP_VERIFY, and a dispatch table that is closed.
 *
 * A verified call runs twice from the same memory, first ours and then the original. That may call
 * interposed functions, which are verified in turn and leave the original's result. So the
 * reference is the target's own arithmetic all the way down. */
#ifndef DOTGMP_SHIM_ENTRY_OBSERVE_H
#define DOTGMP_SHIM_ENTRY_OBSERVE_H

#include "shim/core/profile.h"
#include "shim/core/scratch.h"
#include "shim/entry/call.h"

/* Memory that a call writes. A row's regions are evaluated before the call and after each run, when
 * `finished` is true and `returned` is what it returned. A list ends with an empty region. */
struct region {
    enum { LAST_REGION, RESULT, RETURN_VALUE, CLOBBER } role;
    void *start;
    size_t bytes;
};
enum { MAX_REGIONS = 8, SMALL_SNAPSHOT_BYTES = 1024 };

/* clang-format off */
#define BYTES(start, count) {RESULT, start, count}
#define LIMBS(start, count) BYTES(start, (count) * sizeof(limb))
#define CLOBBERS(start, count) {CLOBBER, start, (count) * sizeof(limb)} /* restored, not compared */
#define RETURNS(type) {RETURN_VALUE, &returned, sizeof(type)}
#define AFTERWARDS(count) (finished ? (size_t)(count) : 0) /* a length that the call reports */
#define VERIFIED_BY_ROUTE {LAST_REGION, NULL, 0} /* for results that are not plain memory */
/* clang-format on */

struct snapshot {
    struct region regions[MAX_REGIONS];
    uint8_t *bytes;
    struct scratch large;
    uint8_t small[SMALL_SNAPSHOT_BYTES];
};

struct observation {
    size_t function, size;
    code_address original;
    bool forwarded;
    struct profiled_call profiled;
    struct snapshot before, ours;
};

INLINE bool is_for_original(const struct dispatch *table, size_t function, size_t size)
{
    return table->open && size < table->least_size[function] &&
           table->originals.function[function] != NULL;
}

/* Finds the original and counts the call. False if it is the original's to do. */
bool observe_begin(struct observation *observation, const struct dispatch *table, size_t function,
                   size_t size, bool overlaps_suit_us);

INLINE void observe_end(const struct observation *observation)
{
    profile_leave(&observation->profiled);
}

/* Sets aside what the call will overwrite. False, likewise, if there is no memory for that. */
bool verify_begin(struct observation *observation, const struct region *regions);

/* Sets our results aside, and puts back what they overwrote. False if they must stand. */
bool verify_rewind(struct observation *observation, const struct region *regions);

/* Aborts the process if the original's results differ from ours. */
void verify_compare(struct observation *observation, const struct region *regions);

/* Reports a mismatch, by its sizes alone, and aborts. */
void verify_fail(const struct observation *observation, size_t result_limbs);

#endif
