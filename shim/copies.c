#include "shim/copies.h"

#include "shim/message.h"
#include "shim/reach/loader.h"
#include "shim/reach/roster.h"
#include "shim/reach/turn.h"
#include "shim/start.h"

#include <errno.h>
#include <unistd.h>

#define EXPORTED __attribute__((visibility("default")))

extern char __libc_single_threaded __attribute__((weak)); /* since glibc 2.32 */

static void on_load(void);
EXPORTED void __gmon_start__(void) __attribute__((alias("on_load")));

/* The objects loaded at start-up, and our own position among them. Empty until the first search. */
static struct census at_start;
static size_t loads_seen;

/* Steps that take libc's locks. They wait for the end of the turn, lest they deadlock with it. */
struct chores {
    struct {
        void (*step)(const struct object *);
        struct object object;
    } list[ROSTER_CAPACITY + 1]; /* one for each new copy, and a pin for the first */
    size_t count;
};

struct search {
    const char *symbol;  /* that a waiting call needs, or null */
    const void *loading; /* an address in the object whose start-up code called us, or null */
    struct chores *chores;
};

static void add_chore(const struct search *search, void (*step)(const struct object *),
                      const struct copy *copy)
{
    struct chores *chores = search->chores;
    chores->list[chores->count].step = step;
    chores->list[chores->count++].object = copy->object;
}

/* This runs at exit too, when the next call simply connects again. */
static void on_unload(void *base)
{
    struct turn turn;
    turn_begin(&turn);
    roster_disconnect_exports(base);
    turn_end(&turn);
}

static void watch(const struct object *object)
{
    loader_watch(object, on_unload);
}

static void pin(struct copy *copy, const struct search *search)
{
    if (!copy->pinned)
        add_chore(search, loader_pin, copy);
    copy->pinned = true;
}

static bool is_only_thread(void)
{
    return &__libc_single_threaded != NULL && __libc_single_threaded;
}

static bool is_new_copy(const struct object *object)
{
    return is_gmp(object) && !loader_defines_hook(object) && !roster_has(object) &&
           !loader_is_marked(object);
}

/* `unborn` promises that no code of the copy has run yet. Null if the roster is full. */
static struct copy *adopt(const struct object *object, bool late, bool unborn)
{
    struct copy surplus = {.object = *object, .late = late};
    surplus.reached = roster.count == 0 ? BY_SYMBOLS : 0;
    copy_examine(&surplus);
    struct copy *copy = roster_add(&surplus);
    if (copy != NULL)
        copy_reach(copy, unborn || is_only_thread());
    else
        copy_leave_alone(&surplus);
    copy_write_note(copy != NULL ? copy : &surplus);
    return copy;
}

static bool meet_early_copy(const struct object *object, const void *context)
{
    const struct search *search = context;
    if (is_new_copy(object))
        adopt(object, false, search->loading != NULL);
    return false;
}

/* A copy that does not call our hook could be replaced unnoticed, so it is pinned. No other is,
 * since the allocator that a plugin gave it must not outlive the plugin. */
static bool meet_late_copy(const struct object *object, const void *context)
{
    const struct search *search = context;
    if (!is_new_copy(object) || (search->symbol && !object_symbol(object, search->symbol)))
        return false;
    bool marked = loader_mark(object, on_load);
    struct copy *copy = adopt(object, true, marked && search->loading != NULL);
    if (copy != NULL && marked)
        add_chore(search, watch, copy);
    else if (copy != NULL)
        pin(copy, search);
    /* Outside dlopen, the objects after the one we need may be half loaded by another thread. */
    return search->symbol != NULL;
}

/* A late object's calls go to the late copy that it depends on, and so to that copy's allocator.
 * If it names none it stays on the exports, whose copy must then outlast it. */
static bool meet_caller(const struct object *object, const void *context)
{
    struct copy *copy = roster_needed_by(object);
    struct copy *first = &roster.copies[0];
    if (copy != NULL && copy->late && !is_gmp(object))
        bindings_point_at(object, copy);
    else if (copy == NULL && roster.count > 1 && first->late && !is_gmp(object) &&
             bindings_exist(object))
        pin(first, context);
    return false;
}

/* If libdotgmp was opened by dlopen, GMP may come before it. Such a copy is only forwarded to. */
static bool meet_older_copy(const struct object *object, const void *symbol)
{
    if (!is_new_copy(object) || !object_symbol(object, symbol) ||
        !object_symbol(object, "__gmp_bits_per_limb"))
        return false;
    struct copy copy = {.object = *object};
    copy_examine(&copy);
    return roster_add(&copy) != NULL;
}

static void search_at_start(const struct search *search)
{
    at_start = loader_census(&at_start);
    loads_seen = loader_loads();
    loader_claim_hook();
    loader_visit(at_start.position + 1, meet_early_copy, search);
}

/* Only a late object calls from inside dlopen, whose lock keeps the list still. New objects are at
 * the end of the list. Loads that failed make us look at a few old ones again, which is harmless.
 */
static void search_after_load(const struct search *search)
{
    size_t new_loads = loader_loads() - loads_seen;
    if (new_loads == 0)
        return;
    struct census now = loader_census(search->loading);
    if (now.position < at_start.count)
        return;
    size_t first_new = now.count - min_size(new_loads, now.count - at_start.count);
    loads_seen += new_loads;
    roster_drop_unloaded();
    loader_visit(first_new, meet_late_copy, search);
    if (roster.count > 0)
        loader_visit(first_new, meet_caller, search);
}

static bool search_for_symbol(const struct search *search)
{
    roster_drop_unloaded();
    return roster_defines(search->symbol) || loader_visit(at_start.count, meet_late_copy, search) ||
           loader_visit(0, meet_older_copy, search->symbol);
}

/* False if `symbol` is given and nobody defines it. */
static bool find_copies(const char *symbol, const void *loading)
{
    int host_errno = errno;
    struct chores chores = {.count = 0};
    struct search search = {symbol, loading, &chores};
    struct turn turn;
    turn_begin(&turn);
    shim_start();
    if (at_start.count == 0)
        search_at_start(&search);
    else if (loading != NULL)
        search_after_load(&search);
    bool found = symbol == NULL || search_for_symbol(&search);
    roster_connect_exports();
    turn_end(&turn);

    for (size_t i = 0; i < chores.count; i++)
        chores.list[i].step(&chores.list[i].object);
    errno = host_errno;
    return found;
}

/* A library that does not need libc may start before it, when the settings cannot yet be read. */
static void on_load(void)
{
    if (environ != NULL || at_start.count != 0)
        find_copies(NULL, __builtin_return_address(0));
}

/* For a program whose own __gmon_start__ took the calls at start-up. */
__attribute__((constructor)) static void on_start(void)
{
    find_copies(NULL, NULL);
}

static _Noreturn void fail_lookup(const char *symbol)
{
    warn_user("%s was called, but no GMP that is loaded defines it", symbol);
    _exit(127);
}

void copies_connect(struct link *link, enum function function)
{
    const char *symbol = functions[function].symbol;
    if (!find_copies(symbol, NULL) || link->gmp.function[function] == NULL)
        fail_lookup(symbol);
}

/* Exported only so that the scratch of mpn_sec_powm is sized by the copy that may get the call. */
EXPORTED size_t __gmpn_sec_powm_itch(size_t bn, size_t exponent_bits, size_t n)
{
    const struct link *link = &links[EXPORTED_LINK];
    if ((!link->open || link->gmp.sec_powm_itch == NULL) && !find_copies(__func__, NULL))
        fail_lookup(__func__);
    return link->gmp.sec_powm_itch(bn, exponent_bits, n);
}
