/* A signal's handler may jump out of a call, and then free its operands and reuse its scratch. So
 * helpers work only during a *shift*, for which the caller has blocked its signals:
 *
 *   caller   block, offer seats   take tasks ...   withdraw seats, wait for the seated   unblock
 *   helper           take a seat,   take tasks ...                  leave the seat
 *
 * A pending signal ends the shift early. If its handler returns, another shift does the rest. So a
 * handler always finds the call as one thread would have left it, and the crew free.
 *
 * The caller waits only for helpers that have taken a seat. One that is slow to wake, has ended or
 * was lost in a fork holds up nothing. */
#include "shim/threads/crew.h"

#include "kernels/limb.h"
#include "kernels/tasks.h"
#include "shim/threads/cpus.h"
#include "shim/threads/helpers.h"

#include <linux/futex.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum {
    SPINS = 2048, /* some tens of microseconds, which spans the gap between two passes */
    SPINS_TO_A_YIELD = 128,
    IDLE_SECONDS = 1,   /* a helper ends after this, so that the process can */
    LONGEST_RUN = 16,   /* of tasks taken at once, which a signal may have to wait for */
    SETXID_SIGNAL = 33, /* glibc's own. setuid() waits for each thread to handle it */
    WOKEN_BY_EACH = 2,
};

int __register_atfork(void (*before)(void), void (*in_parent)(void), void (*in_child)(void),
                      void *handle);

/* A count that threads can wait to see change. */
struct event {
    _Alignas(64) _Atomic uint32_t count;
    _Atomic uint32_t sleepers;
};

static struct {
    struct event shifts, seats_left;
    _Alignas(64) _Atomic size_t next_task;
    _Alignas(64) _Atomic size_t free_seats; /* numbered from 1, as the caller is worker 0 */
    struct tasks tasks;
    _Atomic unsigned callers_cpu;
    _Atomic bool is_taken;
} crew;

static void wake_some(struct event *event)
{
    if (event->sleepers > 0)
        syscall(SYS_futex, &event->count, (long)FUTEX_WAKE_PRIVATE, (long)WOKEN_BY_EACH, NULL);
}

static void announce(struct event *event)
{
    event->count++;
    wake_some(event);
}

/* False if the count is still `seen` after IDLE_SECONDS, or if the system will not let us sleep. */
static bool await(struct event *event, uint32_t seen)
{
    for (size_t i = 0; i < SPINS && event->count == seen; i++)
        if (i % SPINS_TO_A_YIELD == 0)
            syscall(SYS_sched_yield, 0L, 0L, 0L, 0L); /* whom we wait for may share our CPU */
        else
            __builtin_ia32_pause();
    if (event->count == seen) {
        event->sleepers++;
        syscall(SYS_futex, &event->count, (long)FUTEX_WAIT_PRIVATE, (long)seen,
                &(struct timespec){.tv_sec = IDLE_SECONDS});
        event->sleepers--;
    }
    return event->count != seen;
}

/* Runs get shorter as the tasks run out, so that all workers finish together. */
static bool perform_a_run(size_t worker)
{
    const struct tasks *tasks = &crew.tasks;
    size_t first = crew.next_task, end;
    do {
        if (first == tasks->count)
            return false;
        end = first + min_size(ceil_div(tasks->count - first, 2 * tasks->workers), LONGEST_RUN);
    } while (!atomic_compare_exchange_weak(&crew.next_task, &first, end));
    for (size_t i = first; i < end; i++)
        tasks->perform(tasks->context, i, worker);
    return true;
}

/* Its number, or 0. */
static size_t take_seat(void)
{
    size_t seat = crew.free_seats;
    while (seat > 0 && !atomic_compare_exchange_weak(&crew.free_seats, &seat, seat - 1))
        continue;
    return seat;
}

static void serve(void)
{
    uint32_t shift;
    do {
        shift = crew.shifts.count;
        avoid_cpu(crew.callers_cpu); /* Linux often starts or wakes a thread there, and leaves it */
        size_t seat = take_seat();
        if (seat > 1)
            wake_some(&crew.shifts);
        while (seat > 0 && perform_a_run(seat))
            continue;
        if (seat > 0)
            announce(&crew.seats_left);
    } while (await(&crew.shifts, shift));
}

/* The kernel's set is the first word of libc's. */
union signals {
    sigset_t set;
    uint64_t bits;
};

static bool is_signal_waiting(const union signals *blocked_by_host)
{
    union signals pending = {.bits = 0};
    sigpending(&pending.set);
    return (pending.bits & ~blocked_by_host->bits) != 0;
}

/* Returns the first task that is still to be done. */
static size_t lead_shift(const struct tasks *tasks, size_t first,
                         const union signals *blocked_by_host)
{
    crew.tasks = *tasks;
    crew.next_task = first;
    crew.seats_left.count = 0;
    crew.free_seats = tasks->workers - 1;
    announce(&crew.shifts);
    while (perform_a_run(0) && !is_signal_waiting(blocked_by_host))
        continue;
    size_t done = atomic_exchange(&crew.next_task, tasks->count);
    size_t seated = tasks->workers - 1 - atomic_exchange(&crew.free_seats, 0);
    for (uint32_t left; (left = crew.seats_left.count) < seated;)
        await(&crew.seats_left, left);
    return done;
}

/* Returns `first` if there is no help to be had. */
static size_t try_shift(const struct tasks *tasks, size_t first)
{
    union signals all = {.bits = ~((uint64_t)1 << (SETXID_SIGNAL - 1))}, blocked_by_host;
    if (crew.is_taken || sigprocmask(SIG_BLOCK, &all.set, &blocked_by_host.set) != 0)
        return first;
    if (!atomic_exchange(&crew.is_taken, true)) {
        crew.callers_cpu = current_cpu();
        if (helpers_muster(tasks->workers - 1))
            first = lead_shift(tasks, first, &blocked_by_host);
        crew.is_taken = false;
    }
    sigprocmask(SIG_SETMASK, &blocked_by_host.set, NULL);
    return first;
}

static void run_tasks_together(const struct tasks *tasks)
{
    for (size_t next = 0; next < tasks->count;) {
        size_t done = tasks->workers > 1 ? try_shift(tasks, next) : next;
        if (done == next)
            tasks->perform(tasks->context, done++, 0);
        next = done;
    }
}

/* Another thread may have been leading a shift. */
static void start_afresh_in_child(void)
{
    helpers_forget();
    crew.free_seats = 0;
    crew.shifts.sleepers = 0;
    crew.seats_left.sleepers = 0;
    crew.is_taken = false;
}

bool crew_prepare(size_t threads, void *(*find)(const char *name))
{
    if (!helpers_prepare(serve, find) ||
        __register_atfork(NULL, NULL, start_afresh_in_child, NULL) != 0)
        return false;
    task_runner = (struct task_runner){threads, run_tasks_together};
    return true;
}
