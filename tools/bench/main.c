/* Times GMP's functions with and without the shim. */
#include "tools/bench/cases.h"
#include "tools/bench/measure.h"

#include <err.h>
#include <getopt.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char USAGE[] =
    "usage: bench [--losses] [--peer LABEL=FILE[:SYMBOL]]... SHIM [CASE SIZES...]...\n"
    "\n"
    "Without cases, it reads them from standard input, where # starts a comment.\n"
    "SIZES is N or NxM, then perhaps @TARGET. N and M are numbers, or ranges: FROM-TO for every\n"
    "size, or FROM-TO/K for K sizes an octave. They count limbs, but for an exponent's bits.\n"
    "\n"
    "  --losses  show only sizes where the shim is over 3% and 1 ns slower\n"
    "  --peer    also time the function in another shared object\n"
    "\n"
    "cases:";

static struct field field;
static bool losses_only;
static long sizes_timed, shortfalls;

static _Noreturn void usage(void)
{
    fputs(USAGE, stderr);
    for (size_t i = 0; i < case_count; i++)
        fprintf(stderr, " %s", cases[i].name);
    fputc('\n', stderr);
    exit(2);
}

static bool is_loss(const struct measurement *m)
{
    double extra_ns = m->stock_ns / m->speedup[DOTGMP] - m->stock_ns;
    return extra_ns > 1 && extra_ns > 0.03 * m->stock_ns;
}

static void report(struct job job, double target)
{
    enum { CONFIRMATIONS = 3 };
    sizes_timed++;
    struct measurement m = measure(&field, job, losses_only ? GLANCE : THOROUGH);
    for (int i = 0; losses_only && is_loss(&m) && i < CONFIRMATIONS; i++)
        m = measure(&field, job, THOROUGH);
    if (losses_only && !is_loss(&m))
        return;

    printf("%-17s %8ld %8ld %13.1f", cases[job.bench_case].name, job.first_size, job.second_size,
           m.stock_ns);
    for (size_t w = DOTGMP; w < field.count; w++)
        if (m.speedup[w] > 0)
            printf(" %7.2f +-%2.0f%%", m.speedup[w], 100 * m.noise[w]);
        else
            printf(" %7s      ", "-");
    bool missed = m.speedup[DOTGMP] < target;
    if (target > 0)
        printf("  target %.2f%s", target, missed ? " MISSED" : "");
    puts(is_loss(&m) ? "  SLOWER" : "");
    fflush(stdout);
    shortfalls += missed || is_loss(&m);
}

struct range {
    long from, to, per_octave;
};

static struct range parse_range(char **text)
{
    struct range range = {.from = strtol(*text, text, 10)};
    range.to = **text == '-' ? strtol(*text + 1, text, 10) : range.from;
    range.per_octave = **text == '/' ? strtol(*text + 1, text, 10) : 0;
    if (range.from < 1 || range.per_octave < 0)
        usage();
    return range;
}

static long next_size(struct range range, long size)
{
    long octave = 1L << (63 - __builtin_clzl((unsigned long)size));
    long step = range.per_octave > 0 ? octave / range.per_octave : 1;
    return size + (step > 1 ? step : 1);
}

static void run_sizes(size_t bench_case, char *text)
{
    enum shape shape = cases[bench_case].shape;
    struct range first = parse_range(&text), second = {0};
    if (*text == 'x' && shape != ONE_SIZE) {
        text++;
        second = parse_range(&text);
    }
    double target = *text == '@' ? strtod(text + 1, &text) : 0;
    if (*text != '\0')
        usage();
    for (long n = first.from; n <= first.to; n = next_size(first, n)) {
        long matching = shape == POWER ? 64 * n : n;
        struct range r = second.from > 0 ? second : (struct range){matching, matching, 0};
        for (long m = r.from; m <= r.to && (shape != PRODUCT || m <= n); m = next_size(r, m))
            report((struct job){bench_case, n, m}, target);
    }
}

/* A word names a case, or gives sizes for the last one named. */
static void obey(char *word)
{
    static size_t current = (size_t)-1;
    for (size_t i = 0; i < case_count; i++)
        if (strcmp(word, cases[i].name) == 0) {
            current = i;
            return;
        }
    if (current >= case_count)
        usage();
    run_sizes(current, word);
}

static void add_peer(char *description)
{
    const char *label = strsep(&description, "="), *file = strsep(&description, ":");
    if (file == NULL || field.count == MAX_CONTENDERS)
        usage();
    field.worker[field.count++] = start_worker(label, NULL, file, description);
}

static void stay_on_this_cpu(void)
{
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    sched_setaffinity(0, sizeof one, &one);
}

static void parse_options(int argc, char **argv)
{
    static const struct option OPTIONS[] = {
        {"losses", no_argument, NULL, 'l'}, {"peer", required_argument, NULL, 'p'}, {0}};
    for (int option; (option = getopt_long(argc, argv, "", OPTIONS, NULL)) != -1;)
        if (option == 'l')
            losses_only = true;
        else if (option == 'p')
            add_peer(optarg);
        else
            usage();
    if (optind == argc)
        usage();
}

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], WORKER_FLAG) == 0)
        return worker_main(argv[2], argc > 3 ? argv[3] : NULL);
    stay_on_this_cpu();
    field.count = DOTGMP + 1;
    parse_options(argc, argv);
    const char *shim = realpath(argv[optind], NULL);
    if (shim == NULL)
        err(2, "%s", argv[optind]);
    field.worker[STOCK] = start_worker("stock", NULL, NULL, NULL);
    field.worker[DOTGMP] = start_worker("dotgmp", shim, NULL, NULL);

    printf("%-17s %17s %13s", "# case", "sizes", "stock ns");
    for (size_t w = DOTGMP; w < field.count; w++)
        printf(" %13s", field.worker[w].label);
    puts("");
    for (int i = optind + 1; i < argc; i++)
        obey(argv[i]);
    for (char word[100]; optind + 1 == argc && scanf("%99s", word) == 1;)
        if (word[0] != '#')
            obey(word);
        else if (scanf("%*[^\n]") == EOF)
            break;
    printf("# %ld sizes timed, %ld short of a target or slower\n", sizes_timed, shortfalls);
    return 0;
}
