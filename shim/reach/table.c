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

/* The loader may have bound the copy to the table of another, which is not ours to change. Or the
 * table may have moved into the program. So judge a slot by where it leads, not by where it is. */
static code_address *own_slot(const struct copy *copy, enum function function)
{
    code_address entry = copy->gmp.function[function];
    code_address *slot = entry != NULL ? slot_jumped_through(entry) : NULL;
    return slot != NULL && object_segment(&copy->object, (void *)*slot) != NULL ? slot : NULL;
}

void table_read(struct copy *copy)
{
    code_address fill_table = (code_address)object_address(&copy->object, "__gmpn_cpuvec_init");
    bool filled = false;
    for (enum function f = 0; f < FUNCTION_COUNT && fill_table != NULL; f++) {
        code_address *slot = own_slot(copy, f);
        if (slot == NULL)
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
    for (enum function f = 0; f < FUNCTION_COUNT; f++) {
        if (copy->table_slot[f] != NULL && is_worth_reaching(copy, f)) {
            __atomic_store_n(copy->table_slot[f], entry_point(copy, f), __ATOMIC_RELEASE);
            changed = true;
        }
    }
    return changed;
}
