/* What the subcommands share: options, progress, errors and strings. */
#ifndef DOTGMP_TOOL_CLI_H
#define DOTGMP_TOOL_CLI_H

#include <getopt.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(position) __attribute__((format(printf, position, position + 1)))

/* A usage error, or a job that could not be done. */
enum { EXIT_TROUBLE = 2 };

struct subcommand {
    const char *name;
    const char *summary; /* null for those that only dotgmp itself runs */
    const char *help;
    int (*main)(int argc, char **argv);
};

extern const struct subcommand *current_subcommand;

void print_subcommand_help(const struct subcommand *subcommand);

/* getopt_long() up to the first word of COMMAND. Handles --help, mistakes and flags.h itself. */
int next_option(int argc, char **argv, const struct option *options);

/* Ends every list of options. */
/* clang-format off */
#define HELP_OPTION {"help", no_argument, NULL, 'h'}, {NULL, 0, NULL, 0}
/* clang-format on */

/* The value of the option just read, which must be from 1 to `most`. */
long count_argument(const char *option, long most);

/* "NAME=value " for each flag that was given, of those that `ab` takes. */
const char *flag_assignments(void);

/* The flags that were given and have no variable, each after a space. */
const char *flag_words(void);

/* Whether --openssl was given. */
bool serves_openssl(void);

/* The words after the options. There must be some. */
char **command_argument(char **argv, const struct option *options);

bool takes_escapes(int fd);
int columns_of(int fd);

/* One line on standard error, if that is a terminal. Each call replaces the last. */
PRINTF_LIKE(1) void progress(const char *format, ...);
void progress_clear(void);

/* These print the message and exit with EXIT_TROUBLE. */
PRINTF_LIKE(1) _Noreturn void fail(const char *format, ...);
PRINTF_LIKE(1) _Noreturn void fail_usage(const char *format, ...);

/* If set, fail() and fail_usage() give it the message too. */
extern void (*on_failure)(const char *message);

/* Returns `status`, unless standard output could not be written. */
int flushed(int status);

/* Returns `memory`, unless it is null. */
void *allocated(void *memory) __attribute__((returns_nonnull));

/* Adds to an array that starts null, and is only ever lengthened this way. */
#define APPEND(array, count, ...)                                                                  \
    ((array) = grown(array, count, sizeof(__typeof__(*(array)))),                                  \
     (array)[(count)++] = (__VA_ARGS__))
void *grown(void *array, size_t count, size_t element_bytes) __attribute__((returns_nonnull));

/* A new string. The command is short-lived, and leaves most of them to exit(). */
PRINTF_LIKE(1) char *formatted(const char *format, ...) __attribute__((returns_nonnull));

/* The same from a printf-like function's own arguments. */
#define FORMATTED_ARGUMENTS(format)                                                                \
    ({                                                                                             \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        char *whole = formatted_list(format, arguments);                                           \
        va_end(arguments);                                                                         \
        whole;                                                                                     \
    })
char *formatted_list(const char *format, va_list arguments) __attribute__((returns_nonnull));

/* Both ends close on exec. */
void open_pipe(int *read_end, int *write_end);

double seconds_now(void);

/* The variable's value, or "". */
const char *variable(const char *name);

/* Whether the library would read the variable as a switch that is on. */
bool is_switched_on(const char *name);

/* As a shell would need them typed. */
const char *shell_word(const char *word);
const char *shell_line(char *const *words);

#endif
