/* In GMP's assembly, twins lie side by side, and one may jump into the other's first bytes:
 *
 *                 ret
 *                 nop                  padding
 *     mpn_mul_1c: push %rbx
 *                 mov  %r8, %r10
 *                 jmp  common
 *     mpn_mul_1:  push %rbx
 *                 xor  %r10, %r10      only four bytes may move
 *     common:     ...
 */
#include "shim/reach/prologue.h"

#include "shim/reach/instruction.h"

enum { FUNCTION_ALIGNMENT = 16, LEAST_ALIGNMENT = 8 };

struct extent {
    uint8_t *start, *end;
};

static struct extent extent_of(const struct object *object, const Elf64_Sym *symbol)
{
    uint8_t *start = object->base + symbol->st_value;
    return (struct extent){start, start + symbol->st_size};
}

enum direction { BEFORE = -1, AFTER = 1 };

/* The nearest exported function on one side, or the function itself if there is none. */
static const Elf64_Sym *neighbour(const struct object *object, const Elf64_Sym *function,
                                  enum direction direction)
{
    const Elf64_Sym *nearest = function;
    ptrdiff_t least = PTRDIFF_MAX;
    const Elf64_Sym *end = object->symbols + object_symbol_count(object);
    for (const Elf64_Sym *other = object->symbols; other < end; other++) {
        ptrdiff_t distance = (ptrdiff_t)(other->st_value - function->st_value) * direction;
        if (distance > 0 && distance < least && other->st_shndx == function->st_shndx &&
            ELF64_ST_TYPE(other->st_info) == STT_FUNC) {
            nearest = other;
            least = distance;
        }
    }
    return nearest;
}

/* Linkers fill the gap before an aligned function with no-ops (GNU), int3 (lld) or zeros (mold).
 * Zeros must be skipped, since an odd one would be decoded together with the function's entry. */
static const uint8_t *skip_zero_fill(const uint8_t *code, const uint8_t *next_known_entry)
{
    const uint8_t *end = code;
    while (end < next_known_entry && *end == 0)
        end++;
    return end == next_known_entry || (uintptr_t)end % LEAST_ALIGNMENT == 0 ? end : code;
}

/* How many bytes from `start` on are reached only through `start`, going by the function, its two
 * neighbours and any unexported code between them. A jump to the entry is a tail call from outside,
 * but a loop from inside. */
static ptrdiff_t room_at(const uint8_t *start, const struct object *object,
                         const Elf64_Sym *function)
{
    struct extent before = extent_of(object, neighbour(object, function, BEFORE));
    struct extent body = extent_of(object, function);
    struct extent after = extent_of(object, neighbour(object, function, AFTER));
    const uint8_t *limit = body.end;
    bool in_step = false;
    for (const uint8_t *code = before.start; code < after.end;) {
        if (code >= before.end && code < body.start)
            code = skip_zero_fill(code, body.start);
        else if (code >= body.end && code < after.start)
            code = skip_zero_fill(code, after.start);
        struct instruction instruction = instruction_decode(code);
        if (instruction.kind == UNKNOWN)
            return 0;
        bool from_inside = instruction.kind != CALL && code >= body.start && code < body.end;
        const uint8_t *target = instruction.target;
        if (target != NULL && target < limit && target >= (from_inside ? body.start : start + 1))
            limit = target;
        in_step |= code == start;
        code += instruction.length;
    }
    return in_step ? limit - start : 0;
}

static bool ends_by_returning(struct extent body)
{
    struct instruction last = {.kind = UNKNOWN};
    for (const uint8_t *code = body.start; code < body.end; code += last.length)
        if ((last = instruction_decode(code)).kind == UNKNOWN)
            break;
    return last.kind == RETURN;
}

static bool is_padding(struct extent gap)
{
    const uint8_t *code = gap.start;
    while ((code = skip_zero_fill(code, gap.end)) < gap.end) {
        struct instruction instruction = instruction_decode(code);
        if (instruction.kind != NO_OP && instruction.kind != TRAP)
            return false;
        code += instruction.length;
    }
    return code == gap.end;
}

/* The bytes that align the function's twin, if they can hold a jump and are never run. */
static uint8_t *padding_before_twin(const struct object *object, const Elf64_Sym *function)
{
    const Elf64_Sym *twin = neighbour(object, function, BEFORE);
    struct extent earlier = extent_of(object, neighbour(object, twin, BEFORE));
    struct extent gap = {earlier.end, extent_of(object, twin).start};
    bool fits = gap.end - gap.start >= JUMP_BYTES && gap.end - gap.start < FUNCTION_ALIGNMENT;
    return fits && ends_by_returning(earlier) && is_padding(gap) ? gap.start : NULL;
}

/* rdssp leaves its register alone where there is no shadow stack, on older CPUs too. */
static bool has_shadow_stack(void)
{
    uint64_t pointer = 0;
    __asm__ volatile(".byte 0xf3, 0x48, 0x0f, 0x1e, 0xc8 # rdsspq %%rax" : "+a"(pointer));
    return pointer != 0;
}

/* A moved call becomes a push and a jump. A shadow stack would not see the push, and an operand
 * that is based on %rsp would. */
static bool can_move(const struct instruction *instruction, const uint8_t *code, bool is_last)
{
    const uint8_t *named = instruction->target != NULL ? instruction->target : instruction->operand;
    if (named != NULL && !is_within(PROLOGUE_REACH_BYTES, code, named))
        return false;
    switch (instruction->kind) {
    case ORDINARY:
    case NO_OP:
    case CONDITIONAL:
        return true;
    case JUMP:
    case RETURN:
        return is_last;
    case CALL:
        return is_last && named != NULL && !has_shadow_stack();
    default:
        return false;
    }
}

/* Ends the prologue after at least `bytes`. False if it cannot move, or overruns the room. */
static bool take_instructions(struct prologue *prologue, ptrdiff_t bytes, ptrdiff_t room)
{
    const uint8_t *least_end = prologue->start + bytes;
    for (prologue->end = prologue->start; prologue->end < least_end;) {
        const uint8_t *code = prologue->end;
        struct instruction instruction = instruction_decode(code);
        prologue->end += instruction.length;
        if (!can_move(&instruction, code, prologue->end >= least_end))
            return false;
    }
    return prologue->end - prologue->start <= room &&
           page_of(prologue->jump) == page_of(least_end - 1);
}

bool prologue_find(struct prologue *prologue, const struct object *object, const char *function)
{
    const Elf64_Sym *symbol = object_symbol(object, function);
    if (symbol == NULL || ELF64_ST_TYPE(symbol->st_info) != STT_FUNC)
        return false;
    prologue->start = prologue->jump = skip_endbr64(object->base + symbol->st_value);
    ptrdiff_t room = room_at(prologue->start, object, symbol);
    if (room >= JUMP_BYTES)
        return take_instructions(prologue, JUMP_BYTES, room);
    prologue->jump = padding_before_twin(object, symbol);
    return prologue->jump != NULL && prologue->jump - (prologue->start + HOP_BYTES) >= INT8_MIN &&
           take_instructions(prologue, HOP_BYTES, room);
}
