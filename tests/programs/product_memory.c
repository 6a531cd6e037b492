/* What large products cost in memory. Each scenario but `starved` prints a number of KiB. */
#include "tests/programs/product.h"

#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <sys/resource.h>

static void peak(mp_size_t limbs)
{
    check_one_product(limbs, limbs);
    printf("%ld\n", memory_kib("VmHWM:"));
}

static void kept(mp_size_t limbs)
{
    long before = memory_kib("VmRSS:");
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

/* GMP can still have memory, from a heap grown beforehand, but the process can map no more. */
static void starved(mp_size_t limbs)
{
    enum { HEAP_BYTES = 256 << 20, STACK_KIB = 256 };
    check_one_product(1, 1);
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP_BYTES);
    void *volatile heap = malloc(HEAP_BYTES);
    free(heap);
    rlim_t bytes = (rlim_t)(memory_kib("VmSize:") + STACK_KIB) * 1024;
    if (setrlimit(RLIMIT_AS, &(struct rlimit){bytes, bytes}) != 0)
        err(1, "setrlimit");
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
                                                {"starved", starved},
                                                {0}};
    return play_scenario(SCENARIOS, argc, argv);
}
