/* What is peculiar to a copy of GMP: its version, and the table of a fat build. */
#include "shim/gmp/functions.h"
#include "shim/reach/copy.h"
#include "shim/reach/instruction.h"
#include "shim/threads/threads.h"

#include <string.h>

/* The layout of __gmpn_cpuvec changes between releases, so each slot is found from the exported
 * function that jumps through it. Null if the function is anything but:
 *
 *     mov  __gmpn_cpuvec@GOTPCREL(%rip), %rax    (or lea, where the linker knew the address)
 *     jmp  *offset(%rax)
 */
static code_address *slot_jumped_through(code_address function)
{
    const uint8_t *code = skip_endbr64((void *)function);
    bool loads = memcmp(code, "\x48\x8b\x05", 3) == 0;
    if (!loads && memcmp(code, "\x48\x8d\x05", 3) != 0)
        return NULL;
    const uint8_t *jump = code + 7;
    int32_t offset = 0;
    if (memcmp(jump, "\xff\x60", 2) == 0)
        offset = jump[2];
    else if (memcmp(jump, "\xff\xa0", 2) == 0)
        memcpy(&offset, jump + 2, sizeof offset);
    else if (memcmp(jump, "\xff\x20", 2) != 0)
        return NULL;

    const uint8_t *table = displacement_target(code + 3);
    if (loads)
        table = *(const uint8_t *const *)table;
    return (code_address *)(table + offset);
}

/* The loader may have bound the copy to the table of another, which is not ours to change. Or the
 * table may have moved into the program. So judge a slot by where it leads, not by where it is. */
static code_address *own_slot(const struct copy *copy, size_t function)
{
    code_address entry = copy->originals.function[function];
    code_address *slot = entry != NULL ? slot_jumped_through(entry) : NULL;
    return slot != NULL && object_segment(&copy->object, (void *)*slot) != NULL ? slot : NULL;
}

/* Has GMP fill the table, finds the slots, and takes the originals from them. */
static void read_fat_table(struct copy *copy)
{
    code_address fill_table = (code_address)object_address(&copy->object, "__gmpn_cpuvec_init");
    bool filled = false;
    for (size_t f = 0; f < function_count && fill_table != NULL; f++) {
        code_address *slot = own_slot(copy, f);
        if (slot == NULL)
            continue;
        if (!filled)
            fill_table();
        filled = true;
        copy->fat_slot[f] = slot;
        copy->originals.function[f] = *slot;
    }
}

/* MPIR gives the version of GMP that it imitates. */
static int release_of(const struct copy *copy)
{
    static const struct {
        const char *version;
        int release;
    } known[] = {{"6.1.2", GMP_6_1}, {"6.2.0", GMP_6_2}, {"6.2.1", GMP_6_2}, {"6.3.0", GMP_6_3}};
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        if (strcmp(copy->version, known[i].version) == 0 &&
            object_symbol(&copy->object, "__mpir_version") == NULL)
            return known[i].release;
    return ANY_RELEASE;
}

void target_examine(struct copy *copy)
{
    threads_start();
    const char *const *version = object_address(&copy->object, "__gmp_version");
    if (object_segment(&copy->object, *version) != NULL)
        copy->version = *version;
    copy->originals.release = release_of(copy);
    if (object_symbol(&copy->object, "__gmpn_cpuvec") != NULL)
        copy->build |= FAT;
    if ((copy->build & FAT) && copy->originals.release != ANY_RELEASE)
        read_fat_table(copy);
}
