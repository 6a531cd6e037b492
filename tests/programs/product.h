/* Large products that check themselves, for the programs that play difficult hosts. */
#ifndef DOTGMP_TESTS_PRODUCT_H
#define DOTGMP_TESTS_PRODUCT_H

#include <err.h>
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct product {
    mp_limb_t *a, *b, *r;
    mp_size_t an, bn;
};

static inline struct product product_new(mp_size_t an, mp_size_t bn)
{
    mp_limb_t *limbs = malloc(2 * (size_t)(an + bn) * sizeof(mp_limb_t)), x = (mp_limb_t)an;
    if (limbs == NULL)
        errx(1, "no memory for the operands");
    for (mp_size_t i = 0; i < an + bn; i++)
        limbs[i] = x = (x ^ x >> 31) * 0x9e3779b97f4a7c15 + 1;
    return (struct product){limbs, limbs + an, limbs + an + bn, an, bn};
}

/* Checks the result modulo a prime, and stops the process if it is wrong. */
static inline void product_verify(const struct product *p)
{
    static const mp_limb_t PRIME = 0x1fffffffffffffff - 30;
    unsigned __int128 expected = mpn_mod_1(p->a, p->an, PRIME);
    expected *= mpn_mod_1(p->b, p->bn, PRIME);
    if (expected % PRIME != mpn_mod_1(p->r, p->an + p->bn, PRIME))
        errx(1, "wrong product of %ld by %ld limbs", p->an, p->bn);
}

static inline void product_check(const struct product *p)
{
    memset(p->r, 0, (size_t)(p->an + p->bn) * sizeof(mp_limb_t));
    mpn_mul(p->r, p->a, p->an, p->b, p->bn);
    product_verify(p);
}

static inline void check_one_product(mp_size_t an, mp_size_t bn)
{
    struct product p = product_new(an, bn);
    product_check(&p);
    free(p.a);
}

/* A figure of /proc/self/status, such as "VmSize:", in KiB. */
static inline long memory_kib(const char *field)
{
    FILE *status = fopen("/proc/self/status", "re");
    long kib = -1;
    for (char line[256]; status != NULL && fgets(line, sizeof line, status) != NULL;)
        if (strncmp(line, field, strlen(field)) == 0)
            kib = strtol(line + strlen(field), NULL, 10);
    if (kib < 0)
        errx(1, "cannot read %s", field);
    fclose(status);
    return kib;
}

struct scenario {
    const char *name;
    void (*play)(mp_size_t limbs);
};

/* main() of a program that is run as `PROGRAM SCENARIO LIMBS`. The table ends with an empty row. */
static inline int play_scenario(const struct scenario *scenario, int argc, char **argv)
{
    for (; argc == 3 && scenario->name != NULL; scenario++) {
        if (strcmp(scenario->name, argv[1]) == 0) {
            scenario->play(strtol(argv[2], NULL, 10));
            return 0;
        }
    }
    errx(2, "expected a scenario and a length");
}

#endif
