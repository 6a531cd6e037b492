#include "tools/dotgmp/ab/results.h"

#include "tools/dotgmp/cli.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Returns -1 if the file does not exist. */
static int open_result(const char *path, struct stat *file)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (fd < 0 && errno == ENOENT && path[0] != '\0')
        return -1;
    if (fd < 0 || fstat(fd, file) != 0)
        fail("cannot compare %s: %m", shell_word(path));
    if (!S_ISREG(file->st_mode))
        fail("cannot compare %s: it is %s", shell_word(path),
             S_ISDIR(file->st_mode) ? "a folder. Repeat --compare for each file in it."
                                    : "not a regular file");
    return fd;
}

/* Zero if the file does not exist. */
static struct timespec change_time(const char *path)
{
    struct stat file = {0};
    int fd = open_result(path, &file);
    if (fd >= 0)
        close(fd);
    return file.st_ctim;
}

static void check_file(const struct plan *plan, const char *path)
{
    change_time(path);
    const char *folder = dirname(formatted("%s", path));
    if (plan->preparation_count == 0 && access(folder, F_OK) != 0)
        fail("cannot compare %s: there is no folder %s. If the command makes it, make it first.",
             shell_word(path), shell_word(folder));
}

struct results results_new(struct plan *plan)
{
    struct results results = {.plan = plan};
    APPEND(results.each, results.count, (struct result){.name = "the exit status"});
    APPEND(results.each, results.count, (struct result){.name = "the output"});
    for (size_t i = 0; i < plan->file_count; i++) {
        check_file(plan, plan->files[i]);
        APPEND(results.each, results.count, (struct result){.name = plan->files[i]});
    }
    return results;
}

/* So that a write from now on gives another time. Some file systems keep only even seconds. */
static void wait_for_clock_to_pass(struct timespec then)
{
    double tick = then.tv_nsec == 0 ? 2 : 0.011;
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    double age = (double)(now.tv_sec - then.tv_sec) + 1e-9 * (double)(now.tv_nsec - then.tv_nsec);
    if (age > -tick && age < tick)
        usleep((useconds_t)(1e6 * (tick - age)));
}

struct capture *results_begin_run(struct results *results)
{
    for (size_t i = FIRST_FILE_RESULT; i < results->count; i++) {
        results->each[i].changed_before = change_time(results->each[i].name);
        wait_for_clock_to_pass(results->each[i].changed_before);
    }
    return capture_new(&results->plan->ignored);
}

static struct capture *capture_of_text(const char *text)
{
    struct capture *capture = capture_new(NULL);
    capture_add(capture, text, strlen(text));
    capture_finish(capture);
    return capture;
}

/* What an earlier run left in a file must not pass for this run's result. */
static struct capture *capture_of_file(struct result *result, struct patterns *ignored)
{
    static char buffer[1 << 16];
    struct stat file;
    int fd = open_result(result->name, &file);
    if (fd < 0)
        return capture_of_text("(there is no such file)");
    if (memcmp(&file.st_ctim, &result->changed_before, sizeof file.st_ctim) == 0) {
        close(fd);
        result->times_stale++;
        return capture_of_text("(this run did not write the file)");
    }
    result->times_written++;
    struct capture *capture = capture_new(ignored);
    for (ssize_t length; (length = read(fd, buffer, sizeof buffer)) != 0;) {
        if (length < 0)
            fail("cannot read %s: %m", shell_word(result->name));
        capture_add(capture, buffer, (size_t)length);
    }
    capture_finish(capture);
    close(fd);
    return capture;
}

/* Keeps `capture`, or frees it. */
static void judge(struct result *result, enum role role, struct capture *capture)
{
    if (role == STOCK && result->reference == NULL) {
        result->reference = capture;
        return;
    }
    bool is_shown = role == UNTIMED;
    if (role != UNTIMED && result->reference != NULL) {
        is_shown = !captures_agree(result->reference, capture);
        (is_shown ? result->different : result->same)[role]++;
    }
    if (is_shown && result->other[role] == NULL)
        result->other[role] = capture;
    else
        capture_free(capture);
}

void results_end_run(struct results *results, enum role role, const struct outcome *outcome,
                     struct capture *output)
{
    if (outcome->ending == INTERRUPTED) {
        capture_free(output);
        return;
    }
    judge(&results->each[OUTPUT_RESULT], role, output);
    if (outcome->ending != FINISHED)
        return;
    judge(&results->each[STATUS_RESULT], role, capture_of_text(describe_status(outcome->status)));
    for (size_t i = FIRST_FILE_RESULT; i < results->count; i++)
        judge(&results->each[i], role, capture_of_file(&results->each[i], &results->plan->ignored));
}

bool varies(const struct result *result)
{
    return result->different[STOCK] > 0;
}

bool is_changed(const struct result *result)
{
    return result->different[DOTGMP] > 0 && !varies(result);
}

const struct result *find_result(const struct results *results, bool (*test)(const struct result *))
{
    for (size_t i = 0; i < results->count; i++)
        if (test(&results->each[i]))
            return &results->each[i];
    return NULL;
}
