/* What large products cost in memory. Sizes are printed in KiB. */
#include "tests/programs/product.h"

#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <semaphore.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static void peak(mp_size_t limbs)
{
    check_one_product(limbs, limbs);
    printf("%ld\n", memory_kib("VmHWM:"));
}

static void kept(mp_size_t limbs)
{
    long before = memory_kib("VmRSS:");
    check_one_product(limbs / 3, limbs / 3); /* what it leaves is made longer */
    check_one_product(limbs, limbs);
    malloc_trim(0);
    printf("%ld\n", memory_kib("VmRSS:") - before);
}

static void *multiply(void *product)
{
    product_check(product);
    return NULL;
}

static void multiply_in_threads(struct product *product, int count)
{
    for (pthread_t thread; count > 0; count--)
        if (pthread_create(&thread, NULL, multiply, product) != 0 || pthread_join(thread, NULL))
            errx(1, "cannot run a thread");
}

static void left_by_threads(mp_size_t limbs)
{
    struct product product = product_new(limbs, limbs);
    multiply_in_threads(&product, 2);
    long before = memory_kib("VmSize:");
    multiply_in_threads(&product, 30);
    printf("%ld\n", memory_kib("VmSize:") - before);
    free(product.a);
}

static pthread_barrier_t together;
static sem_t multiplied;

static void *multiply_and_idle(void *limbs)
{
    struct product product = product_new((mp_size_t)limbs, (mp_size_t)limbs);
    pthread_barrier_wait(&together);
    product_check(&product);
    free(product.a);
    sem_post(&multiplied);
    pause();
    return NULL;
}

/* What stays mapped once many threads have multiplied at the same time. */
static void kept_by_idle_threads(mp_size_t limbs)
{
    enum { THREADS = 48, STACK_BYTES = 256 << 10 };
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    mallopt(M_ARENA_MAX, 1);
    pthread_barrier_init(&together, NULL, THREADS);
    sem_init(&multiplied, 0, 0);
    long before = memory_kib("VmSize:") + THREADS * (STACK_BYTES + 4096) / 1024;
    for (pthread_t thread, i = 0; i < THREADS; i++)
        if (pthread_create(&thread, &attributes, multiply_and_idle, (void *)limbs) != 0)
            errx(1, "cannot start a thread");
    for (int i = 0; i < THREADS; i++)
        sem_wait(&multiplied);
    printf("%ld\n", memory_kib("VmSize:") - before);
}

/* A product, and then a block that takes nearly all of 64 MiB. */
static void then_fill(mp_size_t limbs)
{
    enum { BYTES = 48 << 20 };
    check_one_product(limbs, limbs);
    malloc_trim(0);
    char *volatile block = malloc(BYTES);
    if (block == NULL)
        errx(1, "no room is left after the product");
    memset(block, 1, BYTES);
    free(block);
}

/* Limits that come after the library has started. */
static void limit_then_fill(mp_size_t limbs)
{
    if (setrlimit(RLIMIT_AS, &(struct rlimit){64 << 20, 64 << 20}) != 0)
        err(1, "setrlimit");
    then_fill(limbs);
}

/* Under the usual limit of 8 MiB, which root would escape. */
static void lock_then_fill(mp_size_t limbs)
{
    enum { UNSUPPORTED = 77, NOBODY = 65534, BYTES = 7 << 20 };
    pid_t child = fork();
    int status = 0;
    if (child != 0)
        exit(waitpid(child, &status, 0) == child && WIFEXITED(status) ? WEXITSTATUS(status) : 1);
    if (setrlimit(RLIMIT_MEMLOCK, &(struct rlimit){8 << 20, 8 << 20}) != 0 ||
        (getuid() == 0 && setuid(NOBODY) != 0) || mlockall(MCL_FUTURE) != 0)
        _exit(UNSUPPORTED);
    check_one_product(limbs, limbs);
    malloc_trim(0);
    void *volatile block = malloc(BYTES);
    _exit(block == NULL);
}

/* GMP can still have memory, from a heap grown beforehand, but the process can map no more. */
static void starve(long stack_kib)
{
    enum { HEAP_BYTES = 256 << 20 };
    check_one_product(1, 1);
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP_BYTES);
    void *volatile heap = malloc(HEAP_BYTES);
    free(heap);
    rlim_t bytes = (rlim_t)(memory_kib("VmSize:") + stack_kib) * 1024;
    if (setrlimit(RLIMIT_AS, &(struct rlimit){bytes, bytes}) != 0)
        err(1, "setrlimit");
}

/* GMP's own division of a number in place uses the number as scratch. */
static void starved_quotient(mp_size_t limbs)
{
    mpz_t n, d;
    mpz_inits(n, d, NULL);
    mpz_ui_pow_ui(n, 3, 40 * (unsigned long)limbs);
    mpz_ui_pow_ui(d, 7, 11 * (unsigned long)limbs);
    starve(64);
    mpz_tdiv_q(n, n, d);
    printf("%lu\n", mpz_fdiv_ui(n, 1000000007));
}

static void starved(mp_size_t limbs)
{
    starve(256);
    errno = EDOM;
    check_one_product(limbs, limbs);
    if (errno != EDOM)
        err(1, "errno changed");
}

int main(int argc, char **argv)
{
    static const struct scenario SCENARIOS[] = {{"peak", peak},
                                                {"kept", kept},
                                                {"left-by-threads", left_by_threads},
                                                {"kept-by-idle-threads", kept_by_idle_threads},
                                                {"then-fill", then_fill},
                                                {"limit-then-fill", limit_then_fill},
                                                {"lock-then-fill", lock_then_fill},
                                                {"starved", starved},
                                                {"starved-quotient", starved_quotient},
                                                {0}};
    return play_scenario(SCENARIOS, argc, argv);
}
