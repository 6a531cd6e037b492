/* Makes a known number of additions, in the way that the argument names: 1000 of 100 limbs and
 * 1000 of 2 limbs in each thread or process that takes part. */
#include <fcntl.h>
#include <gmp.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CALLS = 1000, LONG_LIMBS = 100, SHORT_LIMBS = 2, THREADS = 8 };

static void *add(void *unused)
{
    mp_limb_t x[LONG_LIMBS] = {1};
    for (int i = 0; i < CALLS; i++) {
        mpn_add_n(x, x, x, LONG_LIMBS);
        mpn_add_n(x, x, x, SHORT_LIMBS);
    }
    return unused;
}

static void add_in_threads(void)
{
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        if (pthread_create(&threads[i], NULL, add, NULL) != 0)
            abort();
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
}

static void add_in_child(void (*leave)(int))
{
    if (fork() == 0) {
        add(NULL);
        leave(0);
    }
    wait(NULL);
}

int main(int argc, char **argv)
{
    const char *way = argc > 1 ? argv[1] : "";
    add(NULL);
    if (strcmp(way, "threads") == 0) {
        add_in_threads();
    } else if (strcmp(way, "children") == 0) {
        add_in_child(exit);
        add_in_child(_exit);
    } else if (strcmp(way, "chdir") == 0) {
        return chdir("/");
    } else if (strcmp(way, "close-stderr") == 0) {
        return close(STDERR_FILENO);
    } else if (strcmp(way, "reuse-stderr") == 0) {
        close(STDERR_FILENO);
        return open(argv[2], O_WRONLY | O_CREAT, 0600) != STDERR_FILENO;
    }
    return 0;
}
