/* How much of the machine other programs took while we timed. */
#ifndef DOTGMP_TOOL_LOAD_H
#define DOTGMP_TOOL_LOAD_H

struct load {
    int cpus; /* that we may run on */
    double seconds;
    double others_seconds; /* of those CPUs, with what a hypervisor withheld */
};

/* Totals since some time in the past. */
struct load load_now(void);

struct load load_since(struct load start);

#endif
