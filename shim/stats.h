/* DOTGMP_STATS: calls by function and size class, reported at exit. */
#ifndef DOTGMP_SHIM_STATS_H
#define DOTGMP_SHIM_STATS_H

#include "shim/functions.h"

void stats_start(void);

void stats_count(enum function function, size_t size, bool accelerated);

/* Corrects the count of a call that was accepted, and then went to GMP after all. */
void stats_fell_back(enum function function, size_t size);

/* Adds whole lines to the report at once. Does nothing when DOTGMP_STATS is off. */
void stats_write(const char *text, size_t length);

#endif
