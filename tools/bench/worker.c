/* A contender's own side: it answers requests on standard input until that is closed. */
#include "tools/bench/harness.h"

#include <dlfcn.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

static double now_ns(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec * 1e9 + (double)time.tv_nsec;
}

/* One call on each set of inputs. It also pays for first use: tables, and faults of pages. */
static limb digest_results(const struct timed_case *c, any_function *function, struct operands *x)
{
    limb digest = 0;
    do {
        c->repeat(function, x, 1);
        for (const struct integer *z = x->out; z < x->out + OUTPUTS; z++) {
            digest += (limb)z->size;
            for (int i = 0; i < abs(z->size); i++)
                digest = (digest ^ digest >> 29) * 0xffffffffffffffc5 + z->limbs[i];
        }
    } while (x->in != x->pool);
    return digest;
}

/* Its arguments: deep or local, then perhaps the libraries, then perhaps a symbol. */
int worker_main(int argc, char **argv)
{
    void *source = RTLD_DEFAULT;
    for (char *rest = argc > 2 ? argv[2] : NULL; rest != NULL;) {
        int binding = strcmp(argv[1], "deep") == 0 ? RTLD_DEEPBIND : RTLD_LOCAL;
        if ((source = dlopen(strsep(&rest, ":"), RTLD_NOW | binding)) == NULL)
            errx(2, "%s", dlerror());
    }
    if (dlsym(source, "__gmp_version") == NULL && dlsym(RTLD_DEFAULT, "__gmp_version") == NULL)
        errx(2, "no GMP is loaded");

    static struct operands operands;
    struct job current = {0};
    struct reply reply = {0};
    for (struct request r; recv(STDIN_FILENO, &r, sizeof r, 0) == sizeof r;) {
        const struct timed_case *c = &cases[r.job.case_index];
        any_function *function = dlsym(source, argc > 3 ? argv[3] : c->symbol);
        reply.ns = 0;
        if (function != NULL) {
            if (operands.pool == NULL || memcmp(&current, &r.job, sizeof current) != 0) {
                make_operands(&operands, current = r.job, source);
                reply.digest = digest_results(c, function, &operands);
            }
            c->repeat(function, &operands, r.calls / 4); /* warms caches and vector units */
            double start = now_ns();
            c->repeat(function, &operands, r.calls);
            reply.ns = (now_ns() - start + 1) / (double)r.calls; /* never 0, on a coarse clock */
        }
        send(STDIN_FILENO, &reply, sizeof reply, 0);
    }
    return EXIT_SUCCESS;
}
