#include "shim/reach/instruction.h"

#include <string.h>

/* What follows each opcode, sixteen opcodes to a string:
 *
 *   .  nothing           m  a ModRM operand      j  an 8-bit jump
 *   b  a byte            B  ModRM and a byte     J  a 32-bit jump
 *   z  2 or 4 bytes      Z  ModRM and z          g  ModRM, and for `test` a byte or z
 *   q  2, 4 or 8 bytes   p  it is a prefix       ?  not known
 */
/* clang-format off */
static const char plain_forms[] =
    "mmmmbz??mmmmbz??" "mmmmbz??mmmmbz??" "mmmmbzp?mmmmbzp?" "mmmmbzp?mmmmbzp?"
    "pppppppppppppppp" "................" "???mppppzZbB????" "jjjjjjjjjjjjjjjj"
    "BZ?Bmmmmmmmmmmmm" "..........?....." "????....bz......" "bbbbbbbbqqqqqqqq"
    "BB?.??BZ?.??.b??" "mmmm???.mmmmmmmm" "jjjj????JJ?j????" "p?pp..gg......mm";
static const char forms_after_0f[] =
    "?m???.?????.?m??" "mmmmmmmmmmmmmmmm" "????????mmmmmmmm" "?.??????????????"
    "mmmmmmmmmmmmmmmm" "mmmmmmmmmmmmmmmm" "mmmmmmmmmmmmmmmm" "BBBBmmm.????mmmm"
    "JJJJJJJJJJJJJJJJ" "mmmmmmmmmmmmmmmm" "...mBm?????mBmmm" "mmmmmmmmm?Bmmmmm"
    "mmBmBBBm........" "mmmmmmmmmmmmmmmm" "mmmmmmmmmmmmmmmm" "mmmmmmmmmmmmmmmm";
/* clang-format on */
_Static_assert(sizeof plain_forms == 257 && sizeof forms_after_0f == 257, "one form an opcode");

enum opcode_map { MAP_PLAIN, MAP_0F, MAP_0F38, MAP_0F3A };

struct decoder {
    const uint8_t *next;
    unsigned map;
    uint8_t opcode;
    bool narrow, wide;  /* operands of 16 or 64 bits */
    bool short_address; /* an address of 32 bits */
    unsigned extension; /* the field of ModRM that names a register, or extends the opcode */
    const uint8_t *displacement; /* from %rip, or null */
};

static void read_prefixes(struct decoder *d)
{
    for (; plain_forms[*d->next] == 'p'; d->next++) {
        d->narrow |= *d->next == 0x66;
        d->short_address |= *d->next == 0x67;
        d->wide = (*d->next & 0xf8) == 0x48;
    }
}

static void read_opcode(struct decoder *d)
{
    const uint8_t *code = d->next;
    if (code[0] == 0x0f) {
        d->map = code[1] == 0x38 ? MAP_0F38 : code[1] == 0x3a ? MAP_0F3A : MAP_0F;
        d->next += d->map == MAP_0F ? 1 : 2;
    } else if (code[0] == 0xc5) { /* short VEX */
        d->map = MAP_0F;
        d->next += 2;
    } else if (code[0] == 0xc4) { /* long VEX */
        d->map = code[1] & 31;
        d->next += 3;
    } else if (code[0] == 0x62) { /* EVEX */
        d->map = code[1] & 7;
        d->next += 4;
    }
    d->opcode = *d->next++;
}

static char form_of(const struct decoder *d)
{
    switch (d->map) {
    case MAP_PLAIN:
        return plain_forms[d->opcode];
    case MAP_0F:
        return forms_after_0f[d->opcode];
    case MAP_0F38:
        return 'm';
    case MAP_0F3A:
        return 'B';
    default:
        return '?';
    }
}

