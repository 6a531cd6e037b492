/* Threads take turns at finding GMP. A turn cannot be cut short by a signal handler, a cancellation
 * or a fork, any of which would leave our lock or the loader's held. */
#ifndef DOTGMP_SHIM_REACH_TURN_H
#define DOTGMP_SHIM_REACH_TURN_H

#include <signal.h>

struct turn {
    sigset_t host_signals;
    int host_cancel_state;
};

void turn_begin(struct turn *turn);
void turn_end(const struct turn *turn);

#endif
