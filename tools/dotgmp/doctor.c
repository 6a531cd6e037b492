/* dotgmp doctor: will it help here, and if not, why? */
#include "shim/core/cpu.h"
#include "tools/dotgmp/diagnosis.h"
#include "tools/dotgmp/duration.h"
#include "tools/dotgmp/job/signals.h"
#include "tools/dotgmp/preload.h"
#include "tools/dotgmp/profile/chart.h"
#include "tools/dotgmp/terminal.h"
#include "tools/dotgmp/variables.h"
#include "tools/dotgmp/wording.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char UNSAFE[] = "Do not use this build of dotgmp on this machine.";

static void print_cpu(void)
{
    const char *missing = cpu_lacks(CPU_VECTOR);
    if (missing == NULL)
        print_row("CPU", GOOD, "has AVX-512 IFMA, and all else that the kernels need");
    else if (cpu_lacks(CPU_SCALAR) != NULL)
        print_row("CPU", CAUTION, "lacks %s, which the kernels need", missing);
    else
        print_row("CPU", CAUTION,
                  "lacks %s, which most kernels need. It can run the scalar routes%s", missing,
                  cpu_has_fast_divider() ? "" : ", but divides too slowly to gain by them");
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
    print_row(copy->library, PLAIN, "%s, a %s build: %s", copy->version, in_prose(copy->build),
              copy->path);
    if (strcmp(copy->reached, "none") == 0)
        print_row("", CAUTION, "not reached");
    else
        print_row("", PLAIN, "reached through %s", in_prose(copy->reached));
    struct cause cause = diagnose_copy(copy);
    if (cause.name != NULL && (shown->name == NULL || strcmp(cause.name, shown->name) != 0))
        print_cause(&cause);
}

static void print_findings(const struct profile *profile, const struct cause *cause,
                           char *const *command)
{
    print_cpu();
    print_row("Library", PLAIN, "%s", library_path());
    if (serves_openssl())
        print_row("", PLAIN, "%s", openssl_library_path());
    for (const char **message = unknown_variables(command); *message != NULL; message++)
        print_row("Variable", CAUTION, "%s", *message);
    for (size_t i = 0; i < profile->copy_count; i++)
        print_copy(&profile->copies[i], cause);
}

static int conclude(const struct profile *profile, const struct cause *cause, const char *subject,
                    const char *command)
{
    if (cause->name != NULL) {
        print_row("Verdict", CAUTION, "%s speed up %s%s.",
                  is_doubt(cause) ? "This run cannot tell whether dotgmp would" : "dotgmp will not",
                  subject, profile->scalar_would_help ? " without --scalar" : "");
        print_cause(cause);
        return EXIT_FAILURE;
    }
    print_row("Verdict", GOOD, "dotgmp reaches %s. To measure the gain:", subject);
    print_unwrapped_row("", "%sdotgmp ab%s %s-- %s", flag_assignments(), flag_words(),
                        profile->outcome.ending != FINISHED ? "--for 10s " : "", command);
    return EXIT_SUCCESS;
}

static void print_ending(const struct outcome *outcome)
{
    if (outcome->ending != FINISHED)
        print_row("Command", PLAIN, "was stopped after %s", in_seconds(outcome->seconds));
    else if (outcome->status != 0)
        print_row("Command", CAUTION, "ended with %s", describe_status(outcome->status));
}

static int examine_command(char **command, double limit)
{
    struct profile profile = profile_job((struct job){
        .command = command,
        .environment = {formatted("LD_PRELOAD=%s", preload_with_shim())},
        .limit = limit,
        .may_leave_helpers = true,
    });
    struct cause cause = diagnose(&profile, command[0]);
    putchar('\n');
    print_findings(&profile, &cause, command);
    print_ending(&profile.outcome);
    print_chart(&profile);
    if (profile.mismatch != NULL) {
        print_row("Verdict", BAD, about_all("MISMATCH: %s differs from GMP. %s"), profile.mismatch,
                  UNSAFE);
        return EXIT_FAILURE;
    }
    if (cause.name == NULL && profile.blind_spot != NO_BLIND_SPOT)
        print_row("Missed", CAUTION, about_all("Another process used GMP, and %s."),
                  profile.blind_spot == LIBRARY_NOT_LOADED ? "ran without dotgmp"
                                                           : "could not reach the counters");
    return conclude(&profile, &cause, "this command's arithmetic", printable(shell_line(command)));
}

