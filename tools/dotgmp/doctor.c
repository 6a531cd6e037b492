/* dotgmp doctor: will it help here, and if not, why? */
#include "shim/core/cpu.h"
#include "tools/dotgmp/chart.h"
#include "tools/dotgmp/diagnosis.h"
#include "tools/dotgmp/preload.h"
#include "tools/dotgmp/terminal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_cpu(void)
{
    const char *missing = cpu_lacks(CPU_VECTOR);
    if (missing == NULL)
        print_row("CPU", GOOD, "has AVX-512 IFMA, and all else that the kernels need");
    else
        print_row("CPU", CAUTION, "lacks %s, which the kernels need", missing);
}

/* The words of a `# gmp` note, for people. */
static const char *spelled_out(const char *word)
{
    static const char *const PHRASES[][2] = {
        {"symbols", "exported symbols"},
        {"bindings", "its rebound calls"},
        {"table", "its dispatch table"},
        {"entries", "redirected function entries"},
    };
    for (size_t i = 0; i < COUNT_OF(PHRASES); i++)
        if (strcmp(word, PHRASES[i][0]) == 0)
            return PHRASES[i][1];
    return word;
}

static const char *in_prose(const char *comma_list)
{
    char *rest = formatted("%s", comma_list);
    const char *prose = spelled_out(strsep(&rest, ","));
    while (rest != NULL) {
        const char *phrase = spelled_out(strsep(&rest, ","));
        prose = formatted("%s%s%s", prose, rest != NULL ? ", " : " and ", phrase);
    }
    return prose;
}

/* `shown` is the cause that the report ends with, and that need not be told twice. */
static void print_copy(const struct gmp_copy *copy, const struct cause *shown)
{
    print_row("GMP", PLAIN, "%s, a %s build: %s", copy->version, in_prose(copy->build), copy->path);
    if (strcmp(copy->reached, "none") == 0)
        print_row("", CAUTION, "not reached");
    else
        print_row("", PLAIN, "reached through %s", in_prose(copy->reached));
    struct cause cause = diagnose_copy(copy);
    if (cause.name != NULL && (shown->name == NULL || strcmp(cause.name, shown->name) != 0))
        print_cause(&cause);
}

static void print_findings(const struct profile *profile, const struct cause *cause)
{
    print_cpu();
    print_row("Library", PLAIN, "%s", library_path());
    for (size_t i = 0; i < profile->copy_count; i++)
        print_copy(&profile->copies[i], cause);
}

static int conclude(const struct cause *cause, const char *subject, const char *command)
{
    if (cause->name != NULL) {
        print_row("Verdict", CAUTION, "dotgmp will not speed up %s.", subject);
        print_cause(cause);
        return EXIT_FAILURE;
    }
    print_row("Verdict", GOOD, "dotgmp reaches %s. To measure the gain:", subject);
    print_unwrapped_row("", "dotgmp ab -- %s", command);
    return EXIT_SUCCESS;
}

static int examine_command(char **command)
{
    struct profile profile = profile_command(command, preload_with_shim(), NULL);
    struct cause cause = diagnose(&profile, command[0]);
    putchar('\n');
    print_findings(&profile, &cause);
    if (profile.outcome.status != 0)
        print_row("Command", CAUTION, "ended with %s", describe_status(profile.outcome.status));
    print_chart(&profile);
    return conclude(&cause, "this command's arithmetic", printable(shell_line(command)));
}

static int examine_system(void)
{
    char *command[] = {(char *)own_path(), "self-test", NULL};
    struct input input = input_open("/dev/null");
    const char *stock_preload = formatted("LD_PRELOAD=%s", with_system_gmp(preload_without_shim()));
    struct outcome stock =
        job_run(&(struct job){command, {stock_preload, "DOTGMP_DISABLE=all"}, &input});
    if (stock.status != 0) {
        print_findings(&(struct profile){0}, NULL);
        print_row("GMP", CAUTION, "the system has no usable " SYSTEM_GMP);
        print_row("Advice", PLAIN, "A program may bring its own. Try: dotgmp doctor -- COMMAND");
        return EXIT_FAILURE;
    }

    struct profile profile = profile_command(command, with_system_gmp(preload_with_shim()), &input);
    struct cause cause = diagnose(&profile, SYSTEM_GMP);
    print_findings(&profile, &cause);
    print_row("Stderr", CAUTION, "%s", last_error_line(&profile.outcome));
    if (!same_results(&stock, &profile.outcome)) {
        print_row("Self-test", BAD, "FAILED: the results differ from GMP's (%s).",
                  describe_status(profile.outcome.status));
        print_row("Verdict", BAD, "Do not use this build of dotgmp on this machine.");
        return EXIT_FAILURE;
    }
    print_row("Self-test", GOOD, "passed: the same results as GMP, with %s of %s calls accelerated",
              in_thousands(profile.accelerated), in_thousands(profile.calls));
    return conclude(&cause, "the system's GMP", "COMMAND");
}

static int doctor_main(int argc, char **argv)
{
    static const struct option options[] = {HELP_OPTION};
    next_option(argc, argv, options);
    return optind < argc ? examine_command(argv + optind) : examine_system();
}

const struct subcommand doctor_subcommand = {
    .name = "doctor",
    .summary = "tell whether dotgmp will help on this machine, or with a command",
    .help = "Usage: dotgmp doctor [[--] COMMAND [ARGUMENT...]]\n"
            "\n"
            "Alone, examines the CPU and the system's GMP, and runs a quick self-test.\n"
            "\n"
            "With COMMAND, runs it once with dotgmp, and then reports each GMP that it loaded\n"
            "and what was reached. Where nothing was, it gives the cause and what to do.\n"
            "\n"
            "  -h, --help  show this help\n"
            "\n"
            "Exit status: 0 if the kernels were reached, 1 if not or if the self-test failed,\n"
            "2 for a usage error or a command that could not be run.\n",
    .main = doctor_main,
};
