/* Signals that catch a trial inside the library. The handler returns, or jumps out of the trial, or
 * forks a child that goes on to finish the trial too. */
#ifndef DOTGMP_TESTS_SOAK_INTERRUPTS_H
#define DOTGMP_TESTS_SOAK_INTERRUPTS_H

#include <stdint.h>

void interrupts_start(void);

/* Runs a trial with one interrupt. If that jumps out, it runs the trial again. */
void run_interrupted(void (*trial)(uint64_t number), uint64_t number);

void print_interrupts(void);

#endif
