/* move LIBRARY FUNCTION...: redirects each function of movable.s, and sees that calls below the
 * size test and calls of the moved original give what the function gave before. */
#include "shim/reach/loader.h"
#include "shim/reach/stub.h"

#include <dlfcn.h>
#include <err.h>
#include <execinfo.h>
#include <stdio.h>
#include <string.h>

enum { CUTOFF = 3, TAKEN = -1, MAX_FRAMES = 32, MAX_FUNCTIONS = 32 };

typedef long movable_function(long x, long (*callback)(void));

/* The depth of the stack, mixed with where call_back will return to. */
static long unwind(void)
{
    void *frames[MAX_FRAMES];
    int depth = backtrace(frames, MAX_FRAMES);
    if (depth < 5)
        errx(1, "unwinding stopped after %d frames", depth);
    return (long)frames[2] * MAX_FRAMES + depth;
}

static long take(void)
{
    return TAKEN;
}

static movable_function *redirect(const char *name, struct prologue prologue)
{
    uint8_t *stub = stubs_map_near(prologue.start, STUB_BYTES);
    if (stub == NULL)
        err(1, "no room for a stub");
    void *original = stub_write(stub, &prologue, (struct size_test){0, CUTOFF, (const void *)take});
    struct patch patches[2];
    size_t count = stub_patches(patches, &prologue, stub);
    if (!make_executable(stub, STUB_BYTES) || patch_code(patches, count) != PATCHED_ALL)
        err(1, "%s was not patched", name);
    return (movable_function *)original;
}

static void move(const struct object *object, const char *name, struct prologue prologue)
{
    movable_function *function = (movable_function *)object_address(object, name);
    long before[CUTOFF];
    for (long x = 0; x < CUTOFF; x++)
        before[x] = function(x, unwind);
    movable_function *original = redirect(name, prologue);
    bool same = function(CUTOFF, unwind) == TAKEN;
    for (long x = 0; x < CUTOFF; x++)
        same &= function(x, unwind) == before[x] && original(x, unwind) == before[x];
    printf("%s %s\n", name, same ? "moved" : "changed");
}

static bool move_all(const struct object *object, const void *context)
{
    char *const *arguments = context;
    if (strcmp(object->path, arguments[0]) != 0)
        return false;
    /* Each prologue is found before any is patched, since its neighbours are decoded too. */
    char *const *names = arguments + 1;
    struct prologue prologues[MAX_FUNCTIONS];
    size_t count = 0;
    for (; count < MAX_FUNCTIONS && names[count] != NULL; count++)
        if (!prologue_find(&prologues[count], object, names[count]))
            errx(1, "%s was refused", names[count]);
    for (size_t i = 0; i < count; i++)
        move(object, names[i], prologues[i]);
    return true;
}

int main(int argc, char **argv)
{
    void *frame;
    backtrace(&frame, 1); /* loads the unwinder, which must not happen during a visit */
    if (argc < 2 || dlopen(argv[1], RTLD_NOW) == NULL || !loader_visit(0, move_all, argv + 1))
        errx(2, "give the absolute path of a library");
    return 0;
}
