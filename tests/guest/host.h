/* The host takes its arguments as steps, each NAME or NAME=ARGUMENT. */
#ifndef DOTGMP_TESTS_GUEST_HOST_H
#define DOTGMP_TESTS_GUEST_HOST_H

#include <err.h>

#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)0 : errx(1, "%s:%d: %s", __FILE__, __LINE__, #condition))

typedef void step(const char *argument);
typedef unsigned long plugin_function(void);

/* Looks in the library that was opened or chosen last, or else in the program's own scope. */
void *host_symbol(const char *name);

/* threads.c */
step race_and_fork, call_on_small_stack, keep_calling, stop_calling;

/* forks.c */
step fork_inside_fork, jump_out_of_fork;

/* system.c */
step call_in_sandbox, show_process;
step leave_gap, deny_exec_gain, deny_system_call, show_code, show_entry;

#endif
