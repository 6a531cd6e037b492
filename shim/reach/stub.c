#include "shim/reach/stub.h"

#include "shim/reach/instruction.h"

#include <string.h>

enum {
    ABOVE_OR_EQUAL = 3,
    CONDITIONAL_JUMP_BYTES = 6,
    FAR_JUMP_BYTES = 14,
    REGISTER_ARGUMENTS = 6
};

static uint8_t *put(uint8_t *code, const void *bytes, size_t length)
{
    return mempcpy(code, bytes, length);
}

static uint8_t *put_int32(uint8_t *code, ptrdiff_t value)
{
    return put(code, &(int32_t){(int32_t)value}, sizeof(int32_t));
}

/* Writes at `code` a jump that will run at `site`. */
static void put_jump(uint8_t *code, const uint8_t *site, const uint8_t *target)
{
    put_int32(put(code, "\xe9", 1), target - (site + JUMP_BYTES));
}

static uint8_t *put_conditional_jump(uint8_t *code, uint8_t condition, const uint8_t *target)
{
    const uint8_t opcode[] = {0x0f, 0x80 | condition};
    return put_int32(put(code, opcode, sizeof opcode), target - (code + CONDITIONAL_JUMP_BYTES));
}

/* jmp *0(%rip), and the address. */
static void put_far_jump(uint8_t *code, const uint8_t *target)
{
    put(put_int32(put(code, "\xff\x25", 2), 0), &target, sizeof target);
}

/* Which argument, from 0, the table of functions gives as the size. -1 if it gives a formula. */
static int size_argument(enum function function)
{
    static const struct {
        const char *arguments, *size;
    } rows[FUNCTION_COUNT] = {
#define X(name, status, parameters, arguments, size, ...) {#arguments, #size},
        DOTGMP_FUNCTIONS(X)
#undef X
    };
    const char *size = rows[function].size;
    const char *word = rows[function].arguments;
    for (int position = 0; *(word += strspn(word, "(, )")) != '\0'; position++) {
        size_t length = strcspn(word, "(, )");
        if (length == strlen(size) && memcmp(word, size, length) == 0)
            return position;
        word += length;
    }
    return -1;
}

/* cmp $value, argument */
static uint8_t *put_comparison(uint8_t *code, int argument, size_t value)
{
    static const uint8_t with_register[REGISTER_ARGUMENTS][3] = {
        {0x48, 0x81, 0xff}, {0x48, 0x81, 0xfe}, {0x48, 0x81, 0xfa}, /* rdi, rsi, rdx */
        {0x48, 0x81, 0xf9}, {0x49, 0x81, 0xf8}, {0x49, 0x81, 0xf9}, /* rcx, r8, r9 */
    };
    if (argument < REGISTER_ARGUMENTS) {
        code = put(code, with_register[argument], sizeof with_register[argument]);
    } else {
        uint8_t offset = (uint8_t)(8 * (argument - REGISTER_ARGUMENTS + 1));
        const uint8_t with_stack[] = {0x48, 0x81, 0x7c, 0x24, offset};
        code = put(code, with_stack, sizeof with_stack);
    }
    return put_int32(code, (ptrdiff_t)min_size(value, INT32_MAX));
}

/* A gate of 0 sends every call to the entry point, which then decides. */
static uint8_t *put_gate(uint8_t *code, const struct link *link, enum function function,
                         const uint8_t *entry)
{
    int argument = size_argument(function);
    bool observed = link->gate[function] != link->least_size[function];
    if (argument < 0 || observed)
        code = put_comparison(code, 0, 0);
    else
        code = put_comparison(code, argument, link->gate[function]);
    return put_conditional_jump(code, ABOVE_OR_EQUAL, entry);
}

static uint8_t *put_prologue(uint8_t *code, const struct prologue *prologue)
{
    for (const uint8_t *from = prologue->start; from < prologue->end;) {
        struct instruction instruction = instruction_decode(from);
        if (instruction.kind == CONDITIONAL)
            code = put_conditional_jump(code, instruction.condition, instruction.target);
        else
            code = put(code, from, instruction.length);
        from += instruction.length;
    }
    return code;
}

code_address stub_write(uint8_t *stub, const struct prologue *prologue, const struct link *link,
                        enum function function)
{
    const uint8_t *entry = (const uint8_t *)link_entries[link - links][function];
    uint8_t *far_jump = stub + STUB_BYTES - FAR_JUMP_BYTES;
    put_far_jump(far_jump, entry);
    bool is_near = entry - stub > INT32_MIN + STUB_BYTES && entry - stub < INT32_MAX;

    uint8_t *original = put_gate(stub, link, function, is_near ? entry : far_jump);
    uint8_t *code = put(original, "\xf3\x0f\x1e\xfa", 4); /* endbr64: it is called by pointer */
    code = put_prologue(code, prologue);
    put_jump(code, code, prologue->end);
    return (code_address)original;
}

void stub_write_jumps(uint8_t *draft, const struct prologue *prologue, const uint8_t *stub)
{
    const uint8_t *page = page_of(prologue->start);
    put_jump(draft + (prologue->jump - page), prologue->jump, stub);
    if (prologue->jump != prologue->start) {
        const uint8_t hop[HOP_BYTES] = {0xeb,
                                        (uint8_t)(prologue->jump - prologue->start - HOP_BYTES)};
        put(draft + (prologue->start - page), hop, sizeof hop);
    }
}
