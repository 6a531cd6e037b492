/* dotgmp ab: is the command faster, and is its answer the same? */
#include "tools/dotgmp/ab/findings.h"
#include "tools/dotgmp/cli.h"
#include "tools/dotgmp/duration.h"
#include "tools/dotgmp/job/signals.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_RUNS = 100000 };

static const struct option OPTIONS[] = {
    {"runs", required_argument, NULL, 'r'},    {"for", required_argument, NULL, 'f'},
    {"input", required_argument, NULL, 'i'},   {"prepare", required_argument, NULL, 'p'},
    {"compare", required_argument, NULL, 'c'}, {"ignore", required_argument, NULL, 'g'},
    {"status", required_argument, NULL, 's'},  {"json", no_argument, NULL, 'j'},
    {"markdown", no_argument, NULL, 'm'},      HELP_OPTION,
};

static void (*print_findings)(const struct findings *) = print_report;

static void choose_format(void (*print)(const struct findings *))
{
    if (print_findings != print_report && print_findings != print)
        fail_usage("--json and --markdown cannot both be given");
    print_findings = print;
}

/* A mistake in an option is told in JSON too, even if --json comes after it. */
static bool asks_for_json(char **words)
{
    for (; *words != NULL && strcmp(*words, "--") != 0; words++)
        if (strcmp(*words, "--json") == 0)
            return true;
    return false;
}

static void take_option(struct plan *plan, int option)
{
    if (option == 'r')
        plan->runs = count_argument("--runs", MOST_RUNS);
    if (option == 'f')
        plan->limit = duration_argument("--for");
    if (option == 'p')
        APPEND(plan->preparations, plan->preparation_count, optarg);
    if (option == 'c')
        APPEND(plan->files, plan->file_count, optarg);
    if (option == 'g')
        patterns_add(&plan->ignored, optarg);
    if (option == 's' && strcmp(optarg, "0") != 0)
        plan->is_success[count_argument("--status", COUNT_OF(plan->is_success) - 1)] = true;
    if (option == 'j' || option == 'm')
        choose_format(option == 'j' ? print_json : print_markdown);
}

static void read_plan(struct plan *plan, int argc, char **argv)
{
    const char *input_path = NULL;
    on_failure = asks_for_json(argv) ? print_json_failure : NULL;
    for (int option; (option = next_option(argc, argv, OPTIONS)) != -1;) {
        if (option == 'i')
            input_path = optarg;
        take_option(plan, option);
    }
    on_failure = print_findings == print_json ? print_json_failure : NULL;
    plan->command = command_argument(argv, OPTIONS);
    plan->input = input_open(input_path);
}

static int exit_status_of(const struct findings *findings)
{
    if (findings->verdict == CHANGED)
        return EXIT_FAILURE;
    bool is_same = findings->verdict == IDENTICAL ||
                   (findings->verdict == SAME_SO_FAR && findings->verification == ALL_MATCHED);
    return is_same ? EXIT_SUCCESS : EXIT_TROUBLE;
}

static int ab_main(int argc, char **argv)
{
    static struct plan plan = {.is_success[0] = true};
    static struct trial trial;
    read_plan(&plan, argc, argv);
    trial_run(&trial, &plan);
    struct findings findings = findings_of(&trial);
    print_findings(&findings);
    on_failure = NULL;
    signals_release();
    return exit_status_of(&findings);
}

const struct subcommand ab_subcommand = {
    .name = "ab",
    .summary = "time a command without and with dotgmp, and compare its results",
    .help = "Usage: dotgmp ab [OPTION...] [--] COMMAND [ARGUMENT...]\n"
            "\n"
            "Times COMMAND on stock GMP and with dotgmp, in alternating order, and compares\n"
            "its standard output and exit status. If those change from run to run, one more\n"
            "run checks each accelerated call against GMP. Ctrl-C reports the runs so far.\n"
            "\n"
            "COMMAND runs several times, so it must be safe to repeat.\n"
            "\n"
            "  --runs N           timed runs on each side (default: 3 to 100, by length)\n"
            "  --for DURATION     stop each run after that long, as in 30s or 5m, and compare\n"
            "                     how far the sides got, by their GMP calls\n"
            "  --input FILE       standard input for every run (piped input is replayed too)\n"
            "  --prepare COMMAND  a shell line to run, untimed, before every run\n"
            "  --compare FILE     compare this result file too\n"
            "  --ignore PATTERN   leave out the lines that match, as for grep -E\n"
            "  --status N         count this exit status as success, as 0 is\n"
            "  --json             print one JSON object in place of the report\n"
            "  --markdown         print tables for a bug report, with the CPU and versions\n"
            "  -h, --help         show this help\n"
            "\n"
            "--prepare, --compare, --ignore and --status can be repeated.\n"
            "\n"
            "Exit status: 0 if the results are the same, 1 if dotgmp changed them, 2 if they\n"
            "change on stock GMP too, and for a usage error or a trial that could not be made.\n"
            "\n"
            "Examples: echo 'nextprime(2^3000)' | dotgmp ab -- gp -q\n"
            "          echo '2^4423-1' | dotgmp ab --ignore took -- ecm -sigma 1:7 1e4\n",
    .main = ab_main,
};
