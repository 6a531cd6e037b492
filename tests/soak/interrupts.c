#include "tests/soak/interrupts.h"

#include <err.h>
#include <inttypes.h>
#include <link.h>
#include <setjmp.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { TICK_NS = 150000, MOST_TICKS = 7 };
enum action { JUMP, FORK, RETURN, ACTIONS };

static uintptr_t library_code, library_bytes;
static _Atomic uint64_t taken[ACTIONS];

static _Thread_local sigjmp_buf escape;
static _Thread_local volatile struct {
    enum action action;
    long ticks_left; /* of those that land in the library */
    pid_t child;
} plan;

/* Elsewhere the thread might hold one of malloc's locks. */
static void interrupt(int number, siginfo_t *info, void *context)
{
    (void)info;
    uintptr_t place = (uintptr_t)((ucontext_t *)context)->uc_mcontext.gregs[REG_RIP];
    if (place - library_code >= library_bytes || plan.ticks_left-- != 0)
        return;
    taken[plan.action]++;
    if (plan.action == JUMP)
        siglongjmp(escape, number);
    if (plan.action == FORK)
        plan.child = fork();
}

static int find_library(struct dl_phdr_info *object, size_t size, void *unused)
{
    (void)size, (void)unused;
    for (size_t i = 0; i < object->dlpi_phnum && strstr(object->dlpi_name, "libdotgmp"); i++)
        if (object->dlpi_phdr[i].p_flags & PF_X) {
            library_code = object->dlpi_addr + object->dlpi_phdr[i].p_vaddr;
            library_bytes = object->dlpi_phdr[i].p_memsz;
        }
    return library_bytes > 0;
}

void interrupts_start(void)
{
    dl_iterate_phdr(find_library, NULL);
    sigaction(SIGUSR1, &(struct sigaction){.sa_sigaction = interrupt, .sa_flags = SA_SIGINFO},
              NULL);
}

static timer_t start_ticking(void)
{
    struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGUSR1};
    event._sigev_un._tid = (pid_t)syscall(SYS_gettid);
    timer_t timer;
    if (timer_create(CLOCK_MONOTONIC, &event, &timer) != 0)
        err(2, "cannot make a timer");
    timer_settime(timer, 0, &(struct itimerspec){{0, TICK_NS}, {0, TICK_NS}}, NULL);
    return timer;
}

void run_interrupted(void (*trial)(uint64_t number), uint64_t number)
{
    plan.action = (enum action)(number % ACTIONS);
    plan.ticks_left = plan.child = -1;
    volatile timer_t timer = start_ticking();
    if (sigsetjmp(escape, 1) == 0)
        plan.ticks_left = (long)(number % MOST_TICKS);
    trial(number);
    if (plan.child == 0)
        _exit(0);
    timer_delete(timer);
    int status = 0;
    if (plan.child > 0 && (waitpid(plan.child, &status, 0) < 0 || status != 0))
        errx(1, "the child of trial %" PRIu64 " failed", number);
}

void print_interrupts(void)
{
    printf("calls met %" PRIu64 " forks and %" PRIu64 " jumps\n", taken[FORK], taken[JUMP]);
}
