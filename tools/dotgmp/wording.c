#include "tools/dotgmp/wording.h"

#include "tools/dotgmp/cli.h"

#include <ctype.h>
#include <string.h>

const char *about(const char *name, const char *text)
{
    static const char WORD[] = "GMP";
    const char *done = "";
    for (const char *at; (at = strstr(text, WORD)) != NULL; text = at + strlen(WORD)) {
        bool is_word = at == text || !isalpha((unsigned char)at[-1]);
        done = formatted("%s%.*s%s", done, (int)(at - text), text, is_word ? name : WORD);
    }
    return formatted("%s%s", done, text);
}

const char *about_all(const char *text)
{
    return serves_openssl() ? about("GMP/OpenSSL", text) : text;
}

const char *stock_label(void)
{
    return serves_openssl() ? "Stock" : "Stock GMP";
}
