#include "shim/reach/means.h"

#include "shim/core/settings.h"
#include "shim/reach/bindings.h"
#include "shim/reach/redirect.h"

#include <string.h>

void copy_examine(struct copy *copy)
{
    find_originals(copy);
    copy->version = "unknown";
    copy->originals.release = HOSTS_OWN;
    if (is_whole_copy(&copy->object))
        target_examine(copy);
    if (!bindings_exist(&copy->object))
        copy->build |= SYMBOLIC;
    if (strncmp(object_name(&copy->object), target.file, strlen(target.file)) != 0)
        copy->build |= BUNDLED;
    if (copy->build == 0)
        copy->build = PLAIN;
}

static void open_spare_table(struct copy *copy)
{
    for (size_t k = EXPORTED_TABLE + 1; k < TABLE_COUNT; k++) {
        if (!dispatch[k].open) {
            copy->dispatch = &dispatch[k];
            dispatch_open(copy->dispatch, &copy->originals);
            return;
        }
    }
    copy->problem = TOO_MANY_COPIES;
}

static void reach_fat_slots(struct copy *copy)
{
    for (size_t f = 0; f < function_count; f++) {
        if (copy->fat_slot[f] != NULL && is_worth_reaching(copy, f)) {
            __atomic_store_n(copy->fat_slot[f], copy->dispatch->slot[f].entry, __ATOMIC_RELEASE);
            copy->reached |= BY_TABLE;
        }
    }
}

static void reach_direct_calls(struct copy *copy, bool idle)
{
    if (!settings.patch)
        copy->problem = PATCH_FORBIDDEN;
    else if (!idle)
        copy->problem = IN_USE;
    else
        redirect_entries(copy);
}

void copy_reach(struct copy *copy, bool idle)
{
    if (copy->problem == OVERRIDDEN)
        return;
    if (is_whole_copy(&copy->object) &&
        (copy->load != AT_START || (copy->build & (FAT | SYMBOLIC))))
        open_spare_table(copy);

    if (settings.level == CPU_BASELINE) {
        copy->problem = NO_IFMA;
    } else if (copy->originals.release <= ANY_RELEASE) {
        copy->problem = UNKNOWN_VERSION;
    } else if (copy->dispatch != NULL) {
        reach_fat_slots(copy);
        if (copy->build & SYMBOLIC)
            reach_direct_calls(copy, idle);
    }
}

void copy_release(struct copy *copy)
{
    if (copy->dispatch != NULL)
        dispatch_close(copy->dispatch);
    redirect_release(copy);
}
