/* dotgmp ab: is the command faster, and is its answer the same? */
#include "tools/dotgmp/ab/comparison.h"
#include "tools/dotgmp/cli.h"

#include <stdlib.h>

enum { MOST_RUNS = 100000 };

static int ab_main(int argc, char **argv)
{
    static const struct option options[] = {
        {"runs", required_argument, NULL, 'r'},
        {"input", required_argument, NULL, 'i'},
        {"json", no_argument, NULL, 'j'},
        HELP_OPTION,
    };
    long runs = 0;
    const char *input_path = NULL;
    for (int option; (option = next_option(argc, argv, options)) != -1;) {
        if (option == 'r')
            runs = count_argument("--runs", MOST_RUNS);
        if (option == 'i')
            input_path = optarg;
        if (option == 'j')
            on_failure = print_json_failure;
    }
    char **command = command_argument(argv, options);
    bool json = on_failure != NULL;

    struct input input = input_open(input_path);
    struct comparison comparison = compare(command, &input, runs);
    (json ? print_json : print_report)(&comparison);
    on_failure = NULL;
    return (int)comparison.verdict;
}

const struct subcommand ab_subcommand = {
    .name = "ab",
    .summary = "time a command without and with dotgmp, and compare its results",
    .help = "Usage: dotgmp ab [--runs N] [--input FILE] [--json] [--] COMMAND [ARGUMENT...]\n"
            "\n"
            "Times COMMAND on stock GMP and with dotgmp, in alternating order, and compares\n"
            "its standard output and exit status. The output itself is not shown.\n"
            "\n"
            "COMMAND runs several times, so it must be safe to repeat.\n"
            "\n"
            "  --runs N      timed runs on each side (default: 3 to 100, by their length)\n"
            "  --input FILE  standard input for every run (piped input is replayed too)\n"
            "  --json        print one JSON object in place of the report\n"
            "  -h, --help    show this help\n"
            "\n"
            "Exit status: 0 if the results are the same, 1 if dotgmp changed them, 2 for a\n"
            "usage error or a trial that could not be judged.\n"
            "\n"
            "Example: echo 'nextprime(2^3000)' | dotgmp ab -- gp -q\n",
    .main = ab_main,
};
