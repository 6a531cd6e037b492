/* Samples of the instruction pointer, from perf_event_open(2). They show the time in those parts of
 * GMP that the library does not interpose. Many systems forbid them. */
#ifndef DOTGMP_TOOL_PERF_H
#define DOTGMP_TOOL_PERF_H

struct perf;

/* Samples the next command that we execute, and all that it starts. Null if that is forbidden. */
struct perf *perf_open(void);

/* Call every few milliseconds. */
void perf_drain(struct perf *perf);

/* Shares of the CPU time, by whose code it was spent in. */
struct code_shares {
    double gmp, library;
};

struct code_shares perf_close(struct perf *perf);

#endif
