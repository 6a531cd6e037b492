#ifndef DOTGMP_TOOL_CHART_H
#define DOTGMP_TOOL_CHART_H

#include "tools/dotgmp/profile.h"

/* The calls by function, with their sizes and a bar for the share that was accelerated. */
void print_chart(const struct profile *profile);

#endif
