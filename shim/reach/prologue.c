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

enum { FUNCTION_ALIGNMENT = 16 };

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

/* How many bytes from `start` on are reached only through `start`, going by the function and its
 * two neighbours. A jump to the entry is a tail call from outside, but a loop from inside. */
static ptrdiff_t room_at(const uint8_t *start, const struct object *object,
                         const Elf64_Sym *function)
{
    struct extent body = extent_of(object, function);
    const uint8_t *code = extent_of(object, neighbour(object, function, BEFORE)).start;
    const uint8_t *end = extent_of(object, neighbour(object, function, AFTER)).end;
    const uint8_t *limit = body.end;
    bool in_step = false;
    while (code < end) {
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

/* The bytes that align the function's twin, if they can hold a jump and are never run. */
static uint8_t *padding_before_twin(const struct object *object, const Elf64_Sym *function)
{
    const Elf64_Sym *twin = neighbour(object, function, BEFORE);
    struct extent earlier = extent_of(object, neighbour(object, twin, BEFORE));
    ptrdiff_t gap = extent_of(object, twin).start - earlier.end;
    bool usable = gap >= JUMP_BYTES && gap < FUNCTION_ALIGNMENT && ends_by_returning(earlier) &&
                  instruction_decode(earlier.end).kind == PADDING;
    return usable ? earlier.end : NULL;
}

/* Ends the prologue after at least `bytes`. False if it cannot move, or overruns the room. */
static bool take_instructions(struct prologue *prologue, ptrdiff_t bytes, ptrdiff_t room)
{
    for (prologue->end = prologue->start; prologue->end - prologue->start < bytes;) {
        struct instruction instruction = instruction_decode(prologue->end);
        if (instruction.kind != MOVABLE && instruction.kind != CONDITIONAL)
            return false;
        prologue->end += instruction.length;
    }
    return prologue->end - prologue->start <= room &&
           page_of(prologue->jump) == page_of(prologue->start + bytes - 1);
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
