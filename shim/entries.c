/* Every link's entry points, and the exported symbols, all made from the table of functions. */
#include "shim/copies.h"
#include "shim/link.h"
#include "shim/routes.h"
#include "shim/settings.h"
#include "shim/stats.h"
#include "shim/verify.h"

#include <stdatomic.h>

#define UNPACK(...) __VA_ARGS__
#define CALL(route, ...) route(__VA_ARGS__)
#define PEEK(object) atomic_load_explicit(&(object), memory_order_acquire)

/* clang-format off */
#define DEFINE_PATHS(name, status, parameters, arguments, size, results)                           \
    INLINE limb enter_##name(const struct link *link, UNPACK parameters)                           \
    {                                                                                              \
        if (LIKELY_BYPASS(name, (size) < PEEK(link->gate[FN_##name])))                             \
            return ((name##_function *)PEEK(link->bypass[FN_##name]))arguments;                    \
        if (!takes_##name arguments)                                                               \
            return ORIGINAL(link, name)arguments;                                                  \
        return CALL(run_##name, UNPACK arguments, link);                                           \
    }                                                                                              \
                                                                                                   \
    static NOINLINE limb observe_##name(struct link *link, UNPACK parameters)                      \
    {                                                                                              \
        if (!link->open)                                                                           \
            copies_start();                                                                        \
        if (!link->open || ORIGINAL(link, name) == NULL) {                                         \
            stats_count(FN_##name, size, false);                                                   \
            return ((name##_function *)copies_look_up(functions[FN_##name].symbol))arguments;      \
        }                                                                                          \
        bool taken = (size) >= link->least_size[FN_##name] && takes_##name arguments;              \
        stats_count(FN_##name, size, taken);                                                       \
        if (!taken)                                                                                \
            return ORIGINAL(link, name)arguments;                                                  \
        if (!settings.verify)                                                                      \
            return CALL(run_##name, UNPACK arguments, link);                                       \
        struct verification check;                                                                 \
        if (!verify_begin(&check, FN_##name, size, results))                                       \
            return stats_fell_back(FN_##name, size), ORIGINAL(link, name)arguments;                \
        verify_ours(&check, CALL(run_##name, UNPACK arguments, link));                             \
        return verify_theirs(&check, ORIGINAL(link, name)arguments);                               \
    }

/* Most calls of the linear functions are short and go to GMP, so that path is laid out straight. */
#define LIKELY_BYPASS(name, below) __builtin_expect(below, !route_takes_small(FN_##name))

#define DEFINE_ENTRY(k, name, parameters, arguments)                                               \
    static __attribute__((aligned(64))) limb entry_##k##_##name parameters                         \
    {                                                                                              \
        return enter_##name(&links[k], UNPACK arguments);                                          \
    }                                                                                              \
    static limb slow_entry_##k##_##name parameters                                                 \
    {                                                                                              \
        return observe_##name(&links[k], UNPACK arguments);                                        \
    }

#define DEFINE_ENTRIES(name, status, parameters, arguments, ...)                                   \
    DEFINE_ENTRY(0, name, parameters, arguments)                                                   \
    DEFINE_ENTRY(1, name, parameters, arguments)                                                   \
    DEFINE_ENTRY(2, name, parameters, arguments)                                                   \
    DEFINE_ENTRY(3, name, parameters, arguments)                                                   \
    DEFINE_ENTRY(4, name, parameters, arguments)                                                   \
    __attribute__((visibility("default"), alias("entry_0_" #name))) name##_function __gmpn_##name;

DOTGMP_FUNCTIONS(DEFINE_PATHS)
DOTGMP_FUNCTIONS(DEFINE_ENTRIES)

/* One column of a table with a row for each link. */
#define COLUMN(kind, name, field)                                                                  \
    [0] field[FN_##name] = (code_address)kind##_0_##name,                                          \
    [1] field[FN_##name] = (code_address)kind##_1_##name,                                          \
    [2] field[FN_##name] = (code_address)kind##_2_##name,                                          \
    [3] field[FN_##name] = (code_address)kind##_3_##name,                                          \
    [4] field[FN_##name] = (code_address)kind##_4_##name,
_Static_assert(LINK_COUNT == 5, "DEFINE_ENTRIES, COLUMN and CLOSED name each link");

#define ENTRY(name, ...) COLUMN(entry, name, )
#define SLOW_ENTRY(name, ...) COLUMN(slow_entry, name, )
#define CLOSED(name, ...)                                                                          \
    COLUMN(slow_entry, name, .bypass)                                                              \
    [0].gate[FN_##name] = SIZE_MAX, [1].gate[FN_##name] = SIZE_MAX,                                \
    [2].gate[FN_##name] = SIZE_MAX, [3].gate[FN_##name] = SIZE_MAX,                                \
    [4].gate[FN_##name] = SIZE_MAX,

const code_address link_entries[LINK_COUNT][FUNCTION_COUNT] = {DOTGMP_FUNCTIONS(ENTRY)};
const code_address link_slow_entries[LINK_COUNT][FUNCTION_COUNT] = {DOTGMP_FUNCTIONS(SLOW_ENTRY)};

/* Closed from the start, since GMP may be called before any of our code has run. */
struct link links[LINK_COUNT] = {DOTGMP_FUNCTIONS(CLOSED)};
/* clang-format on */
