#include "shim/reach/roster.h"

#include "shim/reach/loader.h"

#include <string.h>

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
        if (copy->load == AT_START || copy->pinning == PINNED || loader_still_has(&copy->object))
            roster.copies[kept++] = *copy;
        else
            copy_release(copy);
    }
    roster.count = kept;
}

struct copy *roster_find(const struct object *object)
{
    for (EACH_COPY(copy))
        if (copy->object.dynamic == object->dynamic)
            return copy;
    return NULL;
}

void roster_pin(void)
{
    for (EACH_COPY(copy)) {
        if (copy->pinning == TO_PIN) {
            copy->pinning = PINNED;
            loader_pin(&copy->object);
        }
    }
}

/* The first copy supplies everything, unless it is only part of GMP. */
static void fill_gaps(struct gmp_originals *gmp, const struct gmp_originals *from)
{
    for (enum function f = 0; f < FUNCTION_COUNT; f++) {
        if (gmp->function[f] == NULL && from->function[f] != NULL) {
            gmp->function[f] = from->function[f];
            gmp->known_version &= from->known_version;
            gmp->is_foreign |= from->is_foreign;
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
