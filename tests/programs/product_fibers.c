/* Products on fibers that a timer pre-empts. Each starts on one thread, which then exits, and ends
 * on another, with other products in between. */
#include "tests/programs/product.h"

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <ucontext.h>

enum { FIBERS = 6, STACK_BYTES = 1 << 20, SLICE_MICROSECONDS = 100 };

static struct fiber {
    ucontext_t context;
    struct product product;
    volatile bool done;
} fibers[FIBERS], *volatile running;
static ucontext_t scheduler;
static int suspensions;

static void mask_alarm(int how)
{
    sigset_t alarm;
    sigemptyset(&alarm);
    sigaddset(&alarm, SIGALRM);
    pthread_sigmask(how, &alarm, NULL);
}

static void start_slice(void)
{
    /* NOLINTNEXTLINE(bugprone-signal-handler): a bare system call */
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = SLICE_MICROSECONDS}, NULL);
}

static void multiply(void)
{
    struct fiber *self = running;
    const struct product *p = &self->product;
    start_slice();
    mask_alarm(SIG_UNBLOCK);
    mpn_mul(p->r, p->a, p->an, p->b, p->bn);
    mask_alarm(SIG_BLOCK);
    product_verify(p);
    self->done = true;
}

static void suspend(int number)
{
    (void)number;
    suspensions++;
    /* NOLINTNEXTLINE(bugprone-signal-handler): as hosts with fibers do */
    swapcontext(&running->context, &scheduler);
    start_slice();
}

static void *run_each_once(void *unused)
{
    for (struct fiber *fiber = fibers; fiber < fibers + FIBERS; fiber++) {
        if (fiber->done)
            continue;
        running = fiber;
        swapcontext(&scheduler, &fiber->context);
    }
    return unused;
}

static void start_on_other_thread(mp_size_t limbs)
{
    mask_alarm(SIG_BLOCK);
    signal(SIGALRM, suspend);
    for (struct fiber *fiber = fibers; fiber < fibers + FIBERS; fiber++) {
        fiber->product = product_new(limbs + (fiber - fibers), limbs);
        getcontext(&fiber->context);
        void *stack = mmap(NULL, STACK_BYTES, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        fiber->context.uc_stack = (stack_t){.ss_sp = stack, .ss_size = STACK_BYTES};
        fiber->context.uc_link = &scheduler;
        makecontext(&fiber->context, multiply, 0);
    }
    pthread_t thread;
    if (pthread_create(&thread, NULL, run_each_once, NULL) != 0 || pthread_join(thread, NULL) != 0)
        errx(1, "cannot run a thread");
    if (suspensions == 0)
        errx(1, "no fiber was suspended");
}

static void move(mp_size_t limbs)
{
    start_on_other_thread(limbs);
    check_one_product(limbs, limbs);
    for (struct fiber *fiber = fibers; fiber < fibers + FIBERS; fiber++)
        while (!fiber->done)
            run_each_once(NULL);
}

/* Their stacks go while their calls are unfinished. */
static void drop(mp_size_t limbs)
{
    start_on_other_thread(limbs);
    for (struct fiber *fiber = fibers; fiber < fibers + FIBERS; fiber++)
        munmap(fiber->context.uc_stack.ss_sp, STACK_BYTES);
    check_one_product(2 * limbs, 2 * limbs);
}

int main(int argc, char **argv)
{
    static const struct scenario SCENARIOS[] = {{"move", move}, {"drop", drop}, {0}};
    return play_scenario(SCENARIOS, argc, argv);
}
