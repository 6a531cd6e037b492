/* Cases for mpz_import and mpz_export. */
#include "tests/soak/cases.h"
#include "tests/soak/integer.h"
#include "tests/soak/random.h"
#include "tests/soak/trial.h"

struct layout {
    int order, endian;
    size_t size, nails;
};

static struct layout layout(void)
{
    size_t size = one_in(4) ? random_size(100) : (size_t)1 << random_between(0, 3);
    return (struct layout){one_in(2) ? 1 : -1, (int)random_between(0, 2) - 1, size,
                           one_in(3) ? random_between(0, 8 * size - 1) : 0};
}

/* At either end of a buffer, or anywhere in its first limb. Now and then it is z's own limbs. */
static uint8_t *data_of(size_t bytes, const struct integer *z)
{
    size_t n = bytes / LIMB_BYTES + 1, spare = n * LIMB_BYTES - bytes;
    if (bytes <= (size_t)z->room * LIMB_BYTES && one_in(20))
        return (uint8_t *)z->limbs;
    return (uint8_t *)operand(n) + (one_in(2) ? spare * one_in(2) : random_between(0, spare));
}

static struct arguments import(size_t most)
{
    struct layout l = layout();
    size_t count = one_in(8) ? 1 : random_between(0, random_size(most) * LIMB_BYTES / l.size);
    struct integer *z = new_result(ceil_div(count * (8 * l.size - l.nails), LIMB_BITS));
    return ARGUMENTS(z, count, l.order, l.size, l.endian, l.nails, data_of(count * l.size, z));
}

static struct arguments export(size_t most)
{
    struct layout l = layout();
    struct integer *z = integer(random_size(most) - 1);
    size_t n = limb_count(z), bits = n == 0 ? 0 : (n - 1) * LIMB_BITS + bit_length(z->limbs[n - 1]);
    uint8_t *data = data_of(ceil_div(bits, 8 * l.size - l.nails) * l.size, z);
    return ARGUMENTS(data, one_in(4) ? NULL : buffer(1), l.order, l.size, l.endian, l.nails, z);
}

const struct soak_case word_cases[] = {
    {"mpz_import", import, QUADRATIC_LIMBS, RETURNS_NOTHING},
    {"mpz_export", export, QUADRATIC_LIMBS, RETURNS_LIMB},
    {0},
};
