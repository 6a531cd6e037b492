/* Reads the settings as the library does, and prints the thresholds that are then in force. */
#include "kernels/thresholds.h"
#include "shim/core/settings.h"

#include <stdio.h>

int main(void)
{
    settings_read();
#define X(name, ...) printf("%s %zu\n", #name, thresholds.name);
    DOTGMP_THRESHOLDS(X)
#undef X
    return 0;
}
