/* Random calls through the preload, compared with stock GMP. A trial depends only on the seed, its
 * number and the options, so a failure can be run again alone. */
#include "shim/gmp/functions.h"
#include "tests/soak/cases.h"
#include "tests/soak/integer.h"
#include "tests/soak/interrupts.h"
#include "tests/soak/random.h"
#include "tests/soak/trial.h"

#include <dlfcn.h>
#include <err.h>
#include <inttypes.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char USAGE[] =
    "usage: soak [-t SECONDS] [-s SEED] [-j THREADS] [-l MOST_LIMBS] [-n TRIALS] [-r TRIAL] [-g]"
    " [-i] [-m LIMBS] [FUNCTION...]\n  -i  interrupt calls, to fork or to jump out"
    "\n  -m  draw most sizes from this length up\n  -n  run this many trials, however long they "
    "take"
    "\n  -r  repeat one trial\n  -g  call the stock copy of GMP on both sides";

static const struct soak_case *const FAMILIES[] = {linear_cases,  product_cases, division_cases,
                                                   integer_cases, gcd_cases,     word_cases};

enum { FAMILY_COUNT = sizeof FAMILIES / sizeof FAMILIES[0] };
enum { MAX_THREADS = 64, MAX_CASES = 160, NO_TRIAL = 0 };

static struct {
    uint64_t seconds, seed, threads, most_limbs, trials, repeat;
    bool stock_only, interrupts;
} options = {.seconds = 10, .seed = 1, .threads = 4, .most_limbs = MOST_LIMBS};

static struct subject {
    const struct soak_case *soak_case;
    void *ours, *stock;
    _Atomic uint64_t calls;
} subjects[MAX_CASES];
static size_t subject_count;

static _Atomic uint64_t trials_begun;
static _Atomic bool time_is_up;
static _Thread_local struct {
    uint64_t number;
    const char *name;
    struct arguments arguments;
} current;

/* NOLINTBEGIN(bugprone-signal-handler): the process is about to end anyway */
static void fail(const char *problem)
{
    dprintf(STDERR_FILENO, "soak: %s: %s\n  arguments:", current.name, problem);
    for (size_t i = 0; i < MAX_ARGUMENTS; i++) {
        uintptr_t word = current.arguments.word[i];
        dprintf(STDERR_FILENO, word >> 32 == 0 ? " %" PRIuPTR : " %#" PRIxPTR, word);
    }
    dprintf(STDERR_FILENO, "\n  to repeat it, add: -s %" PRIu64 " -r %" PRIu64 "\n", options.seed,
            current.number);
    _exit(EXIT_FAILURE);
}

static void fail_on_signal(int number)
{
    fail(number == SIGABRT ? "aborted" : "crashed");
}
/* NOLINTEND(bugprone-signal-handler) */

static void run_trial(uint64_t number)
{
    struct subject *subject = &subjects[number % subject_count];
    const struct soak_case *c = subject->soak_case;
    current.number = number;
    current.name = c->name;
    random_seed(options.seed, number);
    trial_begin();
    current.arguments = c->pose(min_size(c->most_limbs, options.most_limbs));
    static const limb BITS[] = {[RETURNS_INT] = UINT32_MAX, [RETURNS_LIMB] = LIMB_MAX};
    const char *problem =
        trial_compare(subject->ours, subject->stock, current.arguments, BITS[c->returns]);
    if (problem != NULL)
        fail(problem);
    subject->calls++;
}

static bool is_wanted(uint64_t number)
{
    return options.trials > 0 ? number <= options.trials : !time_is_up;
}

static void *run_trials(void *unused)
{
    for (uint64_t number = ++trials_begun; is_wanted(number); number = ++trials_begun)
        if (options.interrupts)
            run_interrupted(run_trial, number);
        else
            run_trial(number);
    return unused;
}

static void run_threads(void)
{
    pthread_t threads[MAX_THREADS];
    for (size_t i = 0; i < options.threads; i++)
        if (pthread_create(&threads[i], NULL, run_trials, NULL) != 0)
            errx(2, "cannot start a thread");
    sleep(options.trials > 0 ? 0 : (unsigned)options.seconds);
    time_is_up = true;
    for (size_t i = 0; i < options.threads; i++)
        pthread_join(threads[i], NULL);
}

