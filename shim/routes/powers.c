#include "shim/routes/powers.h"

#include "kernels/mul.h"
#include "shim/routes/division.h"
#include "shim/scratch.h"

#include <string.h>

limb run_powm(limb *r, const limb *b, size_t bn, const limb *e, size_t en, const limb *m, size_t n,
              limb *scratch, LINK)
{
    struct exponent exponent = {e, (en - 1) * LIMB_BITS + bit_length(e[en - 1])};
    size_t scaled_n = power_scaled_limbs(bn, n);
    struct division reduction = {.nn = scaled_n, .d = m, .dn = n};
    bool by_vectors = n >= DIVISION_LEAST_LIMBS && division_gains(quotient_limbs(&reduction), m, n);
    size_t bytes = max_size(power_memory_bytes(n, exponent.bits),
                            by_vectors ? division_scratch_bytes(&reduction) : 0);
    struct scratch ours;
    if (!scratch_acquire(&ours, 2 * bytes_for_limbs(scaled_n) + bytes))
        return FALL_BACK(powm, n, r, b, bn, e, en, m, n, scratch);

    void *memory = ours.memory;
    limb *base = take_limbs(&memory, scaled_n), *quotient = take_limbs(&memory, scaled_n);
    power_scale(base, b, bn, n);
    if (by_vectors)
        divide(&(struct division){quotient, base, base, scaled_n, m, n}, ours.cache, memory);
    else if (suits_schoolbook(scaled_n, n))
        schoolbook_divide(quotient, base, base, scaled_n, m, n);
    else
        ORIGINAL(link, tdiv_qr)(quotient, base, 0, base, scaled_n, m, n);
    power(r, base, exponent, m, n, memory);
    scratch_release(&ours);
    return 0;
}

/* sec_powm may not allocate. It works in the caller's scratch, or here if this is more. */
enum { SECRET_STACK_BYTES = 6144, ALIGNMENT = 64 };

static size_t reduction_limbs(size_t xn, size_t n, const struct gmp_originals *gmp)
{
    size_t scaled_n = power_scaled_limbs(xn, n);
    return scaled_n + gmp->sec_div_r_itch(scaled_n, n);
}

/* x * R mod m, by GMP's constant-time division. */
static void scale_secretly(limb *scaled, const limb *x, size_t xn, const limb *m, size_t n,
                           limb *work, const struct gmp_originals *gmp)
{
    size_t scaled_n = power_scaled_limbs(xn, n);
    power_scale(work, x, xn, n);
    gmp->sec_div_r(work, scaled_n, m, n, work + scaled_n);
    memcpy(scaled, work, n * sizeof(limb));
    wipe_memory(work, reduction_limbs(xn, n, gmp) * sizeof(limb));
}

struct secret_call {
    limb *r;
    const limb *b, *m;
    size_t bn, n;
    struct exponent exponent;
    void *memory;
    size_t bytes;
    const struct gmp_originals *gmp;
};

/* All that sees a secret happens in here. */
static void power_secretly(void *context, struct stack_mark *mark)
{
    static const limb ONE = 1;
    const struct secret_call *call = context;
    size_t n = call->n, inputs = 2 * bytes_for_limbs(n);
    void *memory = call->memory;
    limb *base = take_limbs(&memory, n), *one = take_limbs(&memory, n);
    scale_secretly(base, call->b, call->bn, call->m, n, memory, call->gmp);
    scale_secretly(one, &ONE, 1, call->m, n, memory, call->gmp);
    secret_power(call->r, base, one, call->exponent, call->m, n, memory, call->bytes - inputs,
                 mark);
    wipe_memory(base, inputs);
}

static bool try_secret_power(limb *r, const limb *b, size_t bn, struct exponent exponent,
                             const limb *m, size_t n, limb *scratch,
                             const struct gmp_originals *gmp)
{
    if (gmp->sec_powm_itch == NULL || gmp->sec_div_r == NULL || gmp->sec_div_r_itch == NULL)
        return false;
    _Alignas(ALIGNMENT) char stack[SECRET_STACK_BYTES];
    void *memory = stack;
    size_t bytes = sizeof stack, given = gmp->sec_powm_itch(bn, exponent.bits, n) * sizeof(limb);
    if (given > bytes + ALIGNMENT) {
        size_t limbs = given / sizeof(limb), en = ceil_div(exponent.bits, LIMB_BITS);
        if (!is_apart_from_both(scratch, limbs, r, n, b, bn) ||
            !is_apart_from_both(scratch, limbs, exponent.limbs, en, m, n))
            return false;
        size_t skipped = -(uintptr_t)scratch % ALIGNMENT;
        memory = (char *)scratch + skipped;
        bytes = given - skipped;
    }
    size_t inputs = 2 * bytes_for_limbs(n);
    size_t work = max_size(secret_power_least_bytes(n), reduction_limbs(bn, n, gmp) * sizeof(limb));
    if (inputs + work > bytes)
        return false;
    call_and_wipe(power_secretly,
                  &(struct secret_call){r, b, m, bn, n, exponent, memory, bytes, gmp});
    return true;
}

limb run_sec_powm(limb *r, const limb *b, size_t bn, const limb *e, size_t bits, const limb *m,
                  size_t n, limb *scratch, LINK)
{
    if (try_secret_power(r, b, bn, (struct exponent){e, bits}, m, n, scratch, &link->gmp))
        return 0;
    return FALL_BACK(sec_powm, n, r, b, bn, e, bits, m, n, scratch);
}
