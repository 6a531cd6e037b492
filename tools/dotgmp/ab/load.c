#include "tools/dotgmp/ab/load.h"

#include "tools/dotgmp/cli.h"

#include <ctype.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static double cpu_seconds_of(int who)
{
    struct rusage usage;
    getrusage(who, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

static void add_cpu(struct load *load, const char *line, const cpu_set_t *allowed)
{
    size_t cpu = 0;
    double user = 0, niced = 0, kernel = 0, stolen = 0;
    if (sscanf(line, "cpu%zu %lf %lf %lf %*f %*f %*f %*f %lf", &cpu, &user, &niced, &kernel,
               &stolen) == 5 &&
        isdigit((unsigned char)line[strlen("cpu")]) && CPU_ISSET(cpu, allowed)) {
        load->cpus++;
        load->others_seconds += (user + niced + kernel + stolen) / (double)sysconf(_SC_CLK_TCK);
    }
}

struct load load_now(void)
{
    struct load load = {.seconds = seconds_now()};
    cpu_set_t allowed;
    FILE *stat =
        sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? fopen("/proc/stat", "re") : NULL;
    if (stat == NULL)
        return load;
    for (char line[256]; fgets(line, sizeof line, stat) != NULL;)
        add_cpu(&load, line, &allowed);
    fclose(stat);
    load.others_seconds -= cpu_seconds_of(RUSAGE_SELF) + cpu_seconds_of(RUSAGE_CHILDREN);
    return load;
}

struct load load_since(struct load start)
{
    struct load load = load_now();
    load.seconds -= start.seconds;
    load.others_seconds -= start.others_seconds;
    return load;
}
