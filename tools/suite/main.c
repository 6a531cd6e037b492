/* Usage: suite LIBRARY [CATEGORY...]
 *
 * A GMPbench-style score. A stock worker and a preloaded one take turns of a few milliseconds on
 * one core, so that drift in the machine's speed reaches both alike. A case's speed-up is the
 * median over its pairs of turns. SUITE_SECONDS sets the time for each case. */
#include "tools/suite/cases.h"
#include "tools/suite/worker.h"

#include <err.h>
#include <math.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum side { STOCK, OURS };
enum { MIN_ROUNDS = 3, MAX_ROUNDS = 1000 };
static const double TURN_SECONDS = 0.004, TARGET = 1.8;

static int workers[2];
static double case_seconds = 1.2;

static int compare_doubles(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* Sorts the values, and returns the one that has this fraction of them below it. */
static double quantile(double *values, size_t count, double fraction)
{
    qsort(values, count, sizeof *values, compare_doubles);
    return values[(size_t)(fraction * (double)count)];
}

/* Gives each side a turn, and stops the suite if their results differ. The order is fixed: a side
 * that followed itself would find the branch predictor trained for it. */
static void run_round(struct request request, double seconds[2])
{
    struct reply stock = worker_ask(workers[STOCK], request);
    struct reply ours = worker_ask(workers[OURS], request);
    if (stock.digest != ours.digest)
        errx(EXIT_FAILURE, "%s at %lu: the results differ", categories[request.category].name,
             categories[request.category].cases[request.index].first);
    seconds[STOCK] = stock.seconds;
    seconds[OURS] = ours.seconds;
}

/* Prints the case's row, and returns its speed-up. */
static double run_case(size_t category, size_t index)
{
    struct request request = {category, index, 1};
    double seconds[2], ratios[MAX_ROUNDS], each[2][MAX_ROUNDS];
    for (run_round(request, seconds); seconds[STOCK] < TURN_SECONDS;) {
        request.repeats *= 2;
        run_round(request, seconds);
    }
    size_t rounds = 0;
    for (double spent = 0; rounds < MIN_ROUNDS || (spent < case_seconds && rounds < MAX_ROUNDS);) {
        run_round(request, seconds);
        spent += seconds[STOCK] + seconds[OURS];
        for (enum side side = STOCK; side <= OURS; side++)
            each[side][rounds] = 1e6 * seconds[side] / (double)request.repeats;
        ratios[rounds++] = seconds[STOCK] / seconds[OURS];
    }
    struct sizes sizes = categories[category].cases[index];
    double speedup = quantile(ratios, rounds, 0.5);
    /* A precision of zero prints nothing for 0. */
    printf("%-9s %8lu %8.0lu %12.4f %12.4f %8.2fx   %.2f to %.2f\n", categories[category].name,
           sizes.first, sizes.second, quantile(each[STOCK], rounds, 0.5),
           quantile(each[OURS], rounds, 0.5), speedup, quantile(ratios, rounds, 0.25),
           quantile(ratios, rounds, 0.75));
    return speedup;
}

/* Returns the mean logarithm of its speed-ups. */
static double run_category(size_t category)
{
    double logs = 0;
    size_t count = 0;
    while (categories[category].cases[count].first != 0)
        logs += log(run_case(category, count++));
    logs /= (double)count;
    printf("%-9s %-43s %8.2fx   weight 1/%.0f\n\n", categories[category].name, "geometric mean",
           exp(logs), 1 / categories[category].weight);
    return logs;
}

/* With no names, every category is chosen. */
static bool is_chosen(const char *category, char **names)
{
    for (char **name = names; *name != NULL; name++)
        if (strcmp(*name, category) == 0)
            return true;
    return names[0] == NULL;
}

static void stay_on_this_core(void)
{
    cpu_set_t core;
    CPU_ZERO(&core);
    CPU_SET((size_t)sched_getcpu(), &core);
    sched_setaffinity(0, sizeof core, &core);
}

int main(int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[1], WORKER_FLAG) == 0) {
        worker_serve();
        return EXIT_SUCCESS;
    }
    if (argc < 2 || access(argv[1], R_OK) != 0)
        errx(2, "usage: suite LIBRARY [CATEGORY...]");
    const char *seconds = getenv("SUITE_SECONDS");
    if (seconds != NULL)
        case_seconds = strtod(seconds, NULL);
    stay_on_this_core();
    workers[STOCK] = worker_start(NULL);
    workers[OURS] = worker_start(argv[1]);

    setlinebuf(stdout);
    printf("%-9s %17s %12s %12s %9s   %s\n", "case", "bits, or digits", "stock, us", "dotgmp, us",
           "speed-up", "quartiles");
    double logs = 0, weights = 0;
    for (size_t c = 0; c < category_count; c++) {
        if (!is_chosen(categories[c].name, argv + 2))
            continue;
        logs += categories[c].weight * run_category(c);
        weights += categories[c].weight;
    }
    if (weights == 0)
        errx(2, "no category is called %s", argv[2]);
    printf("%-53s %8.2fx   target %.1fx\n", argc == 2 ? "GMPbench-style score" : "weighted mean",
           exp(logs / weights), TARGET);
    return EXIT_SUCCESS;
}
