#include "shim/reach/turn.h"

#include <pthread.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void lock(void)
{
    pthread_mutex_lock(&mutex);
}

static void unlock(void)
{
    pthread_mutex_unlock(&mutex);
}

static void hold_across_fork(void)
{
    pthread_atfork(lock, unlock, unlock);
}

void turn_begin(struct turn *turn)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    /* These three come from what the thread itself does, and kill the process if blocked. */
    sigset_t blocked;
    sigfillset(&blocked);
    sigdelset(&blocked, SIGSEGV);
    sigdelset(&blocked, SIGBUS);
    sigdelset(&blocked, SIGSYS);
    pthread_sigmask(SIG_BLOCK, &blocked, &turn->host_signals);
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &turn->host_cancel_state);
    pthread_once(&once, hold_across_fork);
    lock();
}

void turn_end(const struct turn *turn)
{
    unlock();
    pthread_setcancelstate(turn->host_cancel_state, NULL);
    pthread_sigmask(SIG_SETMASK, &turn->host_signals, NULL);
}
