#include "shim/core/host.h"

#include <elf.h>
#include <string.h>
#include <unistd.h>

unsigned long __getauxval(unsigned long type);

char **host_variable(const char *name)
{
    size_t length = strlen(name);
    for (char **variable = __environ; variable != NULL && *variable != NULL; variable++)
        if (strncmp(*variable, name, length) == 0 && (*variable)[length] == '=')
            return __getauxval(AT_SECURE) == 0 ? variable : NULL;
    return NULL;
}

const char *host_value(const char *name)
{
    char **variable = host_variable(name);
    return variable != NULL ? *variable + strlen(name) + 1 : NULL;
}
