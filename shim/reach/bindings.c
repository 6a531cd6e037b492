#include "shim/reach/copy.h"

#include "shim/reach/loader.h"
#include "shim/reach/plt.h"

#include <string.h>

static bool preempted[FUNCTION_COUNT], any_preempted;

static bool is_mpn(const char *symbol)
{
    return strncmp(symbol, "__gmpn_", strlen("__gmpn_")) == 0;
}

/* FUNCTION_COUNT for a symbol that is not in the table. */
static enum function function_named(const char *symbol)
{
    enum function f = is_mpn(symbol) ? 0 : FUNCTION_COUNT;
    while (f < FUNCTION_COUNT && strcmp(symbol, functions[f].symbol) != 0)
        f++;
    return f;
}

bool bindings_exist(const struct object *object)
{
    struct binding binding;
    for (size_t cursor = 0; object_next_binding(object, &cursor, &binding);)
        if (function_named(binding.symbol) != FUNCTION_COUNT)
            return true;
    return false;
}

/* Null for a binding to leave alone. The copy that gets sec_powm must also size its scratch. */
static code_address destination(const struct binding *binding, const struct copy *copy)
{
    if (strcmp(binding->symbol, "__gmpn_sec_powm_itch") == 0 && !binding->is_variable)
        return (code_address)copy->gmp.sec_powm_itch;
    enum function f = function_named(binding->symbol);
    if (f == FUNCTION_COUNT || preempted[f] || copy->gmp.function[f] == NULL)
        return NULL;
    code_address exported = link_entries[EXPORTED_LINK][f];
    if (binding->is_variable && memcmp(binding->slot, &exported, sizeof exported) != 0)
        return NULL;
    return copy->link != NULL ? entry_point(copy, f) : copy->gmp.function[f];
}

bool bindings_point_at(const struct object *object, const struct copy *copy)
{
    struct binding binding;
    for (size_t cursor = 0; object_next_binding(object, &cursor, &binding);) {
        code_address code = destination(&binding, copy);
        if (code != NULL && *binding.slot != (void *)code &&
            !(object_store(object, binding.slot, (void *)code) &&
              plt_follow_slot(object, binding.slot)))
            return false;
    }
    return true;
}

void bindings_point_home(const struct object *object)
{
    struct copy copy = {.object = *object};
    for (enum function f = 0; f < FUNCTION_COUNT; f++)
        copy.gmp.function[f] = (code_address)object_address(object, functions[f].symbol);
    bindings_point_at(object, &copy);
}

void bindings_respect(const struct object *object)
{
    bool is_dotgmp = object->path[0] != '\0' && loader_defines_hook(object);
    for (enum function f = 0; f < FUNCTION_COUNT && !is_dotgmp; f++)
        if (object_symbol(object, functions[f].symbol) != NULL)
            preempted[f] = any_preempted = true;
}

bool bindings_are_preempted(void)
{
    return any_preempted;
}
