/* Even where OpenSSL lets the exponent steer a power, its base may be a plaintext and its modulus a
 * prime for a new key. So those are always treated as secrets. A caller's BN_MONT_CTX is not used:
 * it is opaque, and its radix is not ours. */
#include "kernels/gcd/divsteps.h"
#include "kernels/mul/mul.h"
#include "kernels/power/key_power.h"
#include "shim/openssl/job.h"

#include <string.h>

OPENSSL_FUNCTIONS(DECLARE_ROUTE)

struct powers {
    enum secrecy exponents; /* public ones make one product, and secret ones a result each */
    size_t count;
    struct {
        const bignum *base, *e, *m;
        size_t bits; /* that the kernel is to scan */
    } each[MOST_RESULTS];
    limb word; /* in place of a base that is null */
};

static bool read_power(struct key_power *power, size_t i, const struct job *job, void **memory)
{
    const struct powers *powers = job->operands;
    size_t n = job->n, bits = powers->each[i].bits, en = ceil_div(bits, LIMB_BITS);
    limb *base = take_limbs(memory, n), *e = take_limbs(memory, en), *m = take_limbs(memory, n);
    *power = (struct key_power){job->values[i], base, {e, bits}, m};
    if (powers->each[i].base == NULL) {
        memset(base, 0, n * LIMB_BYTES);
        base[0] = powers->word;
    } else if (!read_number(base, n, powers->each[i].base, job->call)) {
        return false;
    }
    /* Inside OpenSSL a number may be padded with zero limbs, which its count of bits includes. */
    return read_number(e, en, powers->each[i].e, job->call) &&
           read_number(m, n, powers->each[i].m, job->call) && m[0] % 2 == 1 && m[n - 1] != 0 &&
           (powers->exponents == SECRET_VALUES || e[en - 1] != 0);
}

static bool compute_powers(const struct job *job, struct stack_mark *mark)
{
    const struct powers *powers = job->operands;
    struct key_power each[MOST_RESULTS];
    void *memory = job->numbers;
    for (size_t i = 0; i < powers->count; i++)
        if (!read_power(&each[i], i, job, &memory))
            return false;
    (powers->exponents == SECRET_VALUES ? key_powers : key_power_product)(
        each, powers->count, job->n, job->kernel_memory, mark);
    return true;
}

/* Making our constants takes about as long as OpenSSL does for 65537 modulo 16 limbs. With a base
 * of one word it gets three times as far. */
static bool repays_constants(size_t n, size_t exponent_bits, bool base_is_word)
{
    return n * n * exponent_bits >= (base_is_word ? 3U : 1U) * 16 * 16 * 17;
}

/* The bits of a public exponent, or plenty if it fills a limb. The shortest powers are forwarded
 * by this, since it costs a fraction of bits_of(). */
static size_t rough_bits(const bignum *e, const struct call *call)
{
    limb word = original_get_word(e, call);
    return word == LIMB_MAX ? UINT16_MAX : bit_length(word | 1);
}

static struct job power_job(bignum *r, bignum *r2, size_t n, struct powers *powers,
                            const struct call *call)
{
    struct job job = {.results = {r, r2}, .n = n, .call = call, .operands = powers};
    size_t longest = 0, all_bits = 0;
    for (size_t i = 0; i < powers->count; i++) {
        size_t bits = bits_of(powers->each[i].e, call);
        if (bits == 0)
            return job;
        powers->each[i].bits = bits;
        longest = max_size(longest, ceil_div(bits, LIMB_BITS));
    }
    /* Like OpenSSL, we scan all the limbs of a secret exponent, to hide its length in bits. */
    for (size_t i = 0; i < powers->count; i++) {
        if (powers->exponents == SECRET_VALUES)
            powers->each[i].bits = longest * LIMB_BITS;
        all_bits += powers->each[i].bits;
    }
    if (job.n <= POWER_MAX_LIMBS &&
        repays_constants(job.n, all_bits, powers->each[0].base == NULL)) {
        job.compute = compute_powers;
        job.numbers_bytes = powers->count * (2 * bytes_for_limbs(job.n) + bytes_for_limbs(longest));
        job.kernel_bytes = key_power_bytes(job.n, longest * LIMB_BITS);
    }
    return job;
}

static bool asks_for_constant_time(const bignum *x, const struct call *call)
{
    return has_flag(x, BN_FLG_CONSTTIME, call);
}

