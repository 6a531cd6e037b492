/* The dotgmp command. It does not link GMP, and runs on any x86-64 CPU. */
#include "tools/dotgmp/cli.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

extern const struct subcommand run_subcommand, ab_subcommand, doctor_subcommand, tune_subcommand,
    self_test_subcommand, worker_subcommand;

static const struct subcommand *const subcommands[] = {
    &run_subcommand,  &ab_subcommand,        &doctor_subcommand,
    &tune_subcommand, &self_test_subcommand, &worker_subcommand,
};

static void print_help(FILE *stream)
{
    fputs("Usage: dotgmp SUBCOMMAND [OPTION...] [-- COMMAND [ARGUMENT...]]\n"
          "\n"
          "Speeds up unmodified GMP programs on CPUs with AVX-512 IFMA.\n"
          "\n",
          stream);
    for (size_t i = 0; i < COUNT_OF(subcommands); i++)
        if (subcommands[i]->summary != NULL)
            fprintf(stream, "  %-10s  %s\n", subcommands[i]->name, subcommands[i]->summary);
    fputs("\n"
          "  -h, --help  show this help, or after a subcommand, its own\n"
          "  --version   show the version\n"
          "\n"
          "Example: dotgmp ab -- pi 1000000\n",
          stream);
}

static const struct subcommand *find_subcommand(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(subcommands); i++)
        if (strcmp(name, subcommands[i]->name) == 0)
            return subcommands[i];
    if (strcmp(name, "--") == 0)
        fail_usage("a subcommand comes first, as in: dotgmp run -- COMMAND");
    if (name[0] == '-')
        fail_usage("unknown option %s. Options come after the subcommand.", shell_word(name));
    fail_usage("unknown subcommand %s. To run a program: dotgmp run -- COMMAND", shell_word(name));
}

/* As in `help`, `--help` or `-h`. */
static bool asks_for(const char *word, const char *name, const char *letter)
{
    return strcmp(strncmp(word, "--", 2) == 0 ? word + 2 : word, name) == 0 ||
           strcmp(word, letter) == 0;
}

/* So that no pipe of ours takes the number of a standard stream. A command gets it closed again. */
static void fill_closed_streams(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0)
            open("/dev/null", O_RDONLY | O_CLOEXEC);
}

int main(int argc, char **argv)
{
    fill_closed_streams();
    if (argc < 2) {
        print_help(stderr);
        return EXIT_TROUBLE;
    }
    if (asks_for(argv[1], "version", "-V")) {
        puts("dotgmp " DOTGMP_VERSION);
        return flushed(EXIT_SUCCESS);
    }
    if (asks_for(argv[1], "help", "-h")) {
        if (argc > 2)
            print_subcommand_help(find_subcommand(argv[2]));
        else
            print_help(stdout);
        return flushed(EXIT_SUCCESS);
    }
    current_subcommand = find_subcommand(argv[1]);
    return flushed(current_subcommand->main(argc - 1, argv + 1));
}
