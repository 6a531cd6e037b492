/* DOTGMP_STATS: calls by function and size class, reported at exit. */
#ifndef DOTGMP_SHIM_CORE_STATS_H
#define DOTGMP_SHIM_CORE_STATS_H

#include "shim/core/table.h"

enum { SIZE_CLASSES = 40 };

/* Class k holds the sizes from 2^k to 2^(k+1) - 1. */
INLINE size_t size_class(size_t size)
{
    return min_size(bit_length(size | 1), SIZE_CLASSES) - 1;
}

void stats_start(void);

void stats_count(size_t function, size_t size, bool accelerated);

/* Corrects the count of a call that was accepted, and then was forwarded after all. */
void stats_fell_back(size_t function, size_t size);

/* Adds whole lines to the report at once. Does nothing when DOTGMP_STATS is off. */
void stats_write(const char *text, size_t length);

#endif
