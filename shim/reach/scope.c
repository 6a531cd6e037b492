#include "shim/reach/scope.h"

#include "shim/reach/bindings.h"
#include "shim/reach/loader.h"
#include "shim/reach/registry.h"

#include <string.h>

void scope_apply_overrides(struct copy *copy)
{
    bool overridden = bindings_are_preempted();
    for (struct copy *other = registry.copies + registry.count; other-- > registry.copies;) {
        if (is_whole_copy(&other->object) || (other->load != AT_START && other->load != copy->load))
            continue;
        overridden = true;
        if (other->load != AT_START && other->pinning == UNPINNED)
            other->pinning = TO_PIN;
        for (size_t f = 0; f < function_count; f++)
            if (other->originals.function[f] != NULL)
                copy->originals.function[f] = other->originals.function[f];
    }
    if (overridden) {
        copy->problem = OVERRIDDEN;
        copy->originals.release = HOSTS_OWN;
    }
}

/* The copy to which the loader has bound one of the object's symbols, if it has bound any yet. */
static struct copy *chosen_by_loader(const struct object *object)
{
    struct binding binding;
    for (size_t cursor = 0; object_next_binding(object, &cursor, &binding);) {
        if (strncmp(binding.symbol, target.prefix, strlen(target.prefix)) != 0)
            continue;
        for (EACH_COPY(copy))
            if (object_segment(&copy->object, *binding.slot) != NULL &&
                object_address(&copy->object, binding.symbol) == *binding.slot &&
                is_whole_copy(&copy->object))
                return copy;
    }
    return NULL;
}

static struct copy *global_copy(void)
{
    for (EACH_COPY(copy))
        if (copy->load == AT_START && is_whole_copy(&copy->object))
            return copy;
    const void *symbol = registry.count > 1 ? loader_next_global(target.signature) : NULL;
    for (EACH_COPY(copy))
        if (symbol != NULL && object_segment(&copy->object, symbol) != NULL)
            return copy;
    return NULL;
}

/* The copy that the object names as a dependency, or else one that came with it. */
static struct copy *local_copy(const struct object *object, size_t load)
{
    struct copy *companion = NULL;
    for (EACH_COPY(copy)) {
        if (!is_whole_copy(&copy->object))
            continue;
        if (object_needs(object, &copy->object))
            return copy;
        if (copy->load == load && companion == NULL)
            companion = copy;
    }
    return companion;
}

/* The exports lead to the copies that the program started with. */
static bool bind_to_copy(const struct object *object, const struct copy *copy)
{
    return copy->load != AT_START && bindings_point_at(object, copy);
}

void scope_bind_copy(struct copy *copy)
{
    if (copy->load == AT_START || (copy->build & SYMBOLIC) || !is_whole_copy(&copy->object))
        return;
    struct copy *chosen = chosen_by_loader(&copy->object);
    chosen = chosen != NULL ? chosen : global_copy();
    chosen = chosen != NULL ? chosen : copy;
    if (bind_to_copy(&copy->object, chosen) && chosen == copy && copy->dispatch != NULL)
        copy->reached |= BY_BINDINGS;
}

/* For an object whose symbols are all ours, or still lazy. A copy that came with it shares its
 * scope. Any other that it does not name must outlast it, which the loader would have seen to. */
static struct copy *likeliest_copy(const struct object *object, size_t load)
{
    struct copy *local = local_copy(object, load), *copy = NULL;
    if (local != NULL && local->load == load)
        copy = chosen_by_loader(&local->object);
    copy = copy != NULL ? copy : global_copy();
    copy = copy != NULL ? copy : local;
    copy = copy != NULL ? copy : &registry.copies[0];
    if (copy != local && copy->load != AT_START && copy->pinning == UNPINNED &&
        copy->object.dynamic != object->dynamic)
        copy->pinning = TO_PIN;
    return copy;
}

void scope_bind_caller(const struct object *object, size_t load)
{
    if (is_whole_copy(object) || !bindings_exist(object))
        return;
    struct copy *chosen = chosen_by_loader(object), *own = registry_find(object);
    bind_to_copy(object, chosen != NULL ? chosen : likeliest_copy(object, load));
    if (own != NULL && global_copy() == NULL)
        bind_to_copy(object, own);
}
