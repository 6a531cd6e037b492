#include "shim/entry/observe.h"

#include "shim/core/message.h"
#include "shim/core/stats.h"
#include "shim/reach/discovery.h"
#include "shim/reach/loader.h"

#include <string.h>

bool observe_begin(struct observation *observation, const struct dispatch *table, size_t function,
                   size_t size, bool overlaps_suit_us)
{
    if (!table->open)
        discovery_start();
    code_address original = table->open ? table->originals.function[function] : NULL;
    size_t least = table->least_size[function];
    bool taken = original != NULL && size >= least && least != SIZE_MAX && overlaps_suit_us;
    observation->function = function;
    observation->size = size;
    observation->original = original != NULL ? original : discovery_look_up(function);
    observation->forwarded = false;
    observation->profiled.thread = NULL;
    if (functions[function].needs != CPU_NEVER) {
        stats_count(function, size, taken);
        profile_enter(&observation->profiled, function, size, taken);
    }
    return taken;
}

void observe_forwarding(struct observation *observation)
{
    observation->forwarded = true;
    stats_fell_back(observation->function, observation->size);
    profile_fell_back(&observation->profiled, observation->function, observation->size);
}

static bool take(struct snapshot *snapshot, const struct region *regions)
{
    const size_t ABSURD = (size_t)1 << 48; /* from sizes that break the function's rules */
    size_t total = 0;
    for (size_t i = 0; (snapshot->regions[i] = regions[i]).role != LAST_REGION; i++)
        total += min_size(regions[i].bytes, ABSURD);
    bool is_small = total <= sizeof snapshot->small;
    if (!is_small && (total >= ABSURD || !scratch_acquire(&snapshot->large, total)))
        return false;
    snapshot->bytes = is_small ? snapshot->small : snapshot->large.memory;
    for (uint8_t *to = snapshot->bytes; regions->role != LAST_REGION; to += regions++->bytes)
        memcpy(to, regions->start, regions->bytes);
    return true;
}

static void restore(const struct snapshot *snapshot)
{
    const struct region *region = snapshot->regions;
    for (const uint8_t *from = snapshot->bytes; region->role != LAST_REGION;
         from += region++->bytes)
        memcpy(region->start, from, region->bytes);
}

static void discard(struct snapshot *snapshot)
{
    if (snapshot->bytes != snapshot->small)
        scratch_release(&snapshot->large);
}

bool verify_begin(struct observation *observation, const struct region *regions)
{
    if (!take(&observation->before, regions))
        observe_forwarding(observation);
    return !observation->forwarded;
}

/* A forwarded call has had its one run, and may have used up its operands. */
bool verify_rewind(struct observation *observation, const struct region *regions)
{
    bool repeatable = !observation->forwarded && regions->role != LAST_REGION &&
                      take(&observation->ours, regions);
    if (repeatable)
        restore(&observation->before);
    discard(&observation->before);
    return repeatable;
}

void verify_fail(const struct observation *observation, size_t result_limbs)
{
    profile_mismatch(observation->function, observation->size);
    warn_user("MISMATCH: %s differs from %s, with an operand of %zu limbs and a result of %zu "
              "limbs",
              functions[observation->function].symbol + strlen(target.mangling), target.name,
              observation->size, result_limbs);
    ((void (*)(void))libc_function("abort"))();
}

void verify_compare(struct observation *observation, const struct region *regions)
{
    const struct region *region = observation->ours.regions;
    size_t result_bytes = 0;
    bool same = true;
    for (const uint8_t *ours = observation->ours.bytes; region->role != LAST_REGION; regions++) {
        if (region->role != CLOBBER)
            same &= region->bytes == regions->bytes && !memcmp(ours, regions->start, region->bytes);
        result_bytes += region->role == RESULT ? region->bytes : 0;
        ours += region++->bytes;
    }
    if (!same)
        verify_fail(observation, result_bytes / sizeof(limb));
    discard(&observation->ours);
}
