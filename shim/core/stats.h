/* DOTGMP_STATS: calls by function and size class, reported at exit. */
#ifndef DOTGMP_SHIM_CORE_STATS_H
#define DOTGMP_SHIM_CORE_STATS_H

#include "shim/core/table.h"

void stats_start(void);

void stats_count(size_t function, size_t size, bool accelerated);

/* Corrects the count of a call that was accepted, and then was forwarded after all. */
void stats_fell_back(size_t function, size_t size);

/* Adds whole lines to the report at once. Does nothing when DOTGMP_STATS is off. */
void stats_write(const char *text, size_t length);

#endif
