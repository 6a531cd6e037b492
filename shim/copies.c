#include "shim/copies.h"

#include "shim/start.h"

#include <dlfcn.h>

void copies_connect(struct link *link, enum function function)
{
    (void)function;
    shim_start();
    struct gmp_originals gmp = {.known_version = true};
    for (enum function f = 0; f < FUNCTION_COUNT; f++)
        gmp.function[f] = (code_address)dlsym(RTLD_NEXT, functions[f].symbol);
    gmp.sec_powm_itch = dlsym(RTLD_NEXT, "__gmpn_sec_powm_itch");
    gmp.sec_div_r_itch = dlsym(RTLD_NEXT, "__gmpn_sec_div_r_itch");
    gmp.sec_div_r = dlsym(RTLD_NEXT, "__gmpn_sec_div_r");
    link_open(link, &gmp);
}
