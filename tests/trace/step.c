#include "tests/trace/step.h"

#include <Zydis/Zydis.h>
#include <cpuid.h>
#include <stdbool.h>
#include <string.h>

static void absorb(struct step *step, uint64_t word)
{
    step->accesses = (step->accesses ^ step->accesses >> 29 ^ word) * 0x9e3779b97f4a7c15 + 1;
}

size_t component_offset(enum component component)
{
    static unsigned offsets[ZMM_16_TO_31 + 1] = {[XMM] = offsetof(struct _libc_fpstate, _xmm)};
    unsigned unused;
    if (offsets[component] == 0)
        __cpuid_count(0xd, component, unused, offsets[component], unused, unused);
    return offsets[component];
}

/* XSAVE need not write a component whose registers are all zero. */
static uint64_t saved_word(const mcontext_t *state, enum component component, size_t index)
{
    const char *area = (const char *)state->fpregs;
    uint64_t in_use, word = 0;
    memcpy(&in_use, area + XSAVE_IN_USE_OFFSET, sizeof in_use);
    if (in_use >> component & 1)
        memcpy(&word, area + component_offset(component) + index * sizeof word, sizeof word);
    return word;
}

static void absorb_vector(struct step *step, const mcontext_t *state, ZydisRegister vector)
{
    size_t number = (uint8_t)ZydisRegisterGetId(vector);
    size_t words = ZydisRegisterGetWidth(ZYDIS_MACHINE_MODE_LONG_64, vector) / 64;
    for (size_t i = 0; i < words; i++) {
        if (number >= 16)
            absorb(step, saved_word(state, ZMM_16_TO_31, 8 * (number - 16) + i));
        else if (i >= 4)
            absorb(step, saved_word(state, ZMM_HIGH, 4 * number + i - 4));
        else
            absorb(step, saved_word(state, i >= 2 ? YMM_HIGH : XMM, 2 * number + i % 2));
    }
}

/* The instruction pointer counts as 0, since the step has it already. */
static uint64_t general_register(const mcontext_t *state, ZydisRegister name)
{
    static const int SLOTS[] = {REG_RAX, REG_RCX, REG_RDX, REG_RBX, REG_RSP, REG_RBP,
                                REG_RSI, REG_RDI, REG_R8,  REG_R9,  REG_R10, REG_R11,
                                REG_R12, REG_R13, REG_R14, REG_R15};
    ZydisRegisterClass class = ZydisRegisterGetClass(name);
    if (class != ZYDIS_REGCLASS_GPR64 && class != ZYDIS_REGCLASS_GPR32)
        return 0;
    uint64_t value = (uint64_t)state->gregs[SLOTS[ZydisRegisterGetId(name)]];
    return class == ZYDIS_REGCLASS_GPR32 ? (uint32_t)value : value;
}

/* Every lane of a gather's index counts, even one that is masked off. */
static void absorb_address(struct step *step, const mcontext_t *state,
                           const ZydisDecodedOperandMem *memory)
{
    absorb(step, general_register(state, memory->base) +
                     general_register(state, memory->index) * memory->scale +
                     (uint64_t)memory->disp.value);
    if (memory->type == ZYDIS_MEMOP_TYPE_VSIB)
        absorb_vector(step, state, memory->index);
}

/* The mask of a move chooses the bytes that it touches. That of arithmetic is taken to choose only
 * results: compilers fold loads of whole vectors into it. */
static void absorb_mask(struct step *step, const mcontext_t *state,
                        const ZydisDecodedInstruction *instruction,
                        const ZydisDecodedOperand *operands, const ZydisDecodedOperand *memory)
{
    ZydisInstructionCategory category = instruction->meta.category;
    bool gathers = memory->mem.type == ZYDIS_MEMOP_TYPE_VSIB;
    bool moves = gathers || (memory->actions & ZYDIS_OPERAND_ACTION_MASK_WRITE) ||
                 category == ZYDIS_CATEGORY_DATAXFER || category == ZYDIS_CATEGORY_EXPAND;
    ZydisRegister mask = instruction->avx.mask.reg;
    if (moves && mask >= ZYDIS_REGISTER_K1 && mask <= ZYDIS_REGISTER_K7)
        absorb(step, saved_word(state, MASKS, mask - ZYDIS_REGISTER_K0));
    else if (gathers)
        absorb_vector(step, state, operands[2].reg.value);
    else if (strstr(ZydisMnemonicGetString(instruction->mnemonic), "maskmov") != NULL)
        absorb_vector(step, state, operands[1].reg.value);
}

/* These add a register to the address that their operand names. */
static bool has_hidden_index(const ZydisDecodedInstruction *instruction,
                             const ZydisDecodedOperand *operands)
{
    return instruction->mnemonic == ZYDIS_MNEMONIC_XLAT ||
           (instruction->mnemonic >= ZYDIS_MNEMONIC_BT &&
            instruction->mnemonic <= ZYDIS_MNEMONIC_BTS &&
            operands[1].type == ZYDIS_OPERAND_TYPE_REGISTER);
}

size_t describe_step(struct step *step, const mcontext_t *state)
{
    *step = (struct step){.instruction = (const void *)state->gregs[REG_RIP]};
    ZydisDecoder decoder;
    ZydisDecodedInstruction instruction;
    ZydisDecodedOperand operands[ZYDIS_MAX_OPERAND_COUNT];
    ZydisDecoderInit(&decoder, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
    if (!ZYAN_SUCCESS(ZydisDecoderDecodeFull(&decoder, step->instruction,
                                             ZYDIS_MAX_INSTRUCTION_LENGTH, &instruction, operands)))
        return 0;
    if (instruction.mnemonic == ZYDIS_MNEMONIC_NOP)
        return instruction.length;

    /* Those that are implied, as by a push or a string move, are among the operands. */
    for (size_t i = 0; i < instruction.operand_count; i++) {
        const ZydisDecodedOperand *operand = &operands[i];
        if (operand->type != ZYDIS_OPERAND_TYPE_MEMORY ||
            operand->mem.type == ZYDIS_MEMOP_TYPE_AGEN)
            continue;
        if (has_hidden_index(&instruction, operands))
            return 0;
        absorb_address(step, state, &operand->mem);
        absorb_mask(step, state, &instruction, operands, operand);
    }
    return instruction.length;
}
