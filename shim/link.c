#include "shim/link.h"

#include "shim/cpu.h"
#include "shim/routes.h"
#include "shim/settings.h"

static size_t least_size_taken(enum function function, const struct gmp_originals *gmp)
{
    bool known = gmp->known_version || functions[function].status == PUBLIC;
    if (!known || gmp->is_foreign || settings.disabled[function] || !cpu_runs_kernels())
        return SIZE_MAX;
    return route_gate(function);
}

void link_open(struct link *link, const struct gmp_originals *gmp)
{
    bool observed = settings.verify || settings.stats[0] != '\0';
    link->gmp = *gmp;
    for (enum function f = 0; f < FUNCTION_COUNT; f++)
        link->least_size[f] = least_size_taken(f, gmp);
    link->open = true;
    for (enum function f = 0; f < FUNCTION_COUNT && !observed; f++) {
        if (gmp->function[f] == NULL)
            continue;
        link->bypass[f] = gmp->function[f];
        link->gate[f] = link->least_size[f];
    }
}

void link_close(struct link *link)
{
    link->open = false;
    for (enum function f = 0; f < FUNCTION_COUNT; f++) {
        link->gate[f] = SIZE_MAX;
        link->bypass[f] = link_slow_entries[link - links][f];
    }
}
