/* Short integers as hosts make them. Usage: short_integers SCENARIO */
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static long allocator_calls;

static void *allocate(size_t bytes)
{
    allocator_calls++;
    return malloc(bytes);
}

static void *reallocate(void *memory, size_t old_bytes, size_t bytes)
{
    allocator_calls += old_bytes != bytes;
    return realloc(memory, bytes);
}

static void (*const INTEGER_FUNCTIONS[])(mpz_ptr, mpz_srcptr, mpz_srcptr) = {
    mpz_add, mpz_sub, mpz_mul, mpz_addmul, mpz_submul};
static void (*const FRACTION_FUNCTIONS[])(mpq_ptr, mpq_srcptr, mpq_srcptr) = {mpq_add, mpq_sub,
                                                                              mpq_mul, mpq_div};

/* With results that are new each time, or that have room from the start. */
static void each_function(mpq_srcptr x, mpq_srcptr y, mp_bitcnt_t room)
{
    for (size_t i = 0; i < 9; i++) {
        mpq_t r;
        mpq_init(r);
        if (room > 0) {
            mpz_realloc2(mpq_numref(r), room);
            mpz_realloc2(mpq_denref(r), room);
        }
        allocator_calls = 0;
        if (i < 5)
            INTEGER_FUNCTIONS[i](mpq_numref(r), mpq_numref(x), mpq_numref(y));
        else
            FRACTION_FUNCTIONS[i - 5](r, x, y);
        printf("%s ", allocator_calls > 0 ? "grown" : "kept");
        gmp_printf("%Qd\n", r);
        mpq_clear(r);
    }
}

int main(int argc, char **argv)
{
    static const mp_limb_t LIMBS[] = {~0UL, 6, 10, ~0UL - 2};
    mp_limb_t *limbs = (mp_limb_t *)LIMBS;
    mpq_t x = {{{0, -1, limbs}, {0, 1, limbs + 1}}}, y = {{{0, 1, limbs + 3}, {0, 1, limbs + 2}}};
    mpq_t zero = {{{0, 0, NULL}, {0, 1, limbs + 1}}};
    mp_set_memory_functions(allocate, reallocate, NULL);
    const char *scenario = argc > 1 ? argv[1] : "";
    if (strcmp(scenario, "new") == 0)
        each_function(x, y, 0);
    else if (strcmp(scenario, "roomy") == 0)
        each_function(x, y, 256);
    else if (strcmp(scenario, "zero-without-limbs") == 0)
        each_function(zero, y, 256);
    else if (strcmp(scenario, "division-by-zero") == 0)
        each_function(x, zero, 256);
    else
        return 2;
    return 0;
}
