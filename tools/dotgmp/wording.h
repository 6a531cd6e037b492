/* Messages are written for GMP. These fit them to the library that they are about. */
#ifndef DOTGMP_TOOL_WORDING_H
#define DOTGMP_TOOL_WORDING_H

/* `text` with `name` in place of the word GMP. */
const char *about(const char *name, const char *text);

/* The same for all that is served: under --openssl, that is GMP/OpenSSL. */
__attribute__((format_arg(1))) const char *about_all(const char *text);

/* The label of a trial's other side. */
const char *stock_label(void);

#endif
