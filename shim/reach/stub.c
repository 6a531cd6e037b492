#include "shim/reach/stub.h"

#include "shim/reach/instruction.h"

#include <string.h>
#include <sys/mman.h>

enum {
    ABOVE_OR_EQUAL = 3,
    FAR_JUMP_BYTES = 14,
    PUSH_WORD_BYTES = 6,
    REGISTER_ARGUMENTS = 6,
    /* Half a jump's range. The rest is for a prologue's reach, and the way to other prologues. */
    NEAR_BYTES = 2 * PROLOGUE_REACH_BYTES,
    SEARCH_STEP_BYTES = 1 << 24,
};

/* The system takes a hint only if the place is free, so try several, below and above by turns. */
uint8_t *stubs_map_near(const uint8_t *code, size_t bytes)
{
    for (long step = 0; step < NEAR_BYTES / SEARCH_STEP_BYTES; step++) {
        long distance = (step % 2 == 0 ? step : -step) * SEARCH_STEP_BYTES;
        uint8_t *stubs = map_draft(page_of(code) + distance, bytes);
        if (stubs == NULL || is_within(NEAR_BYTES, code, stubs))
            return stubs;
        munmap(stubs, bytes);
    }
    return NULL;
}

static uint8_t *put(uint8_t *code, const void *bytes, size_t length)
{
    memcpy(code, bytes, length);
    return code + length;
}

static uint8_t *put_int32(uint8_t *code, ptrdiff_t value)
{
    return put(code, &(int32_t){(int32_t)value}, sizeof(int32_t));
}

/* An instruction that ends with the distance to `address`. */
static uint8_t *put_relative(uint8_t *code, const char *opcode, const uint8_t *address)
{
    struct patch instruction = patch_relative(code, opcode, address);
    return put(code, instruction.bytes, instruction.length);
}

static uint8_t *put_jump(uint8_t *code, const uint8_t *target)
{
    return put_relative(code, "\xe9", target);
}

static uint8_t *put_jump_through(uint8_t *code, const uint8_t *word)
{
    return put_relative(code, "\xff\x25", word);
}

static uint8_t *put_conditional_jump(uint8_t *code, uint8_t condition, const uint8_t *target)
{
    const char opcode[] = {0x0f, (char)(0x80 | condition), '\0'};
    return put_relative(code, opcode, target);
}

static void put_far_jump(uint8_t *code, const void *target)
{
    put(put_jump_through(code, code + FAR_JUMP_BYTES - sizeof target), &target, sizeof target);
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
    return put_int32(code, value < INT32_MAX ? (ptrdiff_t)value : INT32_MAX);
}

static uint8_t *put_size_test(uint8_t *code, struct size_test test)
{
    if (test.argument == EVERY_CALL)
        return put_jump(code, test.entry);
    code = put_comparison(code, test.argument, test.least);
    return put_conditional_jump(code, ABOVE_OR_EQUAL, test.entry);
}

/* The callee returns into the function itself, since an unwinder knows nothing of stubs. */
static uint8_t *put_call(uint8_t *push, const struct instruction *call, const uint8_t *returns_to)
{
    uint8_t *jump = push + PUSH_WORD_BYTES;
    uint8_t *word =
        call->target != NULL ? put_jump(jump, call->target) : put_jump_through(jump, call->operand);
    put_relative(push, "\xff\x35", word);
    return put(word, &returns_to, sizeof returns_to);
}

static uint8_t *put_moved(uint8_t *code, const struct instruction *instruction, const uint8_t *from)
{
    if (instruction->kind == CALL)
        return put_call(code, instruction, from + instruction->length);
    if (instruction->kind == CONDITIONAL)
        return put_conditional_jump(code, instruction->condition, instruction->target);
    if (instruction->target != NULL)
        return put_jump(code, instruction->target);
    uint8_t *end = put(code, from, instruction->length);
    if (instruction->operand != NULL)
        put_int32(code + instruction->displacement_at, instruction->operand - end);
    return end;
}

void *stub_write(uint8_t *stub, const struct prologue *prologue, struct size_test test)
{
    if (!is_within(INT32_MAX - STUB_BYTES, stub, test.entry)) {
        uint8_t *far_jump = stub + STUB_BYTES - FAR_JUMP_BYTES;
        put_far_jump(far_jump, test.entry);
        test.entry = far_jump;
    }
    uint8_t *original = put_size_test(stub, test);
    uint8_t *code = put(original, "\xf3\x0f\x1e\xfa", 4); /* endbr64: it is called by pointer */
    for (const uint8_t *from = prologue->start; from < prologue->end;) {
        struct instruction instruction = instruction_decode(from);
        code = put_moved(code, &instruction, from);
        from += instruction.length;
    }
    put_jump(code, prologue->end);
    return original;
}

size_t stub_patches(struct patch *patches, const struct prologue *prologue, const uint8_t *stub)
{
    patches[0] = patch_relative(prologue->jump, "\xe9", stub);
    if (prologue->jump == prologue->start)
        return 1;
    uint8_t hop = (uint8_t)(prologue->jump - (prologue->start + HOP_BYTES));
    patches[1] = (struct patch){prologue->start, HOP_BYTES, {0xeb, hop}};
    return 2;
}
