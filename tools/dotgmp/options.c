/* The part of cli.h that reads options. */
#include "shim/core/variables.h"
#include "tools/dotgmp/cli.h"
#include "tools/dotgmp/flags.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* getopt_long() gives this plus its row for a flag. */
enum { FIRST_FLAG = 256 };

static bool was_given[COUNT_OF(FLAGS)];

static bool takes_flag(const char *subcommand, const struct flag *flag)
{
    return strstr(flag->subcommands, subcommand) != NULL;
}

static void print_flag(const struct flag *flag, int column)
{
    int used = printf("  --%s%s", flag->name, flag->value == NULL ? " N" : "");
    char *rest = formatted("%s", flag->help);
    for (const char *line; (line = strsep(&rest, "\n")) != NULL; used = 0)
        printf("%*s%s\n", column > used ? column - used : 1, "", line);
}

/* The flags go above the line for --help, and are aligned with it. */
void print_subcommand_help(const struct subcommand *subcommand)
{
    const char *help = subcommand->help, *last = strstr(help, "  -h, --help");
    const char *text = last != NULL ? strstr(last, "show") : NULL;
    if (text != NULL) {
        printf("%.*s", (int)(last - help), help);
        for (size_t i = 0; i < COUNT_OF(FLAGS); i++)
            if (takes_flag(subcommand->name, &FLAGS[i]))
                print_flag(&FLAGS[i], (int)(text - last));
        help = last;
    }
    fputs(help, stdout);
}

static struct option *with_flags(const struct option *options)
{
    size_t own = 0, count = 0;
    while (options[own].name != NULL)
        own++;
    struct option *all = allocated(calloc(COUNT_OF(FLAGS) + own + 1, sizeof *all));
    for (size_t i = 0; i < COUNT_OF(FLAGS); i++)
        if (takes_flag(current_subcommand->name, &FLAGS[i]))
            all[count++] = (struct option){FLAGS[i].name,
                                           FLAGS[i].value == NULL ? required_argument : no_argument,
                                           NULL, FIRST_FLAG + (int)i};
    memcpy(all + count, options, own * sizeof *all);
    return all;
}

static void set_flag(int row)
{
    if (FLAGS[row].value == NULL && strcmp(optarg, "auto") != 0)
        count_argument(formatted("--%s", FLAGS[row].name), MOST_THREADS);
    if (FLAGS[row].variable != NULL)
        setenv(FLAGS[row].variable, FLAGS[row].value != NULL ? FLAGS[row].value : optarg, true);
    was_given[row] = true;
}

bool serves_openssl(void)
{
    for (size_t i = 0; i < COUNT_OF(FLAGS); i++)
        if (was_given[i] && strcmp(FLAGS[i].name, "openssl") == 0)
            return true;
    return false;
}

const char *flag_words(void)
{
    return serves_openssl() ? " --openssl" : "";
}

const char *flag_assignments(void)
{
    const char *list = "";
    for (size_t i = 0; i < COUNT_OF(FLAGS); i++)
        if (was_given[i] && FLAGS[i].variable != NULL && takes_flag("ab", &FLAGS[i]))
            list = formatted("%s%s=%s ", list, FLAGS[i].variable,
                             shell_word(variable(FLAGS[i].variable)));
    return list;
}

int next_option(int argc, char **argv, const struct option *options)
{
    struct option *all = with_flags(options);
    const char *word = argv[optind];
    int option = 0;
    while ((option = getopt_long(argc, argv, "+:h", all, NULL)) >= FIRST_FLAG) {
        set_flag(option - FIRST_FLAG);
        word = argv[optind];
    }
    free(all);
    if (option == ':')
        fail_usage("%s needs a value", word);
    if (option == '?')
        fail_usage("unknown option %s", shell_word(word));
    if (option == 'h') {
        print_subcommand_help(current_subcommand);
        exit(flushed(EXIT_SUCCESS));
    }
    return option;
}

long count_argument(const char *option, long most)
{
    char *end = NULL;
    long count = strtol(optarg, &end, 10);
    if (*end != '\0' || count < 1 || count > most)
        fail_usage("%s takes a number from 1 to %ld, not %s", option, most, shell_word(optarg));
    return count;
}

/* Without a -- to settle it, one of our options among the command's is probably misplaced. */
static void note_late_options(char *const *words, const struct option *options)
{
    for (; *words != NULL; words++)
        for (const struct option *option = options; option->name != NULL; option++)
            if (option->val != 'h' && strncmp(*words, "--", 2) == 0 &&
                strcmp(*words + 2, option->name) == 0)
                fprintf(stderr,
                        "dotgmp: passing %s to the command. If it is for dotgmp, put it first.\n",
                        *words);
}

char **command_argument(char **argv, const struct option *options)
{
    if (argv[optind] == NULL)
        fail_usage("no command given, as in: dotgmp %s -- pi 1000000", current_subcommand->name);
    struct option *all = with_flags(options);
    if (strcmp(argv[optind - 1], "--") != 0)
        note_late_options(argv + optind, all);
    free(all);
    return argv + optind;
}
