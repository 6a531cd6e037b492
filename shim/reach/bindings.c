#include "shim/reach/bindings.h"

#include "shim/reach/loader.h"
#include "shim/reach/plt.h"

#include <string.h>

static bool preempted[MAX_FUNCTIONS], any_preempted;

/* function_count for a symbol that is not in the table. */
static size_t function_bound(const struct object *object, const struct binding *binding)
{
    const char *symbol = binding->symbol;
    size_t f = strncmp(symbol, target.prefix, strlen(target.prefix)) == 0 ? 0 : function_count;
    while (f < function_count && strcmp(symbol, functions[f].symbol) != 0)
        f++;
    return f < function_count && has_our_version(object, binding->row) ? f : function_count;
}

bool bindings_exist(const struct object *object)
{
    struct binding binding;
    for (size_t cursor = 0; object_next_binding(object, &cursor, &binding);)
        if (function_bound(object, &binding) != function_count)
            return true;
    return false;
}

/* Null for a binding to leave alone. */
static code_address destination(const struct object *object, const struct binding *binding,
                                const struct copy *copy)
{
    size_t f = function_bound(object, binding);
    if (f == function_count || preempted[f] || copy->originals.function[f] == NULL)
        return NULL;
    code_address exported = dispatch[EXPORTED_TABLE].slot[f].entry;
    /* A variable that is as the loader left it must follow: OpenSSL compares such pointers. */
    if (binding->is_variable && memcmp(binding->slot, &exported, sizeof exported) != 0 &&
        memcmp(binding->slot, &copy->originals.function[f], sizeof exported) != 0)
        return NULL;
    return copy->dispatch != NULL ? copy->dispatch->slot[f].entry : copy->originals.function[f];
}

bool bindings_point_at(const struct object *object, const struct copy *copy)
{
    struct binding binding;
    for (size_t cursor = 0; object_next_binding(object, &cursor, &binding);) {
        code_address code = destination(object, &binding, copy);
        if (code != NULL && *binding.slot != (void *)code &&
            !(object_store(object, binding.slot, (void *)code) &&
              plt_follow_slot(object, binding.slot)))
            return false;
    }
    return true;
}

void bindings_respect(const struct object *object)
{
    bool is_ours = object->path[0] != '\0' && loader_defines_hook(object);
    for (size_t f = 0; f < function_count && !is_ours; f++)
        if (defines_function(object, f))
            preempted[f] = any_preempted = true;
}

bool bindings_are_preempted(void)
{
    return any_preempted;
}
