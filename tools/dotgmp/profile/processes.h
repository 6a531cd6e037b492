/* What /proc tells of a running job. */
#ifndef DOTGMP_TOOL_PROCESSES_H
#define DOTGMP_TOOL_PROCESSES_H

#include "shim/core/profile_file.h"

#include <stddef.h>
#include <sys/types.h>

/* Frees the slots of threads that have ended, perhaps within a call. Returns how many threads are
 * running or ready to, or 1 if this kernel does not tell. */
int survey_threads(struct profile_file *file);

/* Why the calls of a process with GMP are not counted. */
enum blind_spot { NO_BLIND_SPOT, LIBRARY_NOT_LOADED, FILE_NOT_MAPPED };

struct blind_spots {
    enum blind_spot glimpsed;  /* perhaps only because the process was still starting */
    enum blind_spot confirmed; /* it went on to compute */
    struct suspect {
        pid_t pid;
        long cpu_ticks;
    } * suspects;
    size_t suspect_count;
};

void look_for_blind_spots(struct blind_spots *spots);

#endif
