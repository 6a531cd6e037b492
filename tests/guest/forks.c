/* The host's steps that fork at awkward moments. */
#include "tests/guest/host.h"

#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 20 };

static sigjmp_buf escape;
static volatile sig_atomic_t interruptions;

static void fork_and_wait(void)
{
    pid_t child = fork();
    if (child == 0)
        _exit(0);
    REQUIRE(waitpid(child, NULL, 0) == child);
}

static void interrupt_once(void)
{
    if (interruptions++ == 0)
        raise(SIGUSR1);
}

/* Before any library's constructor, so that fork runs it after any handler of theirs. */
static void register_interruption(void)
{
    interruptions = 1;
    pthread_atfork(interrupt_once, NULL, NULL);
}
__attribute__((used,
               section(".preinit_array"))) static void (*const early)(void) = register_interruption;

static void interrupt_fork_by(void (*handler)(int))
{
    alarm(PATIENCE_SECONDS);
    interruptions = 0;
    signal(SIGUSR1, handler);
    if (sigsetjmp(escape, 1) == 0)
        fork_and_wait();
    REQUIRE(interruptions > 0);
    fork_and_wait();
}

static void fork_again(int number)
{
    (void)number;
    fork_and_wait();
}

static void jump_out(int number)
{
    siglongjmp(escape, number);
}

void fork_inside_fork(const char *unused)
{
    (void)unused;
    interrupt_fork_by(fork_again);
}

void jump_out_of_fork(const char *unused)
{
    (void)unused;
    interrupt_fork_by(jump_out);
}