limb route_mod_exp_mont(bignum *r, const bignum *a, const bignum *e, const bignum *m, bn_ctx *ctx,
                        bn_mont_ctx *mont, const struct call *call)
{
    size_t n = limbs_of(m, call);
    if (n < POWER_LEAST_LIMBS)
        return forward_mod_exp_mont(r, a, e, m, ctx, mont, call);
    bool secret = asks_for_constant_time(a, call) || asks_for_constant_time(e, call) ||
                  asks_for_constant_time(m, call);
    if (!secret && !repays_constants(n, rough_bits(e, call), false))
        return forward_mod_exp_mont(r, a, e, m, ctx, mont, call);
    struct powers powers = {secret ? SECRET_VALUES : PUBLIC_VALUES, 1, .each = {{a, e, m, 0}}};
    struct job job = power_job(r, NULL, n, &powers, call);
    return SERVE(&job, mod_exp_mont, r, a, e, m, ctx, mont, call);
}

limb route_mod_exp_mont_consttime(bignum *r, const bignum *a, const bignum *e, const bignum *m,
                                  bn_ctx *ctx, bn_mont_ctx *mont, const struct call *call)
{
    struct powers powers = {SECRET_VALUES, 1, .each = {{a, e, m, 0}}};
    struct job job = power_job(r, NULL, limbs_of(m, call), &powers, call);
    return SERVE(&job, mod_exp_mont_consttime, r, a, e, m, ctx, mont, call);
}

limb route_mod_exp_mont_consttime_x2(bignum *r, const bignum *a, const bignum *e, const bignum *m,
                                     bn_mont_ctx *mont, bignum *r2, const bignum *a2,
                                     const bignum *e2, const bignum *m2, bn_mont_ctx *mont2,
                                     bn_ctx *ctx, const struct call *call)
{
    struct powers powers = {SECRET_VALUES, 2, .each = {{a, e, m, 0}, {a2, e2, m2, 0}}};
    struct job job = power_job(r, r2, limbs_of(m, call), &powers, call);
    return SERVE(&job, mod_exp_mont_consttime_x2, r, a, e, m, mont, r2, a2, e2, m2, mont2, ctx,
                 call);
}

limb route_mod_exp_mont_word(bignum *r, limb a, const bignum *e, const bignum *m, bn_ctx *ctx,
                             bn_mont_ctx *mont, const struct call *call)
{
    /* OpenSSL does the first steps in a word, in less time than it takes to measure m. */
    size_t bits = rough_bits(e, call), n = bits > 8 ? limbs_of(m, call) : 0;
    if (n < POWER_LEAST_LIMBS || !repays_constants(n, bits, true) ||
        asks_for_constant_time(e, call) || asks_for_constant_time(m, call)) /* errors */
        return forward_mod_exp_mont_word(r, a, e, m, ctx, mont, call);
    struct powers powers = {PUBLIC_VALUES, 1, {{NULL, e, m, 0}}, a};
    struct job job = power_job(r, NULL, n, &powers, call);
    return SERVE(&job, mod_exp_mont_word, r, a, e, m, ctx, mont, call);
}

/* OpenSSL's ignores BN_FLG_CONSTTIME too. */
limb route_mod_exp2_mont(bignum *r, const bignum *a, const bignum *e, const bignum *a2,
                         const bignum *e2, const bignum *m, bn_ctx *ctx, bn_mont_ctx *mont,
                         const struct call *call)
{
    size_t n = limbs_of(m, call);
    if (n < POWER_LEAST_LIMBS ||
        !repays_constants(n, rough_bits(e, call) + rough_bits(e2, call), false))
        return forward_mod_exp2_mont(r, a, e, a2, e2, m, ctx, mont, call);
    struct powers powers = {PUBLIC_VALUES, 2, .each = {{a, e, m, 0}, {a2, e2, m, 0}}};
    struct job job = power_job(r, NULL, n, &powers, call);
    return SERVE(&job, mod_exp2_mont, r, a, e, a2, e2, m, ctx, mont, call);
}

static bool compute_gcd(const struct job *job, struct stack_mark *mark)
{
    const bignum *const *operands = job->operands;
    limb *a = job->values[0], *b = job->numbers;
    if (!read_number(a, job->n, operands[0], job->call) ||
        !read_number(b, job->n, operands[1], job->call))
        return false;
    secret_gcd(a, b, job->n, mark);
    return true;
}

/* Generating an RSA key spends half its time here, testing each candidate against the exponent. */
limb route_bn_gcd(bignum *r, const bignum *a, const bignum *b, bn_ctx *ctx, const struct call *call)
{
    size_t an = limbs_of(a, call), bn = limbs_of(b, call), n = max_size(an, bn);
    struct job job = {
        .results = {r},
        .n = n,
        .call = call,
        .compute = an > 0 && bn > 0 ? compute_gcd : NULL,
        .operands = (const bignum *[]){a, b},
        .numbers_bytes = bytes_for_limbs(n + 1),
    };
    return SERVE(&job, bn_gcd, r, a, b, ctx, call);
}
