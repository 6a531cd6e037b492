/* We have no lock. What we know changes only at start-up and inside dlopen, under the loader's own
 * lock, and a call only reads it. So there is nothing for a fork, a signal or a jump to leave held.
 */
#include "shim/reach/discovery.h"

#include "shim/core/memory_limit.h"
#include "shim/core/message.h"
#include "shim/core/profile.h"
#include "shim/core/settings.h"
#include "shim/core/stats.h"
#include "shim/reach/bindings.h"
#include "shim/reach/loader.h"
#include "shim/reach/means.h"
#include "shim/reach/registry.h"
#include "shim/reach/scope.h"

#include <errno.h>
#include <stdatomic.h>
#include <unistd.h>

/* The loader binds only the first hook, so each passes the call on. That must be by a jump, for the
 * next one to see who called. */
code_address discovery_hear_load(const void *loading);
__asm__(".pushsection .text\n"
        ".globl __gmon_start__\n"
        ".type __gmon_start__, @function\n"
        "__gmon_start__:\n"
        "    .cfi_startproc\n"
        "    endbr64\n"
        "    mov (%rsp), %rdi\n"
        "    push %rdi\n" /* aligns the stack */
        "    .cfi_adjust_cfa_offset 8\n"
        "    call discovery_hear_load\n"
        "    pop %rdi\n"
        "    .cfi_adjust_cfa_offset -8\n"
        "    test %rax, %rax\n"
        "    jz 1f\n"
        "    jmp *%rax\n"
        "1:  ret\n"
        "    .cfi_endproc\n"
        ".size __gmon_start__, . - __gmon_start__\n"
        ".popsection");

static struct {
    code_address first, next; /* the one that objects call, and the one after ours */
    bool is_behind_twin;      /* an earlier library of ours serves the same target */
    bool is_behind_any;
} hooks;

static _Atomic enum phase { UNSTARTED, STARTING, STARTED } phase;

/* The objects loaded at start-up, and our own position among them. */
static struct listing at_start;
static size_t loads_seen;

/* This runs at exit too. Later calls of the exports look their originals up. */
static void on_unload(void *base)
{
    registry_disconnect_exports(base);
}

static bool is_new_copy(const struct object *object)
{
    return is_copy(object) && !loader_defines_hook(object) && registry_find(object) == NULL &&
           !loader_is_marked(object);
}

/* `unborn` promises that no code of the copy has run yet. Null if the registry is full. */
static struct copy *adopt(const struct object *object, size_t load, bool unborn)
{
    if (settings.level != CPU_BASELINE)
        memory_limit_read();
    struct copy surplus = {.object = *object, .load = load};
    surplus.reached = registry.count == 0 ? BY_SYMBOLS : 0;
    copy_examine(&surplus);
    scope_apply_overrides(&surplus);
    struct copy *copy = registry_add(&surplus);
    if (copy == NULL) {
        surplus.problem = TOO_MANY_COPIES;
        bindings_point_at(object, &surplus);
    } else {
        copy_reach(copy, unborn || loader_has_one_thread());
        scope_bind_copy(copy);
    }
    copy_write_note(copy != NULL ? copy : &surplus);
    return copy;
}

static void find_hooks(void)
{
    struct object object;
    for (size_t i = 1; i < at_start.count && hooks.next == NULL; i++) {
        code_address hook = loader_object(i, &object) ? loader_hook(&object) : NULL;
        if (hooks.first == NULL)
            hooks.first = hook;
        if (i > at_start.position)
            hooks.next = hook;
        if (i < at_start.position && hook != NULL) {
            hooks.is_behind_any = true;
            hooks.is_behind_twin |= is_copy(&object);
        }
    }
}

