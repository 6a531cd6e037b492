/* The layout of the table changes between releases, so each slot is found from the exported
 * function that jumps through it:
 *
 *     mov  __gmpn_cpuvec@GOTPCREL(%rip), %rax    (or lea, where the linker knew the address)
 *     jmp  *offset(%rax)
 */
#include "shim/reach/copy.h"
#include "shim/reach/instruction.h"

#include <string.h>

/* Null if the function is anything else. */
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

void table_read(struct copy *copy)
{
    const Elf64_Sym *table = object_symbol(&copy->object, "__gmpn_cpuvec");
    code_address fill_table = (code_address)object_address(&copy->object, "__gmpn_cpuvec_init");
    bool filled = false;
    for (enum function f = 0; f < FUNCTION_COUNT && fill_table != NULL; f++) {
        if (copy->gmp.function[f] == NULL)
            continue;
        /* The loader may have bound this copy to the table of another, which is not ours to fill.
         */
        code_address *slot = slot_jumped_through(copy->gmp.function[f]);
        if ((uintptr_t)slot - (uintptr_t)(copy->object.base + table->st_value) >= table->st_size)
            continue;
        if (!filled)
            fill_table();
        filled = true;
        copy->table_slot[f] = slot;
        copy->gmp.function[f] = *slot;
    }
}

bool table_point_at_link(const struct copy *copy)
{
    bool changed = false;
    for (enum function f = 0; f < FUNCTION_COUNT; f++)
        if (copy->table_slot[f] != NULL && is_worth_reaching(copy, f))
            changed |= object_store(&copy->object, (void **)copy->table_slot[f],
                                    (void *)entry_point(copy, f));
    return changed;
}
