/* Times cases without and with the shim, and prints a table. */
#include "tools/bench/harness.h"

#include <err.h>
#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char USAGE[] =
    "usage: bench [OPTION...] SHIM [CASE SIZES...]...\n"
    "\n"
    "Without cases, it reads them from standard input, where # starts a comment.\n"
    "SIZES is N or NxM, then perhaps @TARGET. N and M are numbers, or ranges: FROM-TO for every\n"
    "size, or FROM-TO/K for K sizes an octave. tools/bench/cases.h says what they count.\n"
    "\n"
    "  --shim LABEL=FILE           also time GMP under another build of the shim\n"
    "  --peer LABEL=FILE[:SYMBOL]  also time the function in another shared object\n"
    "  --env NAME=VALUE            a setting for the last of those, or before any, for SHIM\n"
    "  --over LABEL                give speed-ups over that contender, and not over stock\n"
    "  --losses                    show only sizes where SHIM is over 3% and 1 ns slower\n"
    "  --gmp FILE[:FILE]           load these by dlopen, and time the last one's functions\n"
    "  --deep                      do so with RTLD_DEEPBIND\n"
    "  --rounds N, --seconds S     for each size (default: 41 short rounds)\n"
    "\n"
    "cases:";

/* It brings the system's GMP, as if the workers were linked with that. */
#define SUITE_LIBRARY "$ORIGIN/libsuite.so"

enum { BASELINE, DOTGMP };
static struct contender contenders[MOST_CONTENDERS] = {{.label = "stock"}, {.label = "dotgmp"}};
static size_t contender_count = 2, rounds = 41;
static double seconds;
static bool losses_only, deep;
static const char *baseline_label = "stock", *gmp_files;

static long sizes_timed, shortfalls, sizes_run[MOST_CONTENDERS];
static double log_speedups[MOST_CONTENDERS];

static _Noreturn void usage(const char *mistake)
{
    fputs(USAGE, stderr);
    for (const struct timed_case *c = cases; c->name != NULL; c++)
        fprintf(stderr, " %s", c->name);
    fputs("\n\n", stderr);
    errx(2, "cannot make sense of %s", mistake);
}

static struct measurement measured(struct job job, size_t round_count)
{
    double turn_ns = fmax(SHORT_TURN_NS, 1e9 * seconds / (double)(rounds * contender_count));
    struct measurement m = measure(contenders, contender_count, job, round_count, turn_ns);
    if (m.failure != NULL)
        errx(1, "%s, at %s %zux%zu: %s", contenders[m.culprit].label, cases[job.case_index].name,
             job.first_size, job.second_size, m.failure);
    return m;
}

static bool is_loss(const struct measurement *m)
{
    double extra_ns = m->baseline_ns / m->speedup[DOTGMP] - m->baseline_ns;
    return extra_ns > 1 && extra_ns > 0.03 * m->baseline_ns;
}

static void report(struct job job, double target)
{
    enum { GLANCE_ROUNDS = 7, CONFIRMATIONS = 3 };
    struct measurement m = measured(job, losses_only ? GLANCE_ROUNDS : rounds);
    for (int i = 0; losses_only && is_loss(&m) && i < CONFIRMATIONS; i++)
        m = measured(job, rounds);
    sizes_timed++;
    for (size_t c = DOTGMP; c < contender_count; c++)
        if (m.speedup[c] > 0) {
            log_speedups[c] += log(m.speedup[c]);
            sizes_run[c]++;
        }
    if (losses_only && !is_loss(&m))
        return;

    printf("%-17s %8zu %8zu %13.1f", cases[job.case_index].name, job.first_size, job.second_size,
           m.baseline_ns);
    for (size_t c = DOTGMP; c < contender_count; c++)
        if (m.speedup[c] > 0)
            printf(" %7.2f +-%2.0f%%", m.speedup[c], 100 * m.noise[c]);
        else
            printf(" %7s      ", "-");
    bool missed = m.speedup[DOTGMP] < target;
    if (target > 0)
        printf("  target %.2f%s", target, missed ? " MISSED" : "");
    puts(is_loss(&m) ? "  SLOWER" : "");
    shortfalls += missed || is_loss(&m);
}

struct range {
    size_t from, to, per_octave;
};

static struct range parse_range(char **text)
{
    struct range range = {.from = strtoul(*text, text, 10)};
    range.to = **text == '-' ? strtoul(*text + 1, text, 10) : range.from;
    range.per_octave = **text == '/' ? strtoul(*text + 1, text, 10) : 0;
    return range;
}

static bool is_legal(struct range range)
{
    return 1 <= range.from && range.from <= range.to && range.to <= 1 << 28;
}

static size_t next_size(struct range range, size_t size)
{
    size_t octave = 1UL << (bit_length(size) - 1);
    return size + max_size(1, range.per_octave > 0 ? octave / range.per_octave : 1);
}

