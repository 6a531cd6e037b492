/* Shows what the shim makes of a library's code.
 *
 *     inspect LIBRARY               each exported instruction's offset, length and named address
 *     inspect LIBRARY FUNCTION...   which bytes of each would be moved, or "refused"
 */
#include "shim/reach/instruction.h"
#include "shim/reach/loader.h"
#include "shim/reach/prologue.h"

#include <dlfcn.h>
#include <err.h>
#include <stdio.h>
#include <string.h>

static void list_instructions(const struct object *object, const Elf64_Sym *function)
{
    for (size_t at = function->st_value; at < function->st_value + function->st_size;) {
        struct instruction instruction = instruction_decode(object->base + at);
        if (instruction.kind == UNKNOWN)
            errx(1, "unknown instruction at %zx", at);
        printf("%zx %zu", at, instruction.length);
        if (instruction.target != NULL)
            printf(" %tx", instruction.target - object->base);
        if (instruction.operand != NULL)
            printf(" %tx", instruction.operand - object->base);
        putchar('\n');
        at += instruction.length;
    }
}

static void judge(const struct object *object, const char *name)
{
    struct prologue prologue;
    const uint8_t *entry = object_address(object, name);
    if (prologue_find(&prologue, object, name))
        printf("%s %td-%td\n", name, prologue.start - entry, prologue.end - entry);
    else
        printf("%s refused\n", name);
}

static bool inspect(const struct object *object, const void *context)
{
    char *const *arguments = context;
    if (strcmp(object->path, arguments[0]) != 0)
        return false;
    for (size_t i = 1; arguments[i] != NULL; i++)
        judge(object, arguments[i]);
    size_t count = arguments[1] == NULL ? object_symbol_count(object) : 0;
    for (size_t i = 0; i < count; i++)
        if (ELF64_ST_TYPE(object->symbols[i].st_info) == STT_FUNC)
            list_instructions(object, &object->symbols[i]);
    return true;
}

int main(int argc, char **argv)
{
    if (argc < 2 || dlopen(argv[1], RTLD_NOW) == NULL || !loader_visit(0, inspect, argv + 1))
        errx(2, "give the absolute path of a library");
    return 0;
}
