/* Under `-z mark-plt`, the addend of each JUMP_SLOT relocation locates the `jmp *slot(%rip)` of its
 * entry. With glibc.cpu.plt_rewrite set, glibc 2.39 and later write a direct jump there, or over
 * the endbr64 before it, and fill the rest of the entry with int3 (sysdeps/x86_64/dl-machine.h). */
#include "shim/reach/plt.h"

#include "shim/core/settings.h"
#include "shim/reach/patch.h"

enum {
    ENTRY_BYTES_TAG = DT_LOPROC + 3, /* DT_X86_64_PLTENT */
    LEAST_ENTRY_BYTES = 16,          /* glibc leaves smaller entries alone */
};

static size_t entry_bytes(const struct object *object)
{
    for (const Elf64_Dyn *row = object->dynamic; row->d_tag != DT_NULL; row++)
        if (row->d_tag == ENTRY_BYTES_TAG)
            return row->d_un.d_val;
    return 0;
}

/* Null if the slot is not one of the PLT's. */
static uint8_t *marked_jump(const struct object *object, void *const *slot)
{
    for (size_t i = 0; i < object->relocations[1].count; i++) {
        const Elf64_Rela *row = &object->relocations[1].rows[i];
        if (object->base + row->r_offset == (const uint8_t *)slot &&
            ELF64_R_TYPE(row->r_info) == R_X86_64_JUMP_SLOT && row->r_addend != 0)
            return object->base + row->r_addend;
    }
    return NULL;
}

/* jmp, or the jmpabs of APX. */
static bool is_direct_jump(const uint8_t *code)
{
    return code[0] == 0xe9 || (code[0] == 0xd5 && code[1] == 0x00 && code[2] == 0xa1);
}

bool plt_follow_slot(const struct object *object, void *const *slot)
{
    size_t bytes = entry_bytes(object);
    uint8_t *jump = bytes >= LEAST_ENTRY_BYTES ? marked_jump(object, slot) : NULL;
    if (jump == NULL)
        return true;
    uint8_t *entry = jump - (uintptr_t)jump % bytes;
    /* Past a jump that replaced endbr64, the mark points into a displacement. */
    uint8_t *site = entry[0] == 0xf3 ? jump : entry;
    if (!is_direct_jump(site))
        return true;
    struct patch patch = patch_relative(site, "\xff\x25", slot);
    return settings.patch && patch_code(&patch, 1) == PATCHED_ALL;
}
