/* The one place that turns rows into code. Include it once, after the routes, with FUNCTIONS
 * defined as the table. It defines each dispatch table's entry points, and the exported symbols. */
#include "shim/core/settings.h"
#include "shim/entry/observe.h"

#include <stdatomic.h>

#define PEEK(object) atomic_load_explicit(&(object), memory_order_acquire)

static const struct call plain_calls[TABLE_COUNT] = {
#define X(k, unused) {&dispatch[k].originals, NULL},
    EACH_TABLE(X, )
#undef X
};

/* clang-format off */
#define X(name, symbol, parameters, arguments, since, needs, size, cutoff_, overlaps, ...)         \
    /* Where the cutoff is a threshold, most calls are below it: that path is laid out straight. */\
    INLINE limb enter_##name(size_t k, UNPACK parameters)                                          \
    {                                                                                              \
        bool takes_any = __builtin_constant_p(cutoff_) && (cutoff_) == 0;                          \
        bool is_short = (takes_any ? 0 : (size)) < PEEK(dispatch[k].slot[FN_##name].cutoff);       \
        if (__builtin_expect(is_short, !__builtin_constant_p(cutoff_)))                            \
            return ((name##_function *)PEEK(dispatch[k].slot[FN_##name].bypass))arguments;         \
        if (UNLIKELY(!(overlaps)))                                                                 \
            return original_##name(UNPACK arguments, &plain_calls[k]);                             \
        return route_##name(UNPACK arguments, &plain_calls[k]);                                    \
    }                                                                                              \
                                                                                                   \
    static NOINLINE limb observe_##name(size_t k, UNPACK parameters)                               \
    {                                                                                              \
        struct observation seen __attribute__((cleanup(observe_end)));                             \
        limb returned = 0;                                                                         \
        __attribute__((unused)) bool finished = false;                                             \
        if (!observe_begin(&seen, &dispatch[k], FN_##name, size, overlaps) ||                      \
            (settings.verify && !verify_begin(&seen, (struct region[]){__VA_ARGS__, {0}})))        \
            return ((name##_function *)seen.original)arguments;                                    \
        returned = route_##name(UNPACK arguments, &(struct call){&dispatch[k].originals, &seen});  \
        finished = true;                                                                           \
        if (settings.verify && verify_rewind(&seen, (struct region[]){__VA_ARGS__, {0}})) {        \
            returned = ((name##_function *)seen.original)arguments;                                \
            verify_compare(&seen, (struct region[]){__VA_ARGS__, {0}});                            \
        }                                                                                          \
        return returned;                                                                           \
    }                                                                                              \
                                                                                                   \
    INLINE limb watch_##name(size_t k, UNPACK parameters)                                          \
    {                                                                                              \
        if (profile_passes_over_this_call() && is_for_original(&dispatch[k], FN_##name, size))     \
            return original_##name(UNPACK arguments, &plain_calls[k]);                             \
        return observe_##name(k, UNPACK arguments);                                                \
    }                                                                                              \
                                                                                                   \
    EACH_TABLE(ENTRY_POINTS, name, parameters, arguments)                                          \
    __attribute__((visibility("default"), alias("entry_0_" #name))) name##_function symbol;

#define ENTRY_POINTS(k, name, parameters, arguments)                                               \
    static __attribute__((aligned(64))) limb entry_##k##_##name parameters                         \
    {                                                                                              \
        return enter_##name(k, UNPACK arguments);                                                  \
    }                                                                                              \
    static limb observer_##k##_##name parameters                                                   \
    {                                                                                              \
        return watch_##name(k, UNPACK arguments);                                                  \
    }

FUNCTIONS(X)
#undef X

/* Closed from the start, since a call may come before any of our code has run. */
#define CLOSED(k, name)                                                                            \
    [k].slot[FN_##name] = {SIZE_MAX, (code_address)observer_##k##_##name,                          \
                           (code_address)entry_##k##_##name, (code_address)observer_##k##_##name},
#define X(name, ...) EACH_TABLE(CLOSED, name)
struct dispatch dispatch[TABLE_COUNT] = {FUNCTIONS(X)};
#undef X

size_t function_cutoff(size_t f)
{
#define X(name, symbol, parameters, arguments, since, needs, size, cutoff, ...) cutoff,
    return (size_t[]){FUNCTIONS(X)}[f];
#undef X
}
/* clang-format on */
