#include "tests/soak/stock.h"

#include <dlfcn.h>
#include <err.h>
#include <stdio.h>
#include <string.h>

static void *stock;

limb call_function(void *function, struct arguments arguments)
{
    typedef uintptr_t w;
    const w *a = arguments.word;
    return ((limb(*)(w, w, w, w, w, w, w, w))function)(a[0], a[1], a[2], a[3], a[4], a[5], a[6],
                                                       a[7]);
}

void stock_load(void)
{
    stock = dlmopen(LM_ID_NEWLM, "libgmp.so.10", RTLD_NOW);
    if (stock == NULL)
        errx(2, "%s", dlerror());
}

static void *find(void *scope, const char *name)
{
    char symbol[64];
    snprintf(symbol, sizeof symbol, strncmp(name, "mp", 2) == 0 ? "__g%s" : "__gmpn_%s", name);
    void *function = dlsym(scope, symbol);
    if (function == NULL)
        errx(2, "%s", dlerror());
    return function;
}

void *stock_function(const char *name)
{
    return find(stock, name);
}

void *preloaded_function(const char *name)
{
    return find(RTLD_DEFAULT, name);
}
