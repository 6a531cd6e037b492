#include "tools/dotgmp/profile/perf.h"

#include "tools/dotgmp/cli.h"
#include "tools/dotgmp/preload.h"

#include <limits.h>
#include <linux/perf_event.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { PERIOD_NANOSECONDS = 250000, PAGE_BYTES = 4096, RING_BYTES = 16 * PAGE_BYTES };

struct ring {
    int fd;
    struct perf_event_mmap_page *control; /* the ring follows its page */
};

struct range {
    uint64_t start, end;
    bool is_library;
};

struct perf {
    struct ring *rings; /* one for each CPU, as an inherited event needs */
    /* Where any process has had GMP or the library. Addresses are random enough to share a list. */
    struct range *ranges;
    size_t ring_count, range_count;
    double samples[2]; /* in GMP, and in the library */
};

/* A sample has only the address. */
union record {
    struct perf_event_header header;
    struct {
        struct perf_event_header header;
        uint64_t address;
    } sample;
    struct {
        struct perf_event_header header;
        uint32_t process, thread;
        uint64_t start, length, offset;
        char path[PATH_MAX + 8];
    } mapping;
};

static bool open_ring(struct perf *perf, int cpu)
{
    struct perf_event_attr event = {
        .size = sizeof event,
        .type = PERF_TYPE_SOFTWARE,
        .config = PERF_COUNT_SW_TASK_CLOCK,
        .sample_period = PERIOD_NANOSECONDS,
        .sample_type = PERF_SAMPLE_IP,
        .disabled = true,
        .enable_on_exec = true,
        .inherit = true,
        .mmap = true,
        .exclude_kernel = true,
        .exclude_hv = true,
    };
    int fd = (int)syscall(SYS_perf_event_open, &event, 0, cpu, -1, PERF_FLAG_FD_CLOEXEC);
    if (fd < 0)
        return false;
    void *control = mmap(NULL, PAGE_BYTES + RING_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (control == MAP_FAILED) {
        close(fd);
        return false;
    }
    APPEND(perf->rings, perf->ring_count, (struct ring){fd, control});
    return true;
}

struct perf *perf_open(void)
{
    /* A filter may answer the call by killing us. */
    if (prctl(PR_GET_SECCOMP) > 0)
        return NULL;
    struct perf *perf = allocated(calloc(1, sizeof *perf));
    for (int cpu = 0, cpus = (int)sysconf(_SC_NPROCESSORS_CONF); cpu < cpus; cpu++)
        open_ring(perf, cpu);
    if ((long)perf->ring_count >= sysconf(_SC_NPROCESSORS_ONLN))
        return perf;
    perf_close(perf);
    return NULL;
}

static void take_sample(struct perf *perf, uint64_t address)
{
    for (size_t i = perf->range_count; i-- > 0;) {
        if (address >= perf->ranges[i].start && address < perf->ranges[i].end) {
            perf->samples[perf->ranges[i].is_library]++;
            return;
        }
    }
}

static void take_mapping(struct perf *perf, const char *path, uint64_t start, uint64_t length)
{
    if (is_gmp_file(path) || is_library_file(path))
        APPEND(perf->ranges, perf->range_count,
               (struct range){start, start + length, is_library_file(path)});
}

static void take_record(struct perf *perf, const union record *record)
{
    if (record->header.type == PERF_RECORD_SAMPLE)
        take_sample(perf, record->sample.address);
    if (record->header.type == PERF_RECORD_MMAP)
        take_mapping(perf, record->mapping.path, record->mapping.start, record->mapping.length);
}

static void copy_out(void *to, const struct ring *ring, uint64_t position, size_t length)
{
    const char *data = (const char *)ring->control + PAGE_BYTES;
    for (size_t i = 0; i < length; i++)
        ((char *)to)[i] = data[(position + i) % RING_BYTES];
}

static void drain_ring(struct perf *perf, const struct ring *ring)
{
    static union record record;
    uint64_t head = __atomic_load_n(&ring->control->data_head, __ATOMIC_ACQUIRE);
    for (uint64_t at = ring->control->data_tail; at < head; at += record.header.size) {
        copy_out(&record, ring, at, sizeof record.header);
        if (record.header.size <= sizeof record) {
            copy_out(&record, ring, at, record.header.size);
            take_record(perf, &record);
        }
    }
    __atomic_store_n(&ring->control->data_tail, head, __ATOMIC_RELEASE);
}

void perf_drain(struct perf *perf)
{
    for (size_t i = 0; i < perf->ring_count; i++)
        drain_ring(perf, &perf->rings[i]);
}

struct code_shares perf_close(struct perf *perf)
{
    perf_drain(perf);
    double all_nanoseconds = 0;
    for (size_t i = 0; i < perf->ring_count; i++) {
        uint64_t nanoseconds = 0;
        if (read(perf->rings[i].fd, &nanoseconds, sizeof nanoseconds) > 0)
            all_nanoseconds += (double)nanoseconds;
        munmap(perf->rings[i].control, PAGE_BYTES + RING_BYTES);
        close(perf->rings[i].fd);
    }
    double periods =
        fmax(all_nanoseconds / PERIOD_NANOSECONDS, perf->samples[0] + perf->samples[1] + 1);
    struct code_shares shares = {perf->samples[0] / periods, perf->samples[1] / periods};
    free(perf->rings);
    free(perf->ranges);
    free(perf);
    return shares;
}
