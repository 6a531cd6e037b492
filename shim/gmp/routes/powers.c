/* Modular powers. Past thresholds.power_ntt, or without vectors past POWER_SCALAR_LIMBS, GMP's own
 * loop runs on our products and reductions. */
#include "kernels/mul/mul.h"
#include "kernels/power/power.h"
#include "kernels/scalar.h"
#include "shim/core/scratch.h"
#include "shim/gmp/routes/division.h"

#include "shim/gmp/routes.h"

#include <string.h>

/* A shorter exponent does not repay the constants of the vector forms. */
static bool repays_vectors(struct exponent e)
{
    return e.bits >= 8 && vectors_allowed();
}

/* A longer base is rare. */
enum { SHORT_BASE_LIMBS = 3 * POWER_SCALAR_LIMBS };

static NOINLINE void scalar_power(limb *r, const limb *b, size_t bn, struct exponent e,
                                  const limb *m, size_t n)
{
    limb scaled[POWER_SCALAR_LIMBS + SHORT_BASE_LIMBS], quotient[SHORT_BASE_LIMBS + 1];
    /* With the limbs hidden, these stay loops, which cost less here than calls. */
    for (size_t i = 0; i < n; i++)
        scaled[i] = opaque(0);
    for (size_t i = 0; i < bn; i++)
        scaled[n + i] = opaque(b[i]);
    if (n == 1 && bn == 1 && b[0] < m[0])
        divide_limb(b[0], 0, m[0], scaled);
    else if (n == 1)
        scaled[0] = divide_by_one_limb(quotient, scaled, 1 + bn, m[0]);
    else
        schoolbook_divide(quotient, scaled, scaled, n + bn, m, n);
    power_in_limbs(r, scaled, e, m, n);
}

limb route_powm(limb *r, const limb *b, size_t bn, const limb *e, size_t en, const limb *m,
                size_t n, limb *scratch, const struct call *call)
{
    if (n >= thresholds.power_ntt || bn == 0 || e[en - 1] == 0 || m[n - 1] == 0)
        return forward_powm(r, b, bn, e, en, m, n, scratch, call);
    struct exponent exponent = {e, (en - 1) * LIMB_BITS + bit_length(e[en - 1])};
    if (n <= POWER_SCALAR_LIMBS && bn <= SHORT_BASE_LIMBS &&
        (n < thresholds.power_digits || !repays_vectors(exponent))) {
        scalar_power(r, b, bn, exponent, m, n);
        return 0;
    }
    if (!repays_vectors(exponent))
        return forward_powm(r, b, bn, e, en, m, n, scratch, call);
    size_t scaled_n = power_scaled_limbs(bn, n, PUBLIC_VALUES);
    struct division reduction = {.nn = scaled_n, .d = m, .dn = n};
    bool by_vectors = n >= DIVISION_LEAST_LIMBS && division_gains(quotient_limbs(&reduction), m, n);
    size_t bytes = max_size(power_memory_bytes(n, exponent.bits),
                            by_vectors ? division_scratch_bytes(&reduction) : 0);
    struct scratch ours;
    if (!scratch_acquire(&ours, 2 * bytes_for_limbs(scaled_n) + bytes))
        return forward_powm(r, b, bn, e, en, m, n, scratch, call);

    void *memory = ours.memory;
    limb *base = take_limbs(&memory, scaled_n), *quotient = take_limbs(&memory, scaled_n);
    power_scale(base, b, bn, n, PUBLIC_VALUES);
    if (by_vectors)
        divide(&(struct division){quotient, base, base, scaled_n, m, n}, ours.cache, memory);
    else if (suits_schoolbook(scaled_n, n))
        schoolbook_divide(quotient, base, base, scaled_n, m, n);
    else
        original_tdiv_qr(quotient, base, 0, base, scaled_n, m, n, call);
    power(r, base, exponent, m, n, memory);
    scratch_release(&ours);
    return 0;
}

/* sec_powm may not allocate. It works in the caller's scratch, or here if this is more. */
enum { SECRET_STACK_BYTES = 6144, ALIGNMENT = 64 };

static size_t reduction_limbs(size_t xn, size_t n, const struct call *gmp)
{
    size_t scaled_n = power_scaled_limbs(xn, n, SECRET_VALUES);
    return scaled_n + original_sec_div_r_itch(scaled_n, n, gmp);
}

/* x * R mod m, by GMP's constant-time division. */
static void scale_secretly(limb *scaled, const limb *x, size_t xn, const limb *m, size_t n,
                           limb *work, const struct call *gmp)
{
    size_t scaled_n = power_scaled_limbs(xn, n, SECRET_VALUES);
    power_scale(work, x, xn, n, SECRET_VALUES);
    original_sec_div_r(work, scaled_n, m, n, work + scaled_n, gmp);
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
    const struct call *gmp;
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
                             const limb *m, size_t n, limb *scratch, const struct call *gmp)
{
    const code_address *has = gmp->originals->function;
    if (!has[FN_sec_powm_itch] || !has[FN_sec_div_r] || !has[FN_sec_div_r_itch])
        return false;
    _Alignas(ALIGNMENT) char stack[SECRET_STACK_BYTES];
    void *memory = stack;
    size_t bytes = sizeof stack,
           given = original_sec_powm_itch(bn, exponent.bits, n, gmp) * sizeof(limb);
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

limb route_sec_powm(limb *r, const limb *b, size_t bn, const limb *e, size_t bits, const limb *m,
                    size_t n, limb *scratch, const struct call *call)
{
    bool gains = n <= POWER_MAX_LIMBS && bn > 0 && bits >= 8;
    if (gains && try_secret_power(r, b, bn, (struct exponent){e, bits}, m, n, scratch, call))
        return 0;
    return forward_sec_powm(r, b, bn, e, bits, m, n, scratch, call);
}

limb route_sec_powm_itch(size_t bn, size_t bits, size_t n, const struct call *call)
{
    return forward_sec_powm_itch(bn, bits, n, call);
}
