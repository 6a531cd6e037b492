/* A program without GMP, which loads and uses plugins as its arguments say. For example:
 *
 *     host open=a.so open=b.so use=0 call=work close use=1 call=work
 */
#include "tests/guest/host.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { MAX_LIBRARIES = 64 };

static void *libraries[MAX_LIBRARIES];
static size_t library_count, current;

void *host_symbol(const char *name)
{
    void *address = dlsym(libraries[current] ? libraries[current] : RTLD_DEFAULT, name);
    if (address == NULL)
        errx(1, "%s", dlerror());
    return address;
}

static void open_with(const char *path, int flags)
{
    REQUIRE(library_count < MAX_LIBRARIES);
    current = library_count++;
    libraries[current] = dlopen(path, flags);
    if (libraries[current] == NULL)
        errx(1, "%s", dlerror());
}

static void open_local(const char *path)
{
    open_with(path, RTLD_NOW | RTLD_LOCAL);
}

static void open_global(const char *path)
{
    open_with(path, RTLD_LAZY | RTLD_GLOBAL);
}

static void open_deep(const char *path)
{
    open_with(path, RTLD_LAZY | RTLD_DEEPBIND);
}

static void fail_to_open(const char *path)
{
    REQUIRE(dlopen(path, RTLD_NOW) == NULL);
}

static void use(const char *number)
{
    current = strtoul(number, NULL, 10);
    REQUIRE(current < library_count);
}

static void close_current(const char *unused)
{
    (void)unused;
    REQUIRE(dlclose(libraries[current]) == 0);
    libraries[current] = NULL;
}

/* Closes the library, sees that its GMP has gone too, and takes the place where that was. */
static void evict(const char *unused)
{
    Dl_info gmp;
    REQUIRE(dladdr(host_symbol("__gmpz_init"), &gmp) != 0);
    close_current(unused);
    size_t bytes = (size_t)((char *)gmp.dli_saddr - (char *)gmp.dli_fbase);
    int flags = MAP_PRIVATE | MAP_ANONYMOUS;
    REQUIRE(mmap(gmp.dli_fbase, bytes, PROT_NONE, flags, -1, 0) == gmp.dli_fbase);
}

static void call(const char *name)
{
    printf("%s %lx\n", name, ((plugin_function *)host_symbol(name))());
}

/* Calls a function while an error is waiting to be read. */
static void call_with_dlerror(const char *name)
{
    plugin_function *function = host_symbol(name);
    REQUIRE(dlsym(RTLD_DEFAULT, "no_such_symbol") == NULL);
    unsigned long result = function();
    const char *error = dlerror();
    printf("%s %lx, then %s\n", name, result, error ? strrchr(error, ' ') + 1 : "no error");
}

/* Calls mpn_add_n without linking to it. */
static void add_by_name(const char *unused)
{
    (void)unused;
    unsigned long (*add)(void *, const void *, const void *, long) = host_symbol("__gmpn_add_n");
    unsigned long x[100] = {21};
    add(x, x, x, 100);
    printf("%lu\n", x[0]);
}

static const struct {
    const char *name;
    step *run;
} steps[] = {
    {"open", open_local},
    {"open-global", open_global},
    {"open-deep", open_deep},
    {"fail-to-open", fail_to_open},
    {"use", use},
    {"close", close_current},
    {"evict", evict},
    {"call", call},
    {"call-with-dlerror", call_with_dlerror},
    {"add-by-name", add_by_name},
    {"race-and-fork", race_and_fork},
    {"call-on-small-stack", call_on_small_stack},
    {"keep-calling", keep_calling},
    {"stop-calling", stop_calling},
    {"fork-inside-fork", fork_inside_fork},
    {"jump-out-of-fork", jump_out_of_fork},
    {"call-in-sandbox", call_in_sandbox},
    {"show-process", show_process},
    {"leave-gap", leave_gap},
    {"deny-exec-gain", deny_exec_gain},
    {"deny", deny_system_call},
    {"show-code", show_code},
    {"show-entry", show_entry},
};

static step *step_named(const char *name)
{
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++)
        if (strcmp(name, steps[i].name) == 0)
            return steps[i].run;
    errx(2, "no step is named %s", name);
}

int main(int argc, char **argv)
{
    REQUIRE(errno == 0 && dlerror() == NULL);
    for (int i = 1; i < argc; i++) {
        char *argument = argv[i];
        const char *name = strsep(&argument, "=");
        step_named(name)(argument);
    }
    puts("done");
    return 0;
}
