#include "tools/dotgmp/job/descendants.h"

#include "tools/dotgmp/cli.h"

#include <dirent.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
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
static pid_t parent_of(pid_t pid)
{
    char path[32], line[256];
    snprintf(path, sizeof path, "/proc/%d/stat", pid);
    FILE *file = fopen(path, "re");
    if (file == NULL)
        return 0;
    line[fread(line, 1, sizeof line - 1, file)] = '\0';
    fclose(file);
    const char *after_name = strrchr(line, ')');
    return after_name != NULL ? atoi(after_name + strlen(") S")) : 0;
}

static struct pids children(void)
{
    struct pids found = {0};
    DIR *processes = opendir("/proc");
    if (processes == NULL)
        return found;
    for (const struct dirent *entry; (entry = readdir(processes)) != NULL;) {
        pid_t pid = atoi(entry->d_name);
        if (pid > 0 && parent_of(pid) == getpid() && !contains(&inherited, pid))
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

void end_descendants(void)
{
    struct pids told = {0};
    for (int round = 0; round < MOST_ROUNDS; round++) {
        struct pids left = children();
        if (left.count == 0)
            return;
        for (size_t i = 0; i < left.count; i++) {
            if (round >= GRACE_ROUNDS) {
                kill(left.pid[i], SIGKILL);
            } else if (!contains(&told, left.pid[i])) {
                kill(left.pid[i], SIGTERM);
                insert(&told, left.pid[i]);
            }
        }
        usleep(ROUND_MICROSECONDS);
        while (waitpid(-1, NULL, WNOHANG) > 0)
            continue;
    }
}
