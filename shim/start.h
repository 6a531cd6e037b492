#ifndef DOTGMP_SHIM_START_H
#define DOTGMP_SHIM_START_H

/* Reads the settings and starts the counters, once. Safe before our constructor has run. */
void shim_start(void);

#endif
