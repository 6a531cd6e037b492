#include "tools/dotgmp/profile/processes.h"

#include "tools/dotgmp/cli.h"
#include "tools/dotgmp/job/descendants.h"
#include "tools/dotgmp/preload.h"
#include "tools/dotgmp/profile/file.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Hundredths of a second, and far more than a process takes to start. */
enum { CONFIRMING_TICKS = 3 };

struct survey {
    int running;
    uint64_t unseen_owner[PROFILE_THREADS];
};

static FILE *open_thread_file(pid_t process, pid_t thread, const char *name)
{
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/task/%d/%s", process, thread, name);
    return fopen(path, "re");
}

static void survey_thread(void *context, pid_t process, pid_t thread)
{
    struct survey *survey = context;
    FILE *status = open_thread_file(process, thread, "status");
    if (status == NULL)
        return;
    char state = 'X', line[512];
    while (fgets(line, sizeof line, status) != NULL) {
        sscanf(line, "State: %c", &state);
        if (strncmp(line, "NSpid:\t", strlen("NSpid:\t")) == 0) {
            thread = atoi(strrchr(line, '\t')); /* in the innermost namespace */
            break;
        }
    }
    fclose(status);
    survey->running += state == 'R';
    for (size_t i = 0; i < PROFILE_THREADS && state != 'Z' && state != 'X'; i++)
        if ((pid_t)survey->unseen_owner[i] == thread)
            survey->unseen_owner[i] = 0;
}

/* The owners are read first, so that a thread born during the survey keeps its slot. One that is
 * missed even so takes another at its next call. */
int survey_threads(struct profile_file *file)
{
    struct survey survey = {0};
    for (size_t i = 0; i < PROFILE_THREADS; i++)
        survey.unseen_owner[i] = file->threads[i].owner;
    if (!visit_descendants(survey_thread, &survey))
        return 1;
    for (size_t i = 0; i < PROFILE_THREADS; i++) {
        if (survey.unseen_owner[i] != 0) {
            file->threads[i].activity = IN_HOST;
            file->threads[i].outermost_frame = 0;
            atomic_compare_exchange_strong(&file->threads[i].owner, &survey.unseen_owner[i], 0);
        }
    }
    return survey.running;
}

static enum blind_spot blind_spot_of(pid_t process)
{
    FILE *maps = open_thread_file(process, process, "maps");
    if (maps == NULL)
        return NO_BLIND_SPOT;
    const char *file_name = strrchr(profile_file_path(), '/');
    bool has_gmp = false, has_library = false, has_file = false;
    char *line = NULL;
    for (size_t room = 0; !has_file && getline(&line, &room, maps) > 0;) {
        line[strcspn(line, "\n")] = '\0';
        has_gmp |= is_gmp_file(line);
        has_library |= is_library_file(line);
        has_file = strstr(line, file_name) != NULL;
    }
    free(line);
    fclose(maps);
    if (has_file || !has_gmp)
        return NO_BLIND_SPOT;
    return has_library ? FILE_NOT_MAPPED : LIBRARY_NOT_LOADED;
}

static void inspect_process(void *context, pid_t process, pid_t thread)
{
    struct blind_spots *spots = context;
    enum blind_spot spot = process == thread ? blind_spot_of(process) : NO_BLIND_SPOT;
    if (spot == NO_BLIND_SPOT)
        return;
    spots->glimpsed = spot;
    struct suspect now = {process, stat_field(process, USER_TICKS_FIELD)};
    size_t i = 0;
    while (i < spots->suspect_count && spots->suspects[i].pid != process)
        i++;
    if (i == spots->suspect_count)
        APPEND(spots->suspects, spots->suspect_count, now);
    else if (now.cpu_ticks >= spots->suspects[i].cpu_ticks + CONFIRMING_TICKS)
        spots->confirmed = spot;
}

void look_for_blind_spots(struct blind_spots *spots)
{
    if (spots->confirmed == NO_BLIND_SPOT)
        visit_descendants(inspect_process, spots);
}
