#include "shim/reach/registry.h"

#include "shim/reach/loader.h"
#include "shim/reach/means.h"

#include <limits.h>
#include <string.h>

struct registry registry;

struct copy *registry_add(const struct copy *copy)
{
    if (registry.count == REGISTRY_CAPACITY)
        return NULL;
    registry.copies[registry.count] = *copy;
    return &registry.copies[registry.count++];
}

void registry_drop_unloaded(void)
{
    size_t kept = 0;
    for (EACH_COPY(copy)) {
        if (copy->load == AT_START || copy->pinning == PINNED || loader_still_has(&copy->object))
            registry.copies[kept++] = *copy;
        else
            copy_release(copy);
    }
    registry.count = kept;
}

struct copy *registry_find(const struct object *object)
{
    for (EACH_COPY(copy))
        if (copy->object.dynamic == object->dynamic)
            return copy;
    return NULL;
}

void registry_pin(void)
{
    for (EACH_COPY(copy)) {
        if (copy->pinning == TO_PIN) {
            copy->pinning = PINNED;
            loader_pin(&copy->object);
        }
    }
}

/* The first copy supplies everything, unless it is only part of the target. */
static void fill_gaps(struct originals *originals, const struct originals *from)
{
    for (size_t f = 0; f < function_count + helper_count; f++) {
        if (originals->function[f] == NULL && from->function[f] != NULL) {
            originals->function[f] = from->function[f];
            if (f < function_count && from->release < originals->release)
                originals->release = from->release;
        }
    }
}

void registry_connect_exports(void)
{
    struct dispatch *table = &dispatch[EXPORTED_TABLE];
    struct originals now = {.release = INT_MAX};
    for (EACH_COPY(copy))
        fill_gaps(&now, &copy->originals);
    if (table->open && now.release == table->originals.release &&
        memcmp(now.function, table->originals.function, sizeof now.function) == 0)
        return;
    if (table->open)
        dispatch_close(table);
    if (registry.count > 0)
        dispatch_open(table, &now);
}

static bool supplies(const struct copy *copy, const struct dispatch *table)
{
    for (size_t f = 0; f < function_count; f++)
        if (copy->originals.function[f] != NULL &&
            copy->originals.function[f] == table->originals.function[f])
            return true;
    return false;
}

void registry_disconnect_exports(const void *base)
{
    for (EACH_COPY(copy))
        if (copy->object.base == base && supplies(copy, &dispatch[EXPORTED_TABLE]))
            dispatch_close(&dispatch[EXPORTED_TABLE]);
}