static const char *system_library(void)
{
    return serves_openssl() ? SYSTEM_OPENSSL : SYSTEM_GMP;
}

static struct job self_test_job(char *const *command, const char *preload, struct input *input)
{
    return (struct job){
        .command = command,
        .environment = {formatted("LD_PRELOAD=%s", with_library(preload, system_library()))},
        .input = input,
        .output = capture_new(NULL),
    };
}

static int examine_system(void)
{
    const char *name = serves_openssl() ? "OpenSSL" : "GMP";
    char *command[] = {(char *)own_path(), "self-test", serves_openssl() ? "openssl" : NULL, NULL};
    struct input input = input_open("/dev/null");
    struct job stock = self_test_job(command, preload_without_shim(), &input);
    struct job ours = self_test_job(command, preload_with_shim(), &input);
    job_set(&stock, "DOTGMP_DISABLE=all");
    int stock_status = job_run(&stock).status;
    struct profile profile = stock_status == 0 ? profile_job(ours) : (struct profile){0};
    if (interruption() != 0)
        return EXIT_TROUBLE;
    profile.time.samples = 0; /* where its time goes says nothing of the user's jobs */
    struct cause cause = diagnose(&profile, system_library());
    print_findings(&profile, &cause, command);
    if (stock_status != 0) {
        print_row(name, CAUTION, "the system has no usable %s", system_library());
        print_row("Advice", PLAIN, "A program may bring its own. Try: dotgmp doctor%s -- COMMAND",
                  flag_words());
        return EXIT_FAILURE;
    }

    print_row("Stderr", CAUTION, "%s", last_error_line(&profile.outcome));
    if (profile.outcome.status != 0 || !captures_agree(stock.output, ours.output)) {
        print_row("Self-test", BAD, "FAILED: the results differ from %s's (%s).", name,
                  describe_status(profile.outcome.status));
        print_row("Verdict", BAD, "%s", UNSAFE);
        return EXIT_FAILURE;
    }
    print_row("Self-test", GOOD, "passed: the same results as %s, with %s of %s calls accelerated",
              name, in_thousands(profile.accelerated), in_thousands(profile.calls));
    return conclude(&profile, &cause, formatted("the system's %s", name), "COMMAND");
}

static int doctor_main(int argc, char **argv)
{
    static const struct option options[] = {{"for", required_argument, NULL, 'f'}, HELP_OPTION};
    double limit = 0;
    while (next_option(argc, argv, options) == 'f')
        limit = duration_argument("--for");
    bool has_command = optind < argc || limit > 0;
    int status =
        has_command ? examine_command(command_argument(argv, options), limit) : examine_system();
    signals_release();
    return status;
}

const struct subcommand doctor_subcommand = {
    .name = "doctor",
    .summary = "tell whether dotgmp will help on this machine, or with a command",
    .help = "Usage: dotgmp doctor [OPTION...] [[--] COMMAND [ARGUMENT...]]\n"
            "\n"
            "Alone, examines the CPU and the system's GMP, and runs a quick self-test.\n"
            "With --openssl, it does so for the system's OpenSSL.\n"
            "\n"
            "With COMMAND, runs it once with dotgmp, and then reports each GMP that it\n"
            "loaded, what was reached, and where the time went. Where nothing was reached,\n"
            "it gives the cause and what to do.\n"
            "\n"
            "  --for DURATION  stop the command after that long, as in 30s or 5m\n"
            "  -h, --help      show this help\n"
            "\n"
            "Exit status: 0 if the kernels were reached; 1 if not, if the run cannot tell, or\n"
            "if the self-test failed; 2 for a usage error or a command that could not be run.\n",
    .main = doctor_main,
};
