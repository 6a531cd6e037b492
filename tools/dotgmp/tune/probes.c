#include "tools/dotgmp/tune/tune.h"

#include "kernels/mul/ifma_short.h"
#include "shim/gmp/functions.h"
#include "tools/dotgmp/cli.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* clang-format off */
const struct probe probes[] = {
    {"add", 8, 256, "", {{"add", EVEN}, {"add_in_place", EVEN}, {"sub_in_place", EVEN}}},
    {"mul_1", 8, 256, "",
     {{"mul_1", EVEN}, {"mul_1_in_place", EVEN}, {"addmul_1", EVEN}, {"submul_1_stepping", EVEN}}},
    {"shift", 8, 256, "", {{"lshift", EVEN}, {"lshift_in_place", EVEN}, {"rshift_in_place", EVEN}}},
    {"short_product", 25, 144, "", {{"mul", SQUARE_AREA}, {"mul_chained", SQUARE_AREA}}},
    {"short_square", 5, 16, "", {{"sqr", EVEN}, {"sqr_chained", EVEN}}},
    {"basecase", 18, 200, "", {{"mul", BY_2}, {"mul", BY_4}}},
    {"karatsuba", 33, 250, "ntt=800,ntt_lopsided=2000", {{"mul_n", EVEN}}},
    {"karatsuba_square", 50, 400, "ntt_square=800", {{"sqr", EVEN}}},
    {"ntt", 130, 800, "ntt_lopsided=65", {{"mul_n", EVEN}}},
    {"ntt_square", 130, 800, "", {{"sqr", EVEN}}},
    {"ntt_lopsided", 65, 600, "", {{"mul", LOPSIDED}}},
    {"ntt_wrapped", 32, 600, "mulmod=1", {{"mulmod_rounded", EVEN}}},
    {"mullo", 2, 64, "", {{"mullo", EVEN}}},
    {"mulmod", 8, 400, "", {{"mulmod_rounded", EVEN}, {"sqrmod_rounded", EVEN}}},
    {"division", 100, 1100, "",
     {{"mpn_tdiv_qr", EVEN_AREA}, {"mpn_tdiv_qr", LONG_AREA}, {"mpn_tdiv_qr", SHORT_AREA}}},
    {"division_again", 9, 24, "division=1000000", {{"mpn_tdiv_qr_same", EVEN}}},
    {"quotient", 4, 100, "", {{"mpn_div_q", LONG_DIVISOR}}},
    {"division_ntt", 150, 1500, "", {{"mpn_tdiv_qr", EVEN}}},
    {"divrem_1", 8, 256, "", {{"divrem_1", EVEN}, {"divrem_1_in_place", EVEN}}},
    {"mod_1", 24, 400, "", {{"mod_1_62_bits", EVEN}, {"mod_1", EVEN}}},
    {"divexact", 9, 64, "", {{"divexact", EVEN}, {"divexact_even", EVEN}}},
    {"gcd_step", 4, 128, "", {{"gcd_step", EVEN}}},
    {"gcd_vector", 4, 64, "", {{"gcd", EVEN}, {"gcdext", EVEN}}},
    {"half_gcd", 300, 2000, "", {{"gcd", EVEN}}},
    {"half_gcd_scalar", 100, 1000, "", {{"gcd", EVEN}}},
    {"redc", 9, 32, "", {{"redc_1", EVEN}, {"redc_1_chained", EVEN}}},
    {"power_digits", 2, 9, "power=1", {{"mpn_powm", EVEN}}},
    {"power", 1, 16, "", {{"mpn_powm", EVEN}, {"mpn_powm", ONE_LIMB}}},
    {"power_ntt", 100, 820, "", {{"mpn_powm", ONE_LIMB}}},
};
/* clang-format on */
const size_t probe_count = COUNT_OF(probes);

/* The cutoff of each row that DOTGMP_SCALAR takes, as it is written in the table. A threshold that
 * only a scalar route or kernel reads is added by hand, as "thresholds.NAME". */
static const char *const SCALAR_CHOICES[] = {
#define X(name, symbol, parameters, arguments, since, needs, size, cutoff, ...)                    \
    (needs) <= CPU_SCALAR ? #cutoff : "",
    GMP_FUNCTIONS(X)
#undef X
        "thresholds.half_gcd_scalar",
};

bool matters_to_scalar_routes(const char *threshold)
{
    const char *field = formatted("thresholds.%s", threshold);
    size_t length = strlen(field);
    for (size_t i = 0; i < COUNT_OF(SCALAR_CHOICES); i++)
        for (const char *at = SCALAR_CHOICES[i]; (at = strstr(at, field)) != NULL; at++)
            if (at[length] != '_' && !isalnum((unsigned char)at[length]))
                return true;
    return false;
}

struct job job_for(struct workload workload, size_t n)
{
    enum { SHORT = 6 };
    size_t c = case_named(workload.case_name), side = (size_t)ceil(sqrt((double)n + 4)) - 2;
    size_t root = (size_t)ceil(sqrt((double)n));
    if (cases[c].name == NULL)
        fail("a probe times %s, but there is no such case", workload.case_name);
    const struct job jobs[] = {
        [EVEN] = {c, n, cases[c].shape == POWER ? LIMB_BITS * n : n},
        [ONE_LIMB] = {c, n, LIMB_BITS}, /* of exponent */
        [SQUARE_AREA] = {c, root, root},
        [LOPSIDED] = {c, 12 * n, n},
        [LONG_DIVISOR] = {c, n, 100},
        /* A lopsided product's an * (bn - 1) reaches n, and an is past the short sizes. */
        [BY_2] = {c, max_size(n, SHORT_LIMBS + 1), 2},
        [BY_4] = {c, max_size(ceil_div(n, 3), SHORT_LIMBS + 1), 4},
        /* A division's area, qn * (dn + 4), reaches n. The names describe the quotient. */
        [EVEN_AREA] = {c, side, side},
        [LONG_AREA] = {c, ceil_div(n, 2 * SHORT + 4), 2 * (size_t)SHORT},
        [SHORT_AREA] = {c, SHORT, ceil_div(n, SHORT) - 4},
    };
    return jobs[workload.fit];
}