static void read_modrm(struct decoder *d)
{
    unsigned modrm = *d->next++;
    unsigned mode = modrm >> 6;
    unsigned base = modrm & 7;
    d->extension = (modrm >> 3) & 7;
    if (mode == 0 && base == 5)
        d->displacement = d->next;
    if (mode != 3 && base == 4)
        base = *d->next++ & 7;
    if (mode == 1)
        d->next += 1;
    else if (mode == 2 || (mode == 0 && base == 5))
        d->next += 4;
}

static void read_operands(struct decoder *d, char form)
{
    if (form == 'm' || form == 'B' || form == 'Z' || form == 'g')
        read_modrm(d);
    if (form == 'g' && d->extension < 2)
        form = d->opcode == 0xf6 ? 'b' : 'z';
    if (form == 'b' || form == 'B' || form == 'j')
        d->next += 1;
    else if (form == 'q' && d->wide)
        d->next += 8;
    else if (form == 'z' || form == 'Z' || form == 'q')
        d->next += d->narrow && !d->wide ? 2 : 4;
    else if (form == 'J')
        d->next += 4;
}

static enum instruction_kind plain_kind(const struct decoder *d)
{
    static const enum instruction_kind group_ff[8] = {
        ORDINARY, ORDINARY, CALL, IMMOVABLE, JUMP, IMMOVABLE, ORDINARY, IMMOVABLE,
    };
    switch (d->opcode) {
    case 0x70 ... 0x7f:
        return CONDITIONAL;
    case 0x90:
        return NO_OP;
    case 0xc3:
        return RETURN;
    case 0xc7: /* mov, or xbegin */
        return d->extension == 0 ? ORDINARY : IMMOVABLE;
    case 0xcc:
    case 0xf4:
        return TRAP;
    case 0xcd:          /* int */
    case 0xe0 ... 0xe3: /* loop, jrcxz */
        return IMMOVABLE;
    case 0xe8:
        return CALL;
    case 0xe9:
    case 0xeb:
        return JUMP;
    case 0xff:
        return group_ff[d->extension];
    default:
        return ORDINARY;
    }
}

static enum instruction_kind kind_after_0f(const struct decoder *d)
{
    switch (d->opcode) {
    case 0x01: /* xend and other system instructions */
    case 0x05: /* syscall */
        return IMMOVABLE;
    case 0x0b:
        return TRAP;
    case 0x1f:
        return NO_OP;
    case 0x80 ... 0x8f:
        return CONDITIONAL;
    default:
        return ORDINARY;
    }
}

static enum instruction_kind kind_of(const struct decoder *d)
{
    if (d->displacement != NULL && d->short_address)
        return IMMOVABLE;
    return d->map == MAP_PLAIN ? plain_kind(d) : d->map == MAP_0F ? kind_after_0f(d) : ORDINARY;
}

struct instruction instruction_decode(const uint8_t *code)
{
    struct decoder d = {.next = code};
    read_prefixes(&d);
    read_opcode(&d);
    char form = form_of(&d);
    if (form == '?')
        return (struct instruction){.kind = UNKNOWN};
    read_operands(&d, form);

    struct instruction result = {
        .kind = kind_of(&d),
        .length = (size_t)(d.next - code),
        .condition = d.opcode & 15,
    };
    if (form == 'j' || form == 'J')
        result.target = form == 'j' ? d.next + (int8_t)d.next[-1] : displacement_target(d.next - 4);
    if (d.displacement != NULL) {
        ptrdiff_t immediate_bytes = d.next - (d.displacement + 4);
        result.operand = displacement_target(d.displacement) + immediate_bytes;
        result.displacement_at = (size_t)(d.displacement - code);
    }
    return result;
}

uint8_t *skip_endbr64(void *code)
{
    return (uint8_t *)code + (memcmp(code, "\xf3\x0f\x1e\xfa", 4) == 0 ? 4 : 0);
}

const uint8_t *displacement_target(const uint8_t *displacement)
{
    int32_t distance;
    memcpy(&distance, displacement, sizeof distance);
    return displacement + sizeof distance + distance;
}
