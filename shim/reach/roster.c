#include "shim/reach/roster.h"

#include "shim/reach/loader.h"

#include <string.h>

#define EACH_COPY(copy)                                                                            \
    struct copy *copy = roster.copies;                                                             \
    copy < roster.copies + roster.count;                                                           \
    copy++

struct roster roster;

struct copy *roster_add(const struct copy *copy)
{
    if (roster.count == ROSTER_CAPACITY)
        return NULL;
    roster.copies[roster.count] = *copy;
    return &roster.copies[roster.count++];
}

void roster_drop_unloaded(void)
{
    size_t kept = 0;
    for (EACH_COPY(copy)) {
        if (!copy->late || copy->pinned || loader_still_has(&copy->object))
            roster.copies[kept++] = *copy;
        else
            copy_release(copy);
    }
    roster.count = kept;
}

bool roster_has(const struct object *object)
{
    for (EACH_COPY(copy))
        if (copy->object.dynamic == object->dynamic)
            return true;
    return false;
}

bool roster_defines(const char *symbol)
{
    for (EACH_COPY(copy))
        if (object_symbol(&copy->object, symbol) != NULL)
            return true;
    return false;
}

struct copy *roster_needed_by(const struct object *object)
{
    for (EACH_COPY(copy))
        if (object_needs(object, &copy->object))
            return copy;
    return NULL;
}

/* The first copy supplies everything, unless it is only part of GMP. */
static void fill_gaps(struct gmp_originals *gmp, const struct gmp_originals *from)
{
    for (enum function f = 0; f < FUNCTION_COUNT; f++) {
        if (gmp->function[f] == NULL && from->function[f] != NULL) {
            gmp->function[f] = from->function[f];
            gmp->known_version &= from->known_version;
        }
    }
    if (gmp->sec_powm_itch == NULL)
        gmp->sec_powm_itch = from->sec_powm_itch;
    if (gmp->sec_div_r == NULL) {
        gmp->sec_div_r = from->sec_div_r;
        gmp->sec_div_r_itch = from->sec_div_r_itch;
    }
}

void roster_connect_exports(void)
{
    struct link *link = &links[EXPORTED_LINK];
    if (!link->open)
        roster_drop_unloaded();
    struct gmp_originals gmp = {.known_version = true};
    for (EACH_COPY(copy))
        fill_gaps(&gmp, &copy->gmp);
    if (link->open && memcmp(gmp.function, link->gmp.function, sizeof gmp.function) == 0 &&
        gmp.known_version == link->gmp.known_version &&
        gmp.sec_powm_itch == link->gmp.sec_powm_itch)
        return;
    if (link->open)
        link_close(link);
    if (roster.count > 0)
        link_open(link, &gmp);
}

static bool supplies(const struct copy *copy, const struct link *link)
{
    for (enum function f = 0; f < FUNCTION_COUNT; f++)
        if (copy->gmp.function[f] != NULL && copy->gmp.function[f] == link->gmp.function[f])
            return true;
    return false;
}

void roster_disconnect_exports(const void *base)
{
    for (EACH_COPY(copy))
        if (copy->object.base == base && supplies(copy, &links[EXPORTED_LINK]))
            link_close(&links[EXPORTED_LINK]);
}
