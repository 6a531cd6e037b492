/* Large products in hosts that use threads, fork, small stacks and signals. */
#include "tests/programs/product.h"

#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdbool.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum { THREADS = 8, SMALL_STACK_BYTES = 128 << 10, CHILDREN = 20, INTERRUPTS = 200 };

static mp_size_t most_limbs;
static pthread_barrier_t all_ready;
static _Atomic bool finished;

static pthread_t start_thread(void *(*work)(void *), void *argument, size_t stack_bytes)
{
    pthread_t thread;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    if (stack_bytes > 0)
        pthread_attr_setstacksize(&attributes, stack_bytes);
    if (pthread_create(&thread, &attributes, work, argument) != 0)
        errx(1, "cannot start a thread");
    return thread;
}

static void *climb_sizes(void *unused)
{
    pthread_barrier_wait(&all_ready);
    for (mp_size_t n = 3; n <= most_limbs; n += n / 2) {
        check_one_product(n, n);
        check_one_product(n, n / 9 + 1);
    }
    return unused;
}

static void climb_together(unsigned count, size_t stack_bytes)
{
    pthread_t thread[THREADS];
    pthread_barrier_init(&all_ready, NULL, count);
    for (unsigned i = 0; i < count; i++)
        thread[i] = start_thread(climb_sizes, NULL, stack_bytes);
    for (unsigned i = 0; i < count; i++)
        pthread_join(thread[i], NULL);
}

static void threads(mp_size_t limbs)
{
    most_limbs = limbs;
    climb_together(THREADS, 0);
}

static void small_stack(mp_size_t limbs)
{
    most_limbs = limbs;
    climb_together(1, SMALL_STACK_BYTES);
}

static void in_child(void (*work)(long), long argument)
{
    int status = 0;
    pid_t child = fork();
    if (child == 0) {
        work(argument);
        _exit(0);
    }
    if (child < 0 || waitpid(child, &status, 0) != child || status != 0)
        errx(1, "a child failed, with status %#x", status);
}

static void *multiply_until_finished(void *unused)
{
    for (mp_size_t n = most_limbs / 16; !finished; n = n < most_limbs ? 2 * n : n)
        check_one_product(n, n);
    return unused;
}

static void check_square_shape(long limbs)
{
    check_one_product(limbs, limbs);
}

static void fork_mid_product(mp_size_t limbs)
{
    most_limbs = limbs;
    pthread_t thread = start_thread(multiply_until_finished, NULL, 0);
    for (int i = 0; i < CHILDREN; i++)
        in_child(check_square_shape, limbs);
    finished = true;
    pthread_join(thread, NULL);
}

static struct product outer, inner;
static sigjmp_buf escape;
static volatile sig_atomic_t handled;

static void alarm_after(long microseconds, void (*handler)(int))
{
    signal(SIGALRM, handler);
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = microseconds}, NULL);
}

static void jump_out(int number)
{
    siglongjmp(escape, number);
}

static void abandon_product(long microseconds)
{
    if (sigsetjmp(escape, 1) != 0)
        return;
    alarm_after(microseconds, jump_out);
    for (;;)
        mpn_mul(outer.r, outer.a, outer.an, outer.b, outer.bn);
}

static void abandon_then_check(long microseconds)
{
    abandon_product(microseconds);
    product_check(&outer);
}

/* Each child is stopped at another moment of its first product, when tables are being built. */
static void jump_from_first(mp_size_t limbs)
{
    check_one_product(1, 1);
    outer = product_new(limbs, limbs);
    for (long microseconds = 5; microseconds < 3000; microseconds += microseconds / 4)
        in_child(abandon_then_check, microseconds);
}

/* Prints the KiB by which the process grew. */
static void jump_often(mp_size_t limbs)
{
    outer = product_new(limbs, limbs);
    product_check(&outer);
    for (int i = 0; i < 10; i++)
        abandon_then_check(100);
    long before = memory_kib("VmSize:");
    for (int i = 0; i < INTERRUPTS; i++)
        abandon_product(20 + 7 * i);
    product_check(&outer);
    printf("%ld\n", memory_kib("VmSize:") - before);
}

static void multiply_inner(int number)
{
    (void)number;
    product_check(&inner);
    handled++;
}

static void interrupt_with_product(long microseconds)
{
    handled = 0;
    alarm_after(microseconds, multiply_inner);
    while (!handled)
        product_check(&outer);
}

/* The inner product is the longer, so it would outgrow any scratch or table that the two shared. */
static void product_in_handler(mp_size_t limbs)
{
    check_one_product(1, 1);
    outer = product_new(limbs / 3, limbs / 3);
    inner = product_new(limbs, limbs);
    for (long microseconds = 10; microseconds < 2000; microseconds += microseconds / 2)
        in_child(interrupt_with_product, microseconds);
    for (long microseconds = 10; microseconds < 2000; microseconds += microseconds / 2)
        interrupt_with_product(microseconds);
}

int main(int argc, char **argv)
{
    static const struct scenario SCENARIOS[] = {
        {"threads", threads},
        {"small-stack", small_stack},
        {"fork", fork_mid_product},
        {"jump-from-first", jump_from_first},
        {"jump-often", jump_often},
        {"product-in-handler", product_in_handler},
        {0},
    };
    return play_scenario(SCENARIOS, argc, argv);
}
