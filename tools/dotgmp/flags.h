/* The options that several subcommands share. Most only set a variable of the library. */
#ifndef DOTGMP_TOOL_FLAGS_H
#define DOTGMP_TOOL_FLAGS_H

struct flag {
    const char *name;
    const char *variable; /* or null */
    const char *value;    /* null if the option takes a count, or auto */
    const char *subcommands;
    const char *help;
};

/* A row gives the parsing, the help, and the flag's part in the line that `ab` offers. */
static const struct flag FLAGS[] = {
    {"verify", "DOTGMP_VERIFY", "1", "run doctor",
     "check each accelerated call against GMP, and abort on a\nmismatch; slower than GMP alone"},
    {"scalar", "DOTGMP_SCALAR", "1", "run ab doctor tune",
     "use only the routes that need no AVX-512"},
    {"threads", "DOTGMP_THREADS", NULL, "run ab",
     "share long products between this many threads, or auto"},
    {"openssl", NULL, "", "run ab doctor", "also speed up OpenSSL, with libdotssl.so"},
};

#endif
