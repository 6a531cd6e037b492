#include "shim/reach/prologue.h"

#include "shim/reach/instruction.h"

struct extent {
    const uint8_t *start, *end;
};

static struct extent extent_of(const struct object *object, const Elf64_Sym *symbol)
{
    const uint8_t *start = object->base + symbol->st_value;
    return (struct extent){start, start + symbol->st_size};
}

/* From the exported function before this one to the end of the one after it. In GMP's assembly,
 * twins such as mul_1 and mul_1c lie side by side, and one jumps into the other. */
static struct extent neighbourhood(const struct object *object, const Elf64_Sym *function)
{
    const Elf64_Sym *before = function;
    const Elf64_Sym *after = function;
    const Elf64_Sym *end = object->symbols + object_symbol_count(object);
    for (const Elf64_Sym *other = object->symbols; other < end; other++) {
        if (ELF64_ST_TYPE(other->st_info) != STT_FUNC || other->st_shndx != function->st_shndx)
            continue;
        size_t at = other->st_value;
        if (at < function->st_value && (before == function || at > before->st_value))
            before = other;
        if (at > function->st_value && (after == function || at < after->st_value))
            after = other;
    }
    return (struct extent){extent_of(object, before).start, extent_of(object, after).end};
}

/* A jump to the very start is a tail call if it comes from outside, and a loop if from inside. */
static bool intrudes(const uint8_t *code, struct instruction instruction, struct extent body,
                     const struct prologue *prologue)
{
    if (instruction.target == NULL || instruction.target >= prologue->end)
        return false;
    bool is_loop = instruction.kind != CALL && code >= body.start && code < body.end;
    return is_loop ? instruction.target >= body.start : instruction.target > prologue->start;
}

static bool is_entered_only_at_start(const struct prologue *prologue, const struct object *object,
                                     const Elf64_Sym *function)
{
    struct extent body = extent_of(object, function);
    struct extent around = neighbourhood(object, function);
    bool in_step = false;
    for (const uint8_t *code = around.start; code < around.end;) {
        struct instruction instruction = instruction_decode(code);
        if (instruction.kind == UNKNOWN || intrudes(code, instruction, body, prologue))
            return false;
        in_step |= code == prologue->start;
        code += instruction.length;
    }
    return in_step;
}

bool prologue_find(struct prologue *prologue, const struct object *object, const char *function)
{
    const Elf64_Sym *symbol = object_symbol(object, function);
    if (symbol == NULL || ELF64_ST_TYPE(symbol->st_info) != STT_FUNC)
        return false;
    prologue->start = prologue->end = skip_endbr64(object->base + symbol->st_value);
    while (prologue->end < prologue->start + JUMP_BYTES) {
        struct instruction instruction = instruction_decode(prologue->end);
        if (instruction.kind != MOVABLE && instruction.kind != CONDITIONAL)
            return false;
        prologue->end += instruction.length;
    }
    return prologue->end <= extent_of(object, symbol).end &&
           page_of(prologue->start) == page_of(prologue->start + JUMP_BYTES - 1) &&
           is_entered_only_at_start(prologue, object, symbol);
}
