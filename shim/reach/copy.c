#include "shim/reach/copy.h"

#include "shim/cpu.h"
#include "shim/settings.h"

#include <string.h>

/* The releases whose internal functions were compared with what our routes assume. */
static const char *const known_versions[] = {"6.1.2", "6.2.0", "6.2.1", "6.3.0"};

bool is_gmp(const struct object *object)
{
    for (enum function f = 0; f < FUNCTION_COUNT; f++)
        if (object_symbol(object, functions[f].symbol) != NULL)
            return true;
    return false;
}

bool is_whole_gmp(const struct object *object)
{
    return object_symbol(object, "__gmp_version") != NULL;
}

static const char *version_of(const struct object *object)
{
    const char *const *version = object_address(object, "__gmp_version");
    return version != NULL && object_segment(object, *version) != NULL ? *version : "unknown";
}

/* MPIR gives the version of GMP that it imitates. */
static bool is_known(const struct copy *copy)
{
    for (size_t i = 0; i < sizeof known_versions / sizeof *known_versions; i++)
        if (strcmp(copy->version, known_versions[i]) == 0)
            return object_symbol(&copy->object, "__mpir_version") == NULL;
    return false;
}

static unsigned build_of(const struct object *object)
{
    unsigned build = 0;
    if (object_symbol(object, "__gmpn_cpuvec") != NULL)
        build |= FAT;
    if (!bindings_exist(object))
        build |= SYMBOLIC;
    if (strncmp(object_name(object), "libgmp.so", strlen("libgmp.so")) != 0)
        build |= BUNDLED;
    return build != 0 ? build : PLAIN;
}

void copy_examine(struct copy *copy)
{
    const struct object *object = &copy->object;
    copy->version = version_of(object);
    copy->build = build_of(object);
    copy->gmp.known_version = is_known(copy);
    copy->gmp.is_foreign = !is_whole_gmp(object);
    for (enum function f = 0; f < FUNCTION_COUNT; f++)
        copy->gmp.function[f] = (code_address)object_address(object, functions[f].symbol);
    copy->gmp.sec_powm_itch = object_address(object, "__gmpn_sec_powm_itch");
    copy->gmp.sec_div_r_itch = object_address(object, "__gmpn_sec_div_r_itch");
    copy->gmp.sec_div_r = object_address(object, "__gmpn_sec_div_r");
    if ((copy->build & FAT) && copy->gmp.known_version)
        table_read(copy);
}

static void open_spare_link(struct copy *copy)
{
    for (struct link *link = &links[EXPORTED_LINK + 1]; link < links + LINK_COUNT; link++) {
        if (!link->open) {
            copy->link = link;
            link_open(link, &copy->gmp);
            return;
        }
    }
    copy->problem = TOO_MANY_COPIES;
}

static void reach_direct_calls(struct copy *copy, bool idle)
{
    if (!settings.patch)
        copy->problem = PATCH_FORBIDDEN;
    else if (!idle)
        copy->problem = IN_USE;
    else
        redirect_entries(copy);
}

void copy_reach(struct copy *copy, bool idle)
{
    if (copy->problem == OVERRIDDEN)
        return;
    if (!copy->gmp.is_foreign && (copy->load != AT_START || (copy->build & (FAT | SYMBOLIC))))
        open_spare_link(copy);

    if (!cpu_runs_kernels()) {
        copy->problem = NO_IFMA;
    } else if (!copy->gmp.known_version) {
        copy->problem = UNKNOWN_VERSION;
    } else if (copy->link != NULL) {
        if (table_point_at_link(copy))
            copy->reached |= BY_TABLE;
        if (copy->build & SYMBOLIC)
            reach_direct_calls(copy, idle);
    }
}

void copy_release(struct copy *copy)
{
    if (copy->link != NULL)
        link_close(copy->link);
    redirect_release(copy);
}
