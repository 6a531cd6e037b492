#include "tools/dotgmp/preload.h"

#include "tools/dotgmp/cli.h"

#include <dlfcn.h>
#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define LIBRARY_NAME "libdotgmp.so"
#define OPENSSL_LIBRARY_NAME "libdotssl.so"

const char *own_path(void)
{
    static const char *path;
    if (path == NULL && (path = realpath("/proc/self/exe", NULL)) == NULL)
        fail("cannot find my own file through /proc/self/exe: %m");
    return path;
}

static const char *readable_file(const char *path)
{
    struct stat file;
    bool readable = stat(path, &file) == 0 && S_ISREG(file.st_mode) && access(path, R_OK) == 0;
    return readable ? realpath(path, NULL) : NULL;
}

const char *library_path(void)
{
    const char *chosen = variable("DOTGMP_LIBRARY");
    if (chosen[0] != '\0') {
        const char *path = readable_file(chosen);
        if (path == NULL)
            fail("DOTGMP_LIBRARY names no readable file: %s", chosen);
        return path;
    }
    const char *folder = dirname(formatted("%s", own_path()));
    const char *path = readable_file(formatted("%s/" LIBRARY_NAME, folder));
    if (path == NULL)
        path = readable_file(formatted("%s/../lib/" LIBRARY_NAME, folder));
    if (path == NULL)
        fail("cannot find " LIBRARY_NAME " in %s or in %s/../lib", folder, folder);
    return path;
}

const char *openssl_library_path(void)
{
    const char *folder = dirname(formatted("%s", library_path()));
    const char *path = readable_file(formatted("%s/" OPENSSL_LIBRARY_NAME, folder));
    if (path == NULL)
        fail("--openssl needs " OPENSSL_LIBRARY_NAME ", which is not in %s", folder);
    return path;
}

static const char *file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

bool is_gmp_file(const char *path)
{
    return strncmp(file_name(path), "libgmp", strlen("libgmp")) == 0 ||
           (serves_openssl() && strncmp(file_name(path), "libcrypto", strlen("libcrypto")) == 0);
}

bool is_library_file(const char *path)
{
    static const char *name;
    if (name == NULL)
        name = file_name(library_path());
    return strcmp(file_name(path), name) == 0 || strcmp(file_name(path), OPENSSL_LIBRARY_NAME) == 0;
}

/* The loader splits LD_PRELOAD at spaces and colons and expands $NAMES, and has no escape. */
static bool loader_accepts(const char *path)
{
    return path[0] == '/' && strpbrk(path, " :$") == NULL;
}

/* Makes the folder, with its parents. True if nobody else can put a library in it. */
static bool make_own_folder(char *path)
{
    for (char *slash = path; (slash = strchr(slash + 1, '/')) != NULL; *slash = '/') {
        *slash = '\0';
        mkdir(path, 0755);
    }
    mkdir(path, 0755);
    struct stat folder;
    return lstat(path, &folder) == 0 && S_ISDIR(folder.st_mode) && folder.st_uid == geteuid() &&
           (folder.st_mode & (S_IWGRP | S_IWOTH)) == 0;
}

/* A symbolic link to the library, or null. It stays, since the command's children may need it at
 * any later time, and its name depends on the path alone, so runs share it. */
static const char *link_in(char *folder, const char *library)
{
    if (!loader_accepts(folder) || !make_own_folder(folder))
        return NULL;
    unsigned long hash = 0;
    for (const char *c = library; *c != '\0'; c++)
        hash = hash * 1000003 + (unsigned char)*c;
    bool serves_ssl = strcmp(file_name(library), OPENSSL_LIBRARY_NAME) == 0;
    const char *name = serves_ssl ? OPENSSL_LIBRARY_NAME : LIBRARY_NAME;
    const char *link = formatted("%s/%016lx-%s", folder, hash, name);
    if (symlink(library, link) != 0 && errno != EEXIST)
        return NULL;
    const char *target = readable_file(link);
    return target != NULL && strcmp(target, library) == 0 ? link : NULL;
}

/* A name for the library that the loader accepts and that outlasts a restart, or null. */
static const char *lasting_name(const char *library)
{
    if (loader_accepts(library))
        return library;
    const char *state = variable("XDG_STATE_HOME"), *home = variable("HOME");
    if (state[0] != '\0')
        return link_in(formatted("%s/dotgmp", state), library);
    return home[0] != '\0' ? link_in(formatted("%s/.local/state/dotgmp", home), library) : NULL;
}

static const char *loadable_name(const char *library)
{
    const char *name = lasting_name(library);
    if (name == NULL)
        name = link_in(formatted("/tmp/dotgmp-%u", geteuid()), library);
    if (name == NULL)
        fail("LD_PRELOAD cannot hold the path %s, and no link to it could be made. Set "
             "XDG_STATE_HOME to a writable folder with no space, colon or $ in its path.",
             shell_word(library));
    return name;
}

/* Only a shim has its target's functions without its target's version. */
static bool is_shim(void *handle)
{
    return (dlsym(handle, "__gmpn_add_n") != NULL && dlsym(handle, "__gmp_version") == NULL) ||
           (serves_openssl() && dlsym(handle, "BN_gcd") != NULL &&
            dlsym(handle, "BN_CTX_new") == NULL);
}

bool shim_is_loaded(void)
{
    return is_shim(RTLD_DEFAULT);
}

/* What LD_PRELOAD names is loaded in this process too, so a renamed shim can be recognised. */
static bool names_shim(const char *entry)
{
    if (strstr(file_name(entry), LIBRARY_NAME) != NULL)
        return true;
    void *handle = dlopen(entry, RTLD_LAZY | RTLD_NOLOAD);
    return handle != NULL && is_shim(handle);
}

static const char *appended(const char *list, const char *entry)
{
    return list[0] == '\0' ? entry : formatted("%s:%s", list, entry);
}

const char *preload_without_shim(void)
{
    const char *kept = "";
    char *rest = formatted("%s", variable("LD_PRELOAD"));
    for (const char *entry; (entry = strsep(&rest, " :")) != NULL;)
        if (entry[0] != '\0' && !names_shim(entry))
            kept = appended(kept, entry);
    return kept;
}

const char *preload_with_shim(void)
{
    const char *preload = appended(preload_without_shim(), loadable_name(library_path()));
    return serves_openssl() ? appended(preload, loadable_name(openssl_library_path())) : preload;
}

const char *with_system_gmp(const char *preload)
{
    return with_library(preload, SYSTEM_GMP);
}

const char *with_library(const char *preload, const char *library)
{
    return appended(preload, library);
}

const char *enabling_line(void)
{
    /* A link under /tmp must not go into a profile: after a restart, anyone could replace it. */
    if (lasting_name(library_path()) == NULL)
        return formatted("%sexec %s run%s -- \"$SHELL\"", flag_assignments(),
                         shell_word(own_path()), flag_words());
    return formatted("export %sLD_PRELOAD=%s", flag_assignments(), shell_word(preload_with_shim()));
}
