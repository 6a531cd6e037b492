/* Here an is the length of the modulus, and bn the number of bits in the exponent. */
#include "tests/checker/checker.h"

#include "kernels/gcd/divsteps.h"
#include "kernels/power/key_power.h"

#include <string.h>

static limb *scaled(const limb *x, size_t xn, const limb *m, size_t n, enum secrecy secrecy)
{
    size_t scaled_n = power_scaled_limbs(xn, n, secrecy);
    limb *wide = room_for(scaled_n), *reduced = room_for(n);
    power_scale(wide, x, xn, n, secrecy);
    oracle_mod(reduced, wide, scaled_n, m, n);
    return reduced;
}

static limb *oracle_power(const limb *base, struct exponent e, const limb *m, size_t n)
{
    limb *x = room_for(n);
    oracle_mod(x, base, n, m, n);
    for (size_t bit = e.bits - 1; bit-- > 0;) {
        oracle_mul_mod(x, x, x, m, n);
        if (e.limbs[bit / 64] >> bit % 64 & 1)
            oracle_mul_mod(x, x, base, m, n);
    }
    return x;
}

static void check_powers_of(struct trial t, const limb *base, const limb *m)
{
    static const limb ONE = 1;
    size_t n = t.an;
    use_thresholds((enum threshold_choice[]){LEAST, DEFAULT, MOST}[random_limb() % 3]);
    limb *bits = operand(t, ceil_div(t.bn, LIMB_BITS));
    bits[(t.bn - 1) / LIMB_BITS] |= (limb)1 << (t.bn - 1) % LIMB_BITS;
    struct exponent e = {bits, t.bn};
    limb *wanted = oracle_power(base, e, m, n), *scaled_base = scaled(base, n, m, n, PUBLIC_VALUES);

    limb *r = room_for(n);
    power(r, scaled_base, e, m, n, scratch_of(power_memory_bytes(n, e.bits)));
    expect_equal(r, wanted, n);

    if (n <= POWER_SCALAR_LIMBS) {
        limb *wide = room_for(2 * n), *reduced = room_for(n);
        for (size_t i = 0; i < n; i++)
            wide[i] = 0, wide[n + i] = base[i];
        oracle_mod(reduced, wide, 2 * n, m, n);
        power_in_limbs(r = room_for(n), reduced, e, m, n);
        expect_equal(r, wanted, n);
    }

    r = room_for(n);
    size_t bytes = secret_power_least_bytes(n) * (1 + random_limb() % 5);
    struct stack_mark mark = {0};
    secret_power(r, scaled(base, n, m, n, SECRET_VALUES), scaled(&ONE, 1, m, n, SECRET_VALUES), e,
                 m, n, scratch_of(bytes), bytes, &mark);
    expect_equal(r, wanted, n);
}

static limb *modulus(struct trial t)
{
    limb *m = operand(t, t.an);
    m[0] |= 1;
    m[t.an - 1] += m[t.an - 1] == 0;
    return m;
}

static void check_power(struct trial t)
{
    const limb *m = modulus(t);
    check_powers_of(t, operand((struct trial){.pattern = random_limb() % PATTERN_COUNT}, t.an), m);
}

static void check_power_of_minus_one(struct trial t)
{
    limb *m = modulus(t), *base = copy_of(m, t.an);
    base[0]--;
    check_powers_of(t, base, m);
}

/* The modulus is the square of the base, so Montgomery's form of 0 turns up as m. */
static void check_vanishing_power(struct trial t)
{
    limb *root = modulus((struct trial){t.an / 2, 0, t.pattern});
    limb *m = room_for(t.an), *base = room_for(t.an);
    root[t.an / 2 - 1] |= (limb)1 << 40;
    oracle_mul(m, root, t.an / 2, root, t.an / 2);
    oracle_mod(base, root, t.an / 2, m, t.an);
    check_powers_of(t, base, m);
}

static struct key_power any_key_power(struct trial t, const limb *m, size_t bits)
{
    struct trial other = {.pattern = random_limb() % PATTERN_COUNT};
    limb *e = operand(other, ceil_div(bits, LIMB_BITS));
    e[(bits - 1) / LIMB_BITS] |= (limb)1 << (bits - 1) % LIMB_BITS;
    const limb *base = random_limb() % 8 == 0 ? m : operand(other, t.an);
    return (struct key_power){room_for(t.an), base, {e, bits}, m};
}