static void search_at_start(bool unborn)
{
    enum phase expected = UNSTARTED;
    if (!atomic_compare_exchange_strong(&phase, &expected, STARTING))
        return;
    int host_errno = errno;
    at_start = loader_list(&at_start);
    find_hooks();
    mute_warnings(hooks.is_behind_any);
    settings_read();
    stats_start();
    mute_warnings(false);
    profile_start();
    loads_seen = loader_loads();
    loader_claim_hook();
    struct object object;
    for (size_t i = 0; i < at_start.count; i++) {
        if (!loader_object(i, &object))
            continue;
        if (i < at_start.position)
            bindings_respect(&object);
        else if (is_new_copy(&object))
            adopt(&object, AT_START, unborn);
    }
    registry_connect_exports();
    phase = STARTED;
    errno = host_errno;
}

/* A copy that does not call our hook could be replaced unnoticed, so it is pinned. Few others are,
 * since the allocator that a plugin gave a copy must not outlive the plugin. */
static void adopt_late(const struct object *object)
{
    bool marked = loader_mark(object, hooks.first);
    struct copy *copy = adopt(object, loads_seen, marked);
    if (copy != NULL && marked)
        loader_watch(object, on_unload);
    else if (copy != NULL)
        copy->pinning = TO_PIN;
}

/* Only a late object calls from inside dlopen, whose lock keeps the list still. New objects are at
 * the end of the list. Loads that failed make us look at a few old ones again, which is harmless.
 */
static void search_after_load(const void *loading)
{
    size_t new_loads = loader_loads() - loads_seen;
    struct listing now = new_loads > 0 ? loader_list(loading) : at_start;
    if (now.position < at_start.count)
        return;
    int host_errno = errno;
    size_t first_new = now.count - min_size(new_loads, now.count - at_start.count);
    loads_seen += new_loads;
    registry_drop_unloaded();
    struct object object;
    for (size_t i = first_new; i < now.count; i++)
        if (loader_object(i, &object) && is_new_copy(&object))
            adopt_late(&object);
    for (size_t i = first_new; i < now.count && registry.count > 0; i++)
        if (loader_object(i, &object) && !loader_defines_hook(&object))
            scope_bind_caller(&object, loads_seen);
    registry_connect_exports();
    registry_pin();
    errno = host_errno;
}

/* A library that does not need libc may start before it, when the settings cannot yet be read. */
__attribute__((used)) code_address discovery_hear_load(const void *loading)
{
    if (phase != STARTED && __environ != NULL)
        search_at_start(true);
    else if (phase == STARTED && !hooks.is_behind_twin)
        search_after_load(loading);
    return hooks.next;
}

/* For a program whose own __gmon_start__ took the calls at start-up. */
__attribute__((constructor)) void discovery_start(void)
{
    search_at_start(false);
}

struct lookup {
    const char *symbol;
    code_address *found;
    bool whole_only;
};

static bool look_in(const struct object *object, const void *context)
{
    const struct lookup *lookup = context;
    if (loader_defines_hook(object) || (lookup->whole_only && !is_whole_copy(object)))
        return false;
    *lookup->found = (code_address)object_address(object, lookup->symbol);
    /* A copy that came without a word to us is spared further lookups for its own calls. */
    if (*lookup->found != NULL && phase == STARTED && !lookup->whole_only && is_new_copy(object)) {
        struct copy unknown = {.object = *object};
        find_originals(&unknown);
        bindings_point_at(object, &unknown);
    }
    return *lookup->found != NULL;
}

/* If we were ourselves opened by dlopen, the target may come before us. */
code_address discovery_look_up(size_t function)
{
    const char *symbol = functions[function].symbol;
    code_address found = NULL;
    size_t after_us = loader_list(&at_start).position + 1;
    if (!loader_visit(after_us, look_in, &(struct lookup){symbol, &found, false}) &&
        !loader_visit(0, look_in, &(struct lookup){symbol, &found, true})) {
        warn_user("%s was called, but no %s that is loaded defines it", symbol, target.name);
        _exit(127);
    }
    return found;
}
