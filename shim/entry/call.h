/* What a route is given beside its arguments: the way to the copy that the call was meant for. */
#ifndef DOTGMP_SHIM_ENTRY_CALL_H
#define DOTGMP_SHIM_ENTRY_CALL_H

#include "shim/core/dispatch.h"

struct call {
    const struct originals *originals;
    struct observation *observation; /* null unless the call is counted or verified */
};

void observe_forwarding(struct observation *observation);

#define UNPACK(...) __VA_ARGS__

/* Makes two functions from a row, each with `call` as a last argument:
 *
 *   forward_NAME    gives the whole call to the original. The route must have written nothing.
 *   original_NAME   calls the original as one step of a route.
 */
#define DEFINE_ORIGINAL(name, symbol, parameters, arguments, ...)                                  \
    INLINE limb original_##name(UNPACK parameters, const struct call *call)                        \
    {                                                                                              \
        return ((name##_function *)call->originals->function[FN_##name])(UNPACK arguments);        \
    }                                                                                              \
    /* Apart, so that a route needs no stack frame to forward a call. */                           \
    static NOINLINE UNUSED __attribute__((cold))                                                   \
    limb forward_observed_##name(UNPACK parameters, const struct call *call)                       \
    {                                                                                              \
        observe_forwarding(call->observation);                                                     \
        return original_##name(UNPACK arguments, call);                                            \
    }                                                                                              \
    INLINE limb forward_##name(UNPACK parameters, const struct call *call)                         \
    {                                                                                              \
        if (UNLIKELY(call->observation != NULL))                                                   \
            return forward_observed_##name(UNPACK arguments, call);                                \
        return original_##name(UNPACK arguments, call);                                            \
    }

#define DECLARE_ROUTE(name, symbol, parameters, ...)                                               \
    limb route_##name(UNPACK parameters, const struct call *call);

#endif
