/* checker [-s SEED] [ROW...]: runs the named rows, or all of them. The seed decides the operands,
 * and the thresholds of the rows that draw them. */
#include "tests/checker/checker.h"

#include "kernels/thresholds.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct row *const tables[] = {linear_rows, product_rows, division_rows, redc_rows,
                                           power_rows,  gcd_rows,     word_rows,     paper_rows};

/* Two placements touch the guard pages, and the others cover each alignment. Where a row asks, its
 * small sizes get them all with each pattern, and the rest take turns. */
enum { PLACEMENTS = 10, SMALL_SIZE = 40 };

#ifdef DOTGMP_PORTABLE
static const bool on_hardware = false;
#else
static const bool on_hardware = true;
#endif

static char current[160] = "checker";

void expect(bool condition, const char *what)
{
    if (condition)
        return;
    printf("FAILED %s: %s\n", current, what);
    exit(1);
}

void expect_equal(const limb *got, const limb *wanted, size_t n)
{
    expect(memcmp(got, wanted, n * sizeof(limb)) == 0, "wrong result");
}

static void report_crash(int signal_number)
{
    dprintf(1, "FAILED %s: signal %d\n", current, signal_number); /* NOLINT: it ends here anyway */
    _Exit(1);
}

/* Now and then the most. Otherwise every order of size is as likely, to beyond the default. */
static size_t draw_threshold(size_t standard, size_t least, size_t most)
{
    size_t above = random_limb() % (4 * standard) >> random_limb() % bit_length(standard);
    return random_limb() % 8 == 0 ? most : min_size(least + above, most);
}

void use_thresholds(enum threshold_choice choice)
{
#define X(name, standard, least, most)                                                             \
    thresholds.name = choice == DRAWN ? draw_threshold(standard, least, most)                      \
                                      : (size_t[]){least, standard, most}[choice];
    DOTGMP_THRESHOLDS(X)
#undef X
}

static size_t check_size(const struct row *row, size_t an, size_t bn)
{
    static unsigned placement;
    size_t trials = 0, repeats = on_hardware && row->flags & EVERY_PLACEMENT && an <= SMALL_SIZE
                                     ? PLACEMENTS
                                     : 1;
    for (enum pattern pattern = 0; pattern < PATTERN_COUNT; pattern++) {
        if (row->flags & ONES_ONLY && pattern != ALL_ONES)
            continue;
        for (size_t i = 0; i < repeats; i++, trials++) {
            placement = (placement + 1) % PLACEMENTS;
            snprintf(current, sizeof current, "%s at %zu, %zu (pattern %d, placement %u)",
                     row->name, an, bn, pattern, placement);
            use_thresholds(DEFAULT);
            begin_trial(placement);
            row->check((struct trial){an, bn, pattern});
            end_trial();
        }
    }
    placement++;
    return trials;
}

static void check_row(const struct row *row)
{
    if (row->flags & HARDWARE_ONLY && !on_hardware) {
        printf("skipped %s: too long for the portable back end\n", row->name);
        return;
    }
    size_t trials = 0;
    for (const struct sizes *s = row->sizes; s->an.step != 0; s++)
        for (size_t an = s->an.from; an <= s->an.to; an += s->an.step) {
            struct range b = s->bn.step != 0 ? s->bn : (struct range)ONLY(an);
            for (size_t bn = b.from; bn <= b.to && (bn <= an || row->flags & ANY_ORDER);
                 bn += b.step)
                trials += check_size(row, an, bn);
        }
    expect(trials > 0, "a row without sizes");
    printf("ok %s: %zu trials\n", row->name, trials);
    fflush(stdout);
}

int main(int argc, char **argv)
{
    signal(SIGSEGV, report_crash);
    signal(SIGABRT, report_crash);
    if (argc > 2 && strcmp(argv[1], "-s") == 0) {
        char *end;
        random_state = strtoull(argv[2], &end, 10);
        expect(end != argv[2] && *end == '\0', "the seed is not a number");
        argc -= 2;
        argv += 2;
    }
    int rows_run = 0;
    for (size_t t = 0; t < sizeof tables / sizeof tables[0]; t++)
        for (const struct row *row = tables[t]; row->name != NULL; row++) {
            bool wanted = argc == 1;
            for (int i = 1; i < argc; i++)
                wanted |= strcmp(argv[i], row->name) == 0;
            if (wanted)
                check_row(row);
            rows_run += wanted;
        }
    expect(rows_run >= argc - 1, "no such row");
    return 0;
}
