#include "shim/reach/loader.h"

#include <dlfcn.h>
#include <string.h>

#define HOOK "__gmon_start__"

int __cxa_atexit(void (*callback)(void *), void *argument, void *handle);

struct counting {
    struct census census;
    const void *address;
};

static int count_one(struct dl_phdr_info *info, size_t size, void *data)
{
    (void)size;
    struct counting *counting = data;
    struct object outline = object_outline(info);
    if ((uintptr_t)counting->address >= info->dlpi_addr &&
        object_segment(&outline, counting->address) != NULL)
        counting->census.position = counting->census.count;
    counting->census.count++;
    return 0;
}

struct census loader_census(const void *address)
{
    struct counting counting = {.address = address};
    dl_iterate_phdr(count_one, &counting);
    return counting.census;
}

static int read_loads(struct dl_phdr_info *info, size_t size, void *loads)
{
    (void)size;
    *(size_t *)loads = info->dlpi_adds;
    return 1;
}

size_t loader_loads(void)
{
    size_t loads = 0;
    dl_iterate_phdr(read_loads, &loads);
    return loads;
}

struct visiting {
    size_t to_skip;
    bool (*visit)(const struct object *, const void *);
    const void *context;
};

static int visit_one(struct dl_phdr_info *info, size_t size, void *data)
{
    (void)size;
    struct visiting *visiting = data;
    if (visiting->to_skip > 0) {
        visiting->to_skip--;
        return 0;
    }
    struct object object = object_outline(info);
    return object_read(&object) && visiting->visit(&object, visiting->context);
}

bool loader_visit(size_t from, bool (*visit)(const struct object *, const void *),
                  const void *context)
{
    return dl_iterate_phdr(visit_one, &(struct visiting){from, visit, context}) != 0;
}

/* The mark is another function in the word through which the object calls the hook. */
static void mark(void)
{
}

static void **hook_slot(const struct object *object)
{
    struct binding binding;
    for (size_t cursor = 0; object_next_binding(object, &cursor, &binding);)
        if (strcmp(binding.symbol, HOOK) == 0)
            return binding.slot;
    return NULL;
}

bool loader_mark(const struct object *object, void (*hook)(void))
{
    void **slot = hook_slot(object);
    return slot != NULL && *slot == (void *)hook && object_store(object, slot, (void *)mark);
}

bool loader_is_marked(const struct object *object)
{
    void **slot = hook_slot(object);
    return slot != NULL && *slot == (void *)mark;
}

static int is_marked_instance(struct dl_phdr_info *info, size_t size, void *base)
{
    (void)size;
    struct object object = object_outline(info);
    return object.base == base && object_read(&object) && loader_is_marked(&object);
}

bool loader_still_has(const struct object *object)
{
    return dl_iterate_phdr(is_marked_instance, object->base) != 0;
}

/* The loader passes over a symbol whose value is 0. The program's own call of its hook is bound
 * already, and that hook does nothing the second time, so profiling loses nothing. */
static bool hide_hook(const struct object *program, const void *unused)
{
    (void)unused;
    const Elf64_Sym *symbol = object_symbol(program, HOOK);
    if (symbol != NULL && program->path[0] == '\0')
        object_store(program, (void **)&symbol->st_value, NULL);
    return true;
}

void loader_claim_hook(void)
{
    loader_visit(0, hide_hook, NULL);
}

bool loader_defines_hook(const struct object *object)
{
    return object_symbol(object, HOOK) != NULL;
}

void loader_watch(const struct object *object, void (*callback)(void *))
{
    void *handle = object_handle(object);
    if (handle != NULL)
        __cxa_atexit(callback, object->base, handle);
}

void loader_pin(const struct object *object)
{
    dlopen(object->path, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}