static void run_sizes(size_t case_index, char *word)
{
    enum shape shape = cases[case_index].shape;
    char *text = word;
    struct range first = parse_range(&text), second = first;
    bool has_second = *text == 'x' && shape >= PRODUCT;
    if (has_second) {
        text++;
        second = parse_range(&text);
    }
    double target = *text == '@' ? strtod(text + 1, &text) : 0;
    if (*text != '\0' || !is_legal(first) || !is_legal(second))
        usage(word);
    for (size_t n = first.from; n <= first.to; n = next_size(first, n)) {
        size_t matching = shape == POWER ? LIMB_BITS * n : n;
        struct range r = has_second ? second : (struct range){matching, matching, 0};
        for (size_t m = r.from; m <= r.to && (shape != PRODUCT || m <= n); m = next_size(r, m))
            report((struct job){case_index, n, m}, target);
    }
}

/* A word names a case, or gives sizes for the last one named. */
static void obey(char *word)
{
    static size_t current = SIZE_MAX;
    if (cases[case_named(word)].name != NULL)
        current = case_named(word);
    else if (current != SIZE_MAX)
        run_sizes(current, word);
    else
        usage(word);
}

static void add_contender(char *description, bool is_peer)
{
    if (strchr(description, '=') == NULL || contender_count == MOST_CONTENDERS)
        usage(description);
    struct contender *c = &contenders[contender_count++];
    c->label = strsep(&description, "=");
    *(is_peer ? &c->libraries : &c->preload) = strsep(&description, ":");
    c->symbol = description;
    c->deep = is_peer;
}

static void add_setting(struct contender *c, char *setting)
{
    size_t i = 0;
    while (c->settings[i] != NULL)
        if (++i == MOST_SETTINGS)
            usage(setting);
    c->settings[i] = setting;
}

/* The loader only warns of a missing preload, and the figures would then be stock GMP's. */
static const char *preload_of(const char *shim, const char *others)
{
    char *path = shim != NULL ? realpath(shim, NULL) : strdup(""), *list = NULL;
    if (path == NULL || asprintf(&list, "%s %s", path, others) < 0)
        err(2, "%s", shim);
    if (strpbrk(path, " :") != NULL)
        errx(2, "LD_PRELOAD cannot hold the path %s", path);
    free(path);
    return list;
}

static void parse_options(int argc, char **argv)
{
    static const struct option OPTIONS[] = {{"shim", 1, NULL, 's'},    {"peer", 1, NULL, 'p'},
                                            {"env", 1, NULL, 'e'},     {"over", 1, NULL, 'o'},
                                            {"losses", 0, NULL, 'l'},  {"gmp", 1, NULL, 'g'},
                                            {"deep", 0, NULL, 'd'},    {"rounds", 1, NULL, 'r'},
                                            {"seconds", 1, NULL, 't'}, {0}};
    for (int option; (option = getopt_long(argc, argv, "", OPTIONS, NULL)) != -1;) {
        char *rest = "";
        if (option == 's' || option == 'p')
            add_contender(optarg, option == 'p');
        else if (option == 'e')
            add_setting(&contenders[contender_count - 1], optarg);
        else if (option == 'o')
            baseline_label = optarg;
        else if (option == 'g')
            gmp_files = optarg;
        else if (option == 'r')
            rounds = strtoul(optarg, &rest, 10);
        else if (option == 't')
            seconds = strtod(optarg, &rest);
        losses_only |= option == 'l';
        deep |= option == 'd';
        if (option == '?' || *rest != '\0' || rounds < 1 || rounds > MOST_ROUNDS)
            usage(argv[optind - 1]);
    }
    if (optind == argc)
        usage("a command without SHIM");
    contenders[DOTGMP].preload = argv[optind++];
}

/* The baseline changes places with stock. */
static void start_contenders(void)
{
    for (size_t i = 0; i < contender_count; i++) {
        struct contender c = contenders[i];
        if (c.libraries == NULL) {
            c.libraries = gmp_files;
            c.deep = deep;
        }
        c.preload = preload_of(c.preload, gmp_files == NULL ? SUITE_LIBRARY : "");
        start_contender(&c);
        size_t place = i != DOTGMP && strcmp(c.label, baseline_label) == 0 ? BASELINE : i;
        contenders[i] = contenders[place];
        contenders[place] = c;
    }
    if (strcmp(contenders[BASELINE].label, baseline_label) != 0)
        usage(baseline_label);
}

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], WORKER_ARGUMENT) == 0)
        return worker_main(argc - 1, argv + 1);
    parse_options(argc, argv);
    start_contenders();
    setlinebuf(stdout);
    printf("%-17s %17s %10s ns", "# case", "sizes", baseline_label);
    for (size_t c = DOTGMP; c < contender_count; c++)
        printf(" %13s", contenders[c].label);
    putchar('\n');
    for (int i = optind; i < argc; i++)
        obey(argv[i]);
    for (char word[100]; optind == argc && scanf("%99s", word) == 1;)
        if (word[0] != '#')
            obey(word);
        else if (scanf("%*[^\n]") == EOF)
            break;
    printf("%-43s", "# geometric mean");
    for (size_t c = DOTGMP; c < contender_count; c++)
        printf(" %13.2f", sizes_run[c] > 0 ? exp(log_speedups[c] / (double)sizes_run[c]) : 0);
    printf("\n# %ld sizes timed, %ld short of a target or slower\n", sizes_timed, shortfalls);
    for (size_t c = 0; c < contender_count; c++)
        stop_contender(&contenders[c]);
    return EXIT_SUCCESS;
}