static const struct soak_case *case_named(const char *name)
{
    for (size_t i = 0; i < FAMILY_COUNT; i++)
        for (const struct soak_case *c = FAMILIES[i]; c->name != NULL; c++)
            if (strcmp(c->name, name) == 0)
                return c;
    errx(2, "%s has no case in tests/soak/", name);
}

static bool is_interposed(const char *name)
{
    Dl_info found;
    return dladdr(preloaded_function(name), &found) && strstr(found.dli_fname, "libdotgmp");
}

static void check_table_is_covered(void)
{
    for (size_t f = 0; f < FUNCTION_COUNT; f++)
        if (functions[f].needs != CPU_NEVER && !is_interposed(case_named(functions[f].name)->name))
            errx(2, "%s is not interposed: preload libdotgmp.so", functions[f].name);
}

static void add_subject(const struct soak_case *c)
{
    if (subject_count == MAX_CASES)
        errx(2, "too many functions");
    struct subject *subject = &subjects[subject_count++];
    subject->soak_case = c;
    subject->stock = stock_function(c->name);
    subject->ours = options.stock_only ? subject->stock : preloaded_function(c->name);
}

static uint64_t number_between(uint64_t least, uint64_t most)
{
    char *end;
    uint64_t number = strtoull(optarg, &end, 10);
    if (end == optarg || *end != '\0' || number < least || number > most)
        errx(2, "%s is not a number from %" PRIu64 " to %" PRIu64, optarg, least, most);
    return number;
}

static void read_options(int argc, char **argv)
{
    for (int option; (option = getopt(argc, argv, "t:s:j:l:n:r:gim:")) != -1;) {
        if (option == 't')
            options.seconds = number_between(1, UINT32_MAX);
        else if (option == 's')
            options.seed = number_between(0, UINT64_MAX);
        else if (option == 'j')
            options.threads = number_between(1, MAX_THREADS);
        else if (option == 'l')
            options.most_limbs = number_between(2, MOST_LIMBS);
        else if (option == 'n')
            options.trials = number_between(1, UINT64_MAX);
        else if (option == 'r')
            options.repeat = number_between(1, UINT64_MAX);
        else if (option == 'm')
            random_prefer_sizes_from(number_between(1, MOST_LIMBS));
        else if (option == 'i')
            options.interrupts = true;
        else if (option == 'g')
            options.stock_only = true;
        else
            errx(2, "%s", USAGE);
    }
}

static void print_counts(void)
{
    uint64_t total = 0, interposed = 0;
    for (struct subject *t = subjects; t < subjects + subject_count; t++) {
        bool ours = is_interposed(t->soak_case->name);
        printf("%-30s %14" PRIu64 "%s\n", t->soak_case->name, t->calls,
               ours ? "" : "  (GMP's own)");
        total += t->calls;
        interposed += ours ? t->calls : 0;
    }
    printf("%" PRIu64 " calls, %" PRIu64 " of them interposed, agreed with GMP (seed %" PRIu64
           ")\n",
           total, interposed, options.seed);
}

int main(int argc, char **argv)
{
    read_options(argc, argv);
    check_table_is_covered();
    stock_load();
    integers_start();
    random_start();
    interrupts_start();
    for (int i = optind; i < argc; i++)
        add_subject(case_named(argv[i]));
    for (size_t i = 0; i < FAMILY_COUNT && optind == argc; i++)
        for (const struct soak_case *c = FAMILIES[i]; c->name != NULL; c++)
            add_subject(c);

    static const int FATAL_SIGNALS[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT};
    for (size_t i = 0; i < sizeof FATAL_SIGNALS / sizeof FATAL_SIGNALS[0]; i++)
        signal(FATAL_SIGNALS[i], fail_on_signal);
    if (options.repeat != NO_TRIAL)
        run_trial(options.repeat);
    else
        run_threads();
    if (options.interrupts)
        print_interrupts();
    print_counts();
    return EXIT_SUCCESS;
}
