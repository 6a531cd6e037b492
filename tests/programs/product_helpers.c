/* What a host can see of the helpers. Those scenarios that print give a number of helpers. */
#include "tests/programs/product.h"

#include <dirent.h>
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stddef.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum { HOST_THREADS = 4, PRODUCTS = 2, INTERRUPTS = 40, UNSUPPORTED = 77 };

static long other_threads(void)
{
    return memory_kib("Threads:") - 1;
}

/* Each helper must block all that can be blocked, but for the two signals that glibc keeps. */
static void check_masks(void)
{
    const unsigned long EXEMPT = 1UL << (SIGKILL - 1) | 1UL << (SIGSTOP - 1) | 3UL << 31;
    DIR *tasks = opendir("/proc/self/task");
    for (struct dirent *task; tasks != NULL && (task = readdir(tasks)) != NULL;) {
        char line[300];
        snprintf(line, sizeof line, "/proc/self/task/%s/status", task->d_name);
        long id = strtol(task->d_name, NULL, 10);
        FILE *status = id > 0 && id != getpid() ? fopen(line, "re") : NULL;
        unsigned long mask = 0;
        while (status != NULL && fgets(line, sizeof line, status) != NULL)
            if (strncmp(line, "SigBlk:", 7) == 0)
                mask = strtoul(line + 7, NULL, 16);
        if (mask != 0 && (mask | EXEMPT) != -1UL)
            errx(1, "a helper blocks only %lx", mask);
        if (status != NULL)
            fclose(status);
    }
    if (tasks == NULL || closedir(tasks) != 0)
        err(1, "cannot list the threads");
}

static void *watch(void *most)
{
    for (;; usleep(500)) {
        pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
        long now = other_threads();
        *(long *)most = now > *(long *)most ? now : *(long *)most;
        check_masks();
        pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, NULL);
    }
    return NULL;
}

static void *multiply(void *limbs)
{
    struct product p = product_new((mp_size_t)limbs, (mp_size_t)limbs);
    for (int i = 0; i < PRODUCTS; i++) {
        errno = EDOM;
        product_check(&p);
        if (errno != EDOM)
            errx(1, "errno changed");
    }
    free(p.a);
    return NULL;
}

/* The most that there are at once, while the main thread and `others` multiply. */
static long most_helpers(mp_size_t limbs, int others)
{
    pthread_t watcher, threads[HOST_THREADS];
    long most = 0;
    for (int i = 0; i < others; i++)
        pthread_create(&threads[i], NULL, multiply, (void *)limbs);
    pthread_create(&watcher, NULL, watch, &most);
    multiply((void *)limbs);
    for (int i = 0; i < others; i++)
        pthread_join(threads[i], NULL);
    usleep(5000);
    pthread_cancel(watcher);
    pthread_join(watcher, NULL);
    return most - others - 1;
}

static void count(mp_size_t limbs)
{
    printf("%ld\n", most_helpers(limbs, 0));
}

static void count_among_threads(mp_size_t limbs)
{
    printf("%ld\n", most_helpers(limbs, HOST_THREADS));
}

static void count_in_child(mp_size_t limbs)
{
    int status = 0;
    multiply((void *)limbs);
    if (fork() == 0)
        count(limbs);
    else if (wait(&status) < 0 || status != 0)
        errx(1, "the child failed");
}

static void count_after_idling(mp_size_t limbs)
{
    multiply((void *)limbs);
    while (other_threads() > 0)
        usleep(10000);
    count(limbs);
}

static void say_goodbye(void)
{
    puts("exit handlers ran");
}

static void end_main_thread(mp_size_t limbs)
{
    atexit(say_goodbye);
    multiply((void *)limbs);
    pthread_exit(NULL);
}

/* It waits for every thread to answer a signal. */
static void set_ids(mp_size_t limbs)
{
    pthread_t thread;
    pthread_create(&thread, NULL, multiply, (void *)limbs);
    while (pthread_tryjoin_np(thread, NULL) != 0)
        if (setgid(getgid()) != 0)
            err(1, "setgid");
}

static void refuse(unsigned number)
{
    struct sock_filter filter[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, number, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    struct sock_fprog program = {sizeof filter / sizeof filter[0], filter};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L) != 0 ||
        prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) != 0)
        err(UNSUPPORTED, "seccomp");
}

static void without_clone(mp_size_t limbs)
{
    refuse(SYS_clone);
    refuse(SYS_clone3);
    multiply((void *)limbs);
    printf("%ld\n", other_threads());
}

static void without_masks(mp_size_t limbs)
{
    refuse(SYS_rt_sigprocmask);
    multiply((void *)limbs);
    printf("%ld\n", other_threads());
}

static sigjmp_buf escape;
static mp_limb_t *pages;
static size_t page_bytes;

/* A helper that touched the operands or the result after this would crash. */
static void take_memory_and_jump(int number)
{
    mprotect(pages, page_bytes, PROT_NONE); /* NOLINT(bugprone-signal-handler): a system call */
    siglongjmp(escape, number);
}

static void abandon(const struct product *p, long microseconds)
{
    if (sigsetjmp(escape, 1) != 0)
        return;
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = microseconds}, NULL);
    for (;;)
        mpn_mul(p->r, p->a, p->an, p->b, p->bn);
}

/* The product after each jump takes over the abandoned scratch. */
static void jump_and_free(mp_size_t limbs)
{
    struct product next = product_new(limbs, limbs);
    page_bytes = 4 * (size_t)limbs * sizeof(mp_limb_t);
    pages = mmap(NULL, page_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    memcpy(pages, next.a, page_bytes / 2);
    signal(SIGALRM, take_memory_and_jump);
    for (long i = 0; i < INTERRUPTS; i++) {
        mprotect(pages, page_bytes, PROT_READ | PROT_WRITE);
        abandon(&(struct product){pages, pages + limbs, pages + 2 * limbs, limbs, limbs},
                10 + i * limbs / 1000);
        product_check(&next);
    }
    free(next.a);
}

int main(int argc, char **argv)
{
    static const struct scenario SCENARIOS[] = {
        {"count", count},
        {"among-threads", count_among_threads},
        {"in-child", count_in_child},
        {"after-idling", count_after_idling},
        {"end-main-thread", end_main_thread},
        {"set-ids", set_ids},
        {"without-clone", without_clone},
        {"without-masks", without_masks},
        {"jump-and-free", jump_and_free},
        {0},
    };
    return play_scenario(SCENARIOS, argc, argv);
}
