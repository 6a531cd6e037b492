#include "shim/reach/loader.h"

#include <dlfcn.h>
#include <string.h>

#define HOOK "__gmon_start__"

int __cxa_atexit(void (*callback)(void *), void *argument, void *handle);

static bool is_glibc(const char *name)
{
    return strcmp(name, "libc.so.6") == 0 || strcmp(name, "libdl.so.2") == 0 ||
           strcmp(name, "libpthread.so.0") == 0;
}

/* libc is among the objects that never go, so the walk ends before any that might. Only the
 * functions of libdl and libpthread may lie further on, before glibc 2.34, and they are asked for
 * while the list is still. */
void *libc_function(const char *name)
{
    for (const struct link_map *map = _r_debug.r_map; map != NULL; map = map->l_next) {
        struct object object = {map->l_name, (uint8_t *)map->l_addr, .dynamic = map->l_ld};
        bool may_be_glibc = strstr(map->l_name, "libc") || strstr(map->l_name, "libdl") ||
                            strstr(map->l_name, "libpthread");
        if (may_be_glibc && object_read(&object) && object_symbol(&object, name) != NULL &&
            is_glibc(object_name(&object)))
            return object_address(&object, name);
    }
    return NULL;
}

#define LIBC(name) ((__typeof__(name) *)libc_function(#name))

static int each_object(int (*callback)(struct dl_phdr_info *, size_t, void *), void *data)
{
    static __typeof__(dl_iterate_phdr) *_Atomic iterate;
    if (iterate == NULL)
        iterate = LIBC(dl_iterate_phdr);
    return iterate(callback, data);
}

struct counting {
    struct listing listing;
    const void *address;
};

static int count_one(struct dl_phdr_info *info, size_t size, void *data)
{
    (void)size;
    struct counting *counting = data;
    struct object outline = object_outline(info);
    if (object_segment(&outline, counting->address) != NULL)
        counting->listing.position = counting->listing.count;
    counting->listing.count++;
    return 0;
}

struct listing loader_list(const void *address)
{
    struct counting counting = {.address = address};
    each_object(count_one, &counting);
    return counting.listing;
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
    each_object(read_loads, &loads);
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
    return each_object(visit_one, &(struct visiting){from, visit, context}) != 0;
}

struct seeking {
    size_t to_skip;
    struct object *outline;
};

static int seek_one(struct dl_phdr_info *info, size_t size, void *data)
{
    (void)size;
    struct seeking *seeking = data;
    if (seeking->to_skip-- > 0)
        return 0;
    *seeking->outline = object_outline(info);
    return 1;
}

bool loader_object(size_t position, struct object *object)
{
    return each_object(seek_one, &(struct seeking){position, object}) != 0 && object_read(object);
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
    return each_object(is_marked_instance, object->base) != 0;
}

/* The loader passes over a symbol whose value is 0. The program's own call of its hook is bound
 * already, and that hook does nothing the second time, so profiling loses nothing. */
void loader_claim_hook(void)
{
    struct object program;
    const Elf64_Sym *symbol = loader_object(0, &program) ? object_symbol(&program, HOOK) : NULL;
    if (symbol != NULL && program.path[0] == '\0')
        object_store(&program, (void **)&symbol->st_value, NULL);
}

void (*loader_hook(const struct object *object))(void)
{
    return object_address(object, HOOK);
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
    __typeof__(dlopen) *open = LIBC(dlopen);
    if (open != NULL)
        open(object->path, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}

/* Unlike RTLD_DEFAULT, this does not make the definer one of our dependencies. */
void *loader_next_global(const char *name)
{
    __typeof__(dlsym) *look_up = LIBC(dlsym);
    void *address = look_up != NULL ? look_up(RTLD_NEXT, name) : NULL;
    if (look_up != NULL && address == NULL)
        LIBC(dlerror)();
    return address;
}

/* The program may hold the variable in libc's place. */
bool loader_has_one_thread(void)
{
    static const char NAME[] = "__libc_single_threaded";
    struct object object;
    for (size_t i = 0, count = loader_list(NULL).count; i < count; i++)
        if (loader_object(i, &object) && object_symbol(&object, NAME) != NULL)
            return *(const char *)object_address(&object, NAME) != 0;
    return false;
}
