/* dotgmp run: becomes the command, so its status and signals need no passing on. */
#include "tools/dotgmp/cli.h"
#include "tools/dotgmp/preload.h"
#include "tools/dotgmp/program.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

/* As in the shell. */
enum { EXIT_CANNOT_EXECUTE = 126, EXIT_NOT_FOUND = 127 };

static int run_main(int argc, char **argv)
{
    static const struct option options[] = {HELP_OPTION};
    next_option(argc, argv, options);
    char **command = command_argument(argv, options);

    setenv("LD_PRELOAD", preload_with_shim(), true);
    execute(command);
    int error = errno;
    fprintf(stderr, "dotgmp: %s\n", why_not_executed(command[0], error));
    return error == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_EXECUTE;
}

const struct subcommand run_subcommand = {
    .name = "run",
    .summary = "run a command with faster GMP arithmetic",
    .help = "Usage: dotgmp run [OPTION...] [--] COMMAND [ARGUMENT...]\n"
            "\n"
            "Runs COMMAND, and all that it starts, with libdotgmp.so added to LD_PRELOAD.\n"
            "\n"
            "  -h, --help  show this help\n"
            "\n"
            "Exit status: the command's; 127 if it was not found, 126 if it could not be run.\n",
    .main = run_main,
};
