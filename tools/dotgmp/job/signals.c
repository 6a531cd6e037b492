#include "tools/dotgmp/job/signals.h"

#include "tools/dotgmp/cli.h"

#include <signal.h>
#include <stdio.h>
#include <sys/signalfd.h>
#include <unistd.h>

static int descriptor = -1, received;
static sigset_t usual_mask;

/* Those that our caller had us ignore stay ignored. */
int signals_hold(void)
{
    static const int SIGNALS[] = {SIGCHLD, SIGPIPE, SIGINT, SIGQUIT, SIGTERM, SIGHUP};
    if (descriptor >= 0)
        return descriptor;
    signal(SIGCHLD, SIG_DFL);
    sigset_t held;
    sigemptyset(&held);
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++) {
        struct sigaction action;
        if (sigaction(SIGNALS[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&held, SIGNALS[i]);
    }
    sigprocmask(SIG_BLOCK, &held, &usual_mask);
    descriptor = signalfd(-1, &held, SFD_CLOEXEC | SFD_NONBLOCK);
    if (descriptor < 0)
        fail("cannot watch for signals: %m");
    return descriptor;
}

void signals_take(bool keys_are_the_commands)
{
    for (struct signalfd_siginfo info; read(descriptor, &info, sizeof info) > 0;) {
        int number = (int)info.ssi_signo;
        bool was_typed = info.ssi_code == SI_KERNEL && (number == SIGINT || number == SIGQUIT);
        if (number != SIGCHLD && number != SIGPIPE && !(was_typed && keys_are_the_commands))
            received = number;
    }
}

int interruption(void)
{
    return received;
}

void signals_restore(void)
{
    if (descriptor >= 0)
        sigprocmask(SIG_SETMASK, &usual_mask, NULL);
}

void signals_release(void)
{
    fflush(stdout);
    signals_restore();
    if (received != 0) {
        raise(received);
        _exit(128 + received);
    }
}
