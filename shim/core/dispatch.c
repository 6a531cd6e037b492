#include "shim/core/dispatch.h"

#include "shim/core/profile.h"
#include "shim/core/settings.h"

static bool is_suited(const struct originals *originals, size_t f)
{
    return originals->release >= functions[f].since && settings.level >= functions[f].needs;
}

bool dispatch_wants(const struct dispatch *table, size_t f)
{
    return is_suited(&table->originals, f) && (!settings.disabled[f] || profile_is_on());
}

void dispatch_open(struct dispatch *table, const struct originals *originals)
{
    table->originals = *originals;
    for (size_t f = 0; f < function_count; f++) {
        bool taken = is_suited(originals, f) && !settings.disabled[f];
        table->least_size[f] = taken ? function_cutoff(f) : SIZE_MAX;
    }
    table->open = true;
    bool observed = settings.verify || settings.stats[0] != '\0' || profile_is_on();
    for (size_t f = 0; f < function_count && !observed; f++) {
        if (originals->function[f] != NULL) {
            table->slot[f].bypass = originals->function[f];
            table->slot[f].cutoff = table->least_size[f];
        }
    }
}

void dispatch_close(struct dispatch *table)
{
    table->open = false;
    for (size_t f = 0; f < function_count; f++) {
        table->slot[f].cutoff = SIZE_MAX;
        table->slot[f].bypass = table->slot[f].observer;
    }
}
