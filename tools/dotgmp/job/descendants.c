#include "tools/dotgmp/job/descendants.h"

#include "tools/dotgmp/cli.h"

#include <dirent.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_PIDS = 1024, ROUND_MICROSECONDS = 10000, GRACE_ROUNDS = 50, MOST_ROUNDS = 500 };

struct pids {
    size_t count;
    pid_t pid[MOST_PIDS];
};

/* Children from before a shell executed us, which are not ours to end. */
static struct pids inherited;

static bool watching;

static bool contains(const struct pids *set, pid_t pid)
{
    for (size_t i = 0; i < set->count; i++)
        if (set->pid[i] == pid)
            return true;
    return false;
}

static void insert(struct pids *set, pid_t pid)
{
    if (set->count < MOST_PIDS)
        set->pid[set->count++] = pid;
}

/* The line is "pid (name) state parent ...", and the name may hold anything. */
long stat_field(pid_t process, enum stat_field field)
{
    char path[32], line[512];
    snprintf(path, sizeof path, "/proc/%d/stat", process);
    FILE *file = fopen(path, "re");
    if (file == NULL)
        return 0;
    line[fread(line, 1, sizeof line - 1, file)] = '\0';
    fclose(file);
    const char *at = strrchr(line, ')');
    for (int number = 2; at != NULL && number < (int)field; number++)
        at = strchr(at + 1, ' ');
    return at != NULL ? atol(at) : 0;
}

static struct pids children(void)
{
    struct pids found = {0};
    DIR *processes = opendir("/proc");
    if (processes == NULL)
        return found;
    for (const struct dirent *entry; (entry = readdir(processes)) != NULL;) {
        pid_t pid = atoi(entry->d_name);
        if (pid > 0 && stat_field(pid, PARENT_FIELD) == getpid() && !contains(&inherited, pid))
            insert(&found, pid);
    }
    closedir(processes);
    return found;
}

static void end_if_watching(void)
{
    if (watching)
        end_descendants();
}

void watch_descendants(bool on)
{
    static bool prepared;
    if (!prepared) {
        inherited = children();
        prctl(PR_SET_CHILD_SUBREAPER, 1);
        atexit(end_if_watching);
        prepared = true;
    }
    watching = on;
}

bool has_descendants(void)
{
    siginfo_t child;
    return waitid(P_ALL, 0, &child, WEXITED | WNOHANG | WNOWAIT) == 0 && children().count > 0;
}

/* Adds the children of one thread. False if the kernel does not list them. */
static bool add_children(struct pids *set, pid_t process, pid_t thread)
{
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/task/%d/children", process, thread);
    FILE *file = fopen(path, "re");
    if (file == NULL)
        return false;
    for (pid_t pid = 0; fscanf(file, "%d", &pid) == 1;)
        if (!contains(&inherited, pid))
            insert(set, pid);
    fclose(file);
    return true;
}

bool visit_descendants(void (*visit)(void *context, pid_t process, pid_t thread), void *context)
{
    struct pids found = {0};
    if (!add_children(&found, getpid(), getpid()))
        return false;
    for (size_t i = 0; i < found.count; i++) {
        char path[32];
        snprintf(path, sizeof path, "/proc/%d/task", found.pid[i]);
        DIR *threads = opendir(path);
        if (threads == NULL)
            continue;
        for (const struct dirent *entry; (entry = readdir(threads)) != NULL;) {
            pid_t thread = atoi(entry->d_name);
            if (thread > 0 && add_children(&found, found.pid[i], thread))
                visit(context, found.pid[i], thread);
        }
        closedir(threads);
    }
    return true;
}

double end_descendants(void)
{
    double peak_bytes = 0;
    struct pids told = {0};
    for (int round = 0; round < MOST_ROUNDS && has_descendants(); round++) {
        struct pids left = children();
        for (size_t i = 0; i < left.count; i++) {
            if (round >= GRACE_ROUNDS) {
                kill(left.pid[i], SIGKILL);
            } else if (!contains(&told, left.pid[i])) {
                kill(left.pid[i], SIGTERM);
                insert(&told, left.pid[i]);
            }
        }
        usleep(ROUND_MICROSECONDS);
        for (struct rusage usage; wait4(-1, NULL, WNOHANG, &usage) > 0;)
            peak_bytes = fmax(peak_bytes, 1024 * (double)usage.ru_maxrss);
    }
    return peak_bytes;
}
