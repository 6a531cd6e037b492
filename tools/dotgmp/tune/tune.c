/* dotgmp tune: this machine's values for kernels/thresholds.h. */
#include "tools/dotgmp/tune/tune.h"
#include "kernels/thresholds.h"
#include "shim/core/cpu.h"
#include "shim/core/families.h"
#include "tools/bench/harness.h"
#include "tools/dotgmp/cli.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { USUAL_SECONDS = 30, MOST_SECONDS = 3600 };

/* With this CPU's default. */
static struct threshold row_named(const char *name)
{
    struct thresholds defaults = thresholds;
    fit_family(&defaults, cpu_signature());
    const struct threshold rows[] = {
#define X(name, standard, least, most) {#name, defaults.name, least, most},
        DOTGMP_THRESHOLDS(X)
#undef X
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (strcmp(rows[i].name, name) == 0)
            return rows[i];
    fail("there is a probe for %s, but no such threshold", name);
}

static bool is_tunable(const struct probe *probe)
{
    return !is_switched_on("DOTGMP_SCALAR") || matters_to_scalar_routes(probe->threshold);
}

static void require_probe(const char *name)
{
    const char *known = "";
    for (size_t i = 0; i < probe_count; i++) {
        if (!is_tunable(&probes[i]))
            continue;
        if (strcmp(probes[i].threshold, name) == 0)
            return;
        known = formatted("%s %s", known, probes[i].threshold);
    }
    fail_usage("cannot tune %s. The thresholds %sare:%s", shell_word(name),
               is_switched_on("DOTGMP_SCALAR") ? "of the scalar routes " : "", known);
}

/* An empty list stands for all. */
static bool is_chosen(const struct probe *probe, char *const *names)
{
    for (size_t i = 0; names[i] != NULL; i++)
        if (strcmp(names[i], probe->threshold) == 0)
            return true;
    return names[0] == NULL && is_tunable(probe);
}

static const char *tuned_setting(char *const *names, double seconds)
{
    double deadline = seconds_now() + seconds, left = 0;
    for (size_t i = 0; i < probe_count; i++)
        left += is_chosen(&probes[i], names);
    const char *setting = "";
    fprintf(stderr, "%-18s %10s %10s\n", "threshold", "default", "here");
    for (const struct probe *probe = probes; probe < probes + probe_count; probe++) {
        if (!is_chosen(probe, names))
            continue;
        struct threshold row = row_named(probe->threshold);
        size_t value = find_crossover(&row, probe, setting, (deadline - seconds_now()) / left--);
        fprintf(stderr, "%-18s %10zu %10s\n", row.name, row.standard,
                value == THRESHOLD_NEVER ? "never" : formatted("%zu", value));
        setting = formatted("%s%s%s=%zu", setting, setting[0] ? "," : "", row.name, value);
    }
    return setting;
}

static int tune_main(int argc, char **argv)
{
    static const struct option options[] = {{"seconds", required_argument, NULL, 's'}, HELP_OPTION};
    long seconds = USUAL_SECONDS;
    while (next_option(argc, argv, options) == 's')
        seconds = count_argument("--seconds", MOST_SECONDS);
    for (int i = optind; i < argc; i++)
        require_probe(argv[i]);
    enum cpu_level needed = is_switched_on("DOTGMP_SCALAR") ? CPU_SCALAR : CPU_VECTOR;
    if (cpu_level() < needed) {
        fprintf(stderr, "dotgmp: nothing to tune: this machine lacks %s%s\n", cpu_lacks(needed),
                cpu_has_fast_divider() ? ". For the scalar routes, use --scalar." : "");
        return EXIT_FAILURE;
    }
    printf("export DOTGMP_THRESHOLDS=%s\n", tuned_setting(argv + optind, (double)seconds));
    return EXIT_SUCCESS;
}

const struct subcommand tune_subcommand = {
    .name = "tune",
    .summary = "measure the sizes at which each method wins on this machine",
    .help = "Usage: dotgmp tune [OPTION...] [THRESHOLD...]\n"
            "\n"
            "Measures the sizes at which each method wins on this machine, and prints a\n"
            "DOTGMP_THRESHOLDS line for your shell's profile. It changes nothing itself, and\n"
            "no setting can make a result wrong. By default it measures every threshold.\n"
            "\n"
            "  --seconds N  about how long to take (default: 30)\n"
            "  -h, --help   show this help\n"
            "\n"
            "Exit status: 0 on success, 1 on a CPU that cannot run the kernels, 2 for a usage\n"
            "error or a failed measurement.\n",
    .main = tune_main,
};

const struct subcommand worker_subcommand = {
    .name = WORKER_ARGUMENT,
    .help = "Used by dotgmp tune.\n",
    .main = worker_main,
};
