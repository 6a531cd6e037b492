/* `races THREADS`: the crew and the plain-C transform, linked directly for ThreadSanitizer. */
#include "kernels/ntt/ntt.h"
#include "kernels/tasks.h"
#include "shim/threads/crew.h"

#include <dlfcn.h>
#include <err.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

enum { CALLERS = 3, RANGES = 200, MOST_TASKS = 100, MOST_THREADS = 64 };

/* A helper that has ended is joined only when another takes its place. */
const char *__tsan_default_options(void)
{
    return "report_thread_leaks=0";
}

/* Unlike the library's, this finds the sanitizer's own versions. */
static void *find(const char *name)
{
    return dlsym(RTLD_DEFAULT, name);
}

/* Plain variables, so that the sanitizer sees any two tasks that meet at one. */
struct tally {
    size_t of_task[MOST_TASKS], of_worker[MOST_THREADS];
};

static _Atomic size_t tasks_of_helpers;

static void count_task(const void *context, size_t index, size_t worker)
{
    struct tally *tally = (struct tally *)context;
    tally->of_task[index]++;
    tally->of_worker[worker]++;
    if (worker > 0)
        atomic_fetch_add_explicit(&tasks_of_helpers, 1, memory_order_relaxed);
    if (index == 0)
        usleep(100);
    else if (index % 37 == 0 && worker == 0)
        raise(SIGWINCH); /* ends the shift early */
}

static void *run_ranges(void *unused)
{
    for (size_t range = 0; range < RANGES; range++) {
        struct tally tally = {{0}, {0}};
        struct tasks tasks = {count_task, &tally, range % MOST_TASKS,
                              1 + range % task_runner.workers};
        task_runner.run(&tasks);
        for (size_t i = 0; i < MOST_TASKS; i++)
            if (tally.of_task[i] != (i < tasks.count))
                errx(1, "task %zu of %zu ran %zu times", i, tasks.count, tally.of_task[i]);
        for (size_t i = tasks.workers; i < MOST_THREADS; i++)
            if (tally.of_worker[i] != 0)
                errx(1, "worker %zu of %zu ran", i, tasks.workers);
    }
    return unused;
}

static limb residue(const limb *x, size_t n, limb prime)
{
    limb r = 0;
    while (n > 0)
        r = (limb)(((double_limb)r << LIMB_BITS | x[--n]) % prime);
    return r;
}

static void check_product(size_t an, size_t bn, struct ntt_plan plan, bool is_as_meant)
{
    static const limb PRIME = 0xffffffffffffffc5;
    if (!is_as_meant)
        errx(1, "%zu by %zu limbs are not shared as expected", an, bn);
    limb *a = malloc(2 * (an + bn) * sizeof(limb)), *b = a + an, *r = b + bn, x = an;
    for (size_t i = 0; i < an + bn; i++)
        a[i] = x = (x ^ x >> 31) * 0x9e3779b97f4a7c15 + 1;
    void *scratch = aligned_alloc(64, ceil_div(ntt_scratch_bytes(an, bn), 64) * 64);
    ntt_mul_by_plan(r, a, an, b, bn, plan, scratch);
    if ((double_limb)residue(a, an, PRIME) * residue(b, bn, PRIME) % PRIME !=
        residue(r, an + bn, PRIME))
        errx(1, "wrong product of %zu by %zu limbs", an, bn);
    free(scratch);
    free(a);
}

static void check_products(void)
{
    enum { SHORT = 100, IN_CACHE = 32100, LONG = 33000, LONGER = 64000 };
    struct ntt_plan plan;
    if (task_runner.workers == 3) {
        plan = ntt_plan_product(LONGER, SHORT);
        check_product(LONGER, SHORT, plan, plan.piece_workers > 1);
        usleep(1100000); /* the helpers end, and are replaced */
        plan = ntt_plan_product(IN_CACHE, IN_CACHE);
        check_product(IN_CACHE, IN_CACHE, plan, plan.workers > 1 && !has_strips(&plan));
    }
    plan = ntt_plan_pieces(3, ntt_exact_bits(3, LONG), LONG, LONG);
    check_product(LONG, LONG, plan, plan.workers > 1 && has_strips(&plan));
}

int main(int argc, char **argv)
{
    size_t threads = argc == 2 ? strtoul(argv[1], NULL, 10) : 0;
    if (threads < 2 || threads > MOST_THREADS || !crew_prepare(threads, find))
        errx(2, "expected a number of threads");
    pthread_t callers[CALLERS];
    for (size_t i = 0; i < CALLERS; i++)
        pthread_create(&callers[i], NULL, run_ranges, NULL);
    for (size_t i = 0; i < CALLERS; i++)
        pthread_join(callers[i], NULL);
    if (tasks_of_helpers == 0)
        errx(1, "no helper did anything");
    check_products();
    return 0;
}