static limb *oracle_key_power(const struct key_power *p, size_t n)
{
    limb *base = room_for(n);
    oracle_mod(base, p->base, n, p->m, n);
    return oracle_power(base, p->e, p->m, n);
}

static void check_key_powers(struct trial t)
{
    size_t n = t.an, count = 1 + (random_limb() % 4 != 0);
    limb *short_m = modulus((struct trial){n, 0, RANDOM});
    short_m[n - 1] = short_m[n - 1] >> random_limb() % LIMB_BITS | 1;
    struct key_power powers[2];
    size_t first = random_limb() % 2;
    powers[first] = any_key_power(t, modulus(t), t.bn);
    powers[1 - first] = any_key_power(t, short_m, t.bn);
    key_powers(powers, count, n, scratch_of(key_power_bytes(n, t.bn)), &(struct stack_mark){0});
    for (size_t i = 0; i < count; i++)
        expect_equal(powers[i].r, oracle_key_power(&powers[i], n), n);
}

static void check_key_power_product(struct trial t)
{
    size_t n = t.an, count = 1 + random_limb() % 2, first = random_limb() % 2;
    const limb *m = modulus(t);
    struct key_power powers[2];
    powers[first] = any_key_power(t, m, t.bn);
    powers[1 - first] = any_key_power(t, m, 1 + random_limb() % t.bn);
    limb *wanted = oracle_key_power(&powers[0], n);
    if (count == 2)
        oracle_mul_mod(wanted, wanted, oracle_key_power(&powers[1], n), m, n);
    key_power_product(powers, count, n, scratch_of(key_power_bytes(n, t.bn)),
                      &(struct stack_mark){0});
    expect_equal(powers[0].r, wanted, n);
}

/* Euclid's algorithm, on numbers that share a factor of bn limbs. */
static void check_secret_gcd(struct trial t)
{
    size_t n = t.an + t.bn;
    limb *a = room_for(n + 1), *b = room_for(n + 1), *factor = operand(t, t.bn);
    oracle_mul(a, operand(t, t.an), t.an, factor, t.bn);
    oracle_mul(b, operand((struct trial){.pattern = random_limb() % PATTERN_COUNT}, t.an), t.an,
               factor, t.bn);
    limb *x = copy_of(a, n), *y = copy_of(b, n), *zero = memset(room_for(n), 0, n * LIMB_BYTES);
    limb *rest = room_for(n);
    while (oracle_less(zero, y, n)) {
        oracle_mod(rest, x, n, y, n);
        memcpy(x, y, n * LIMB_BYTES);
        memcpy(y, rest, n * LIMB_BYTES);
    }
    secret_gcd(a, b, n, &(struct stack_mark){0});
    expect_equal(a, x, n);
}

const struct row power_rows[] = {
    {"power", check_power, SIZES({UP_TO(27), {1, 3, 2}}, {UP_TO(13), ONLY(70)}), ANY_ORDER},
    {"power of -1", check_power_of_minus_one, SIZES({UP_TO(20), ONLY(3)}), ANY_ORDER},
    {"power that is 0", check_vanishing_power, SIZES({{2, 28, 2}, ONLY(3)}), ANY_ORDER},
    {"power, long", check_power,
     SIZES({{28, 66, 1}, ONLY(3)}, {{1, 2, 1}, {100, 3000, 700}}, {{10, 18, 4}, ONLY(500)},
           {AROUND(130), ONLY(3)}),
     ANY_ORDER | HARDWARE_ONLY},
    {"power bounds", check_power_of_minus_one, SIZES({ONLY(POWER_MAX_LIMBS), ONLY(2)}),
     ONES_ONLY | HARDWARE_ONLY},
    {"key powers", check_key_powers, SIZES({UP_TO(17), ONLY(3)}, {ONLY(2), ONLY(70)}), ANY_ORDER},
    {"key power product", check_key_power_product,
     SIZES({UP_TO(14), ONLY(3)}, {ONLY(1), ONLY(200)}), ANY_ORDER},
    {"key powers, long", check_key_powers,
     SIZES({{18, 40, 1}, ONLY(2)}, {ONLY(8), ONLY(100)}, {ONLY(130), ONLY(2)}),
     ANY_ORDER | HARDWARE_ONLY},
    {"secret gcd", check_secret_gcd, SIZES({UP_TO(4), UP_TO(4)}), ANY_ORDER},
    {0},
};
