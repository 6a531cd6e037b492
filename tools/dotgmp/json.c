#include "tools/dotgmp/json.h"

#include <math.h>
#include <stdio.h>

/* The length of the well-formed UTF-8 character at `text`, or 0. */
static int character_length(const unsigned char *text)
{
    static const unsigned LEAST[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    if (text[0] < 0x80)
        return 1;
    if (text[0] < 0xc0 || text[0] >= 0xf8)
        return 0;
    int length = 2 + (text[0] >= 0xe0) + (text[0] >= 0xf0);
    unsigned code = text[0] & (0x7fU >> length);
    for (int i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3f);
    }
    bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
    return code >= LEAST[length] && code <= 0x10ffff && !is_surrogate ? length : 0;
}

static void put_string(const char *text)
{
    if (text == NULL) {
        fputs("null", stdout);
        return;
    }
    putchar('"');
    for (const unsigned char *c = (const unsigned char *)text; *c != '\0';) {
        int length = character_length(c);
        if (length == 0)
            fputs("\\ufffd", stdout);
        else if (*c == '"' || *c == '\\')
            printf("\\%c", *c);
        else if (*c < ' ')
            printf("\\u%04x", *c);
        else
            fwrite(c, 1, (size_t)length, stdout);
        c += length > 0 ? length : 1;
    }
    putchar('"');
}

/* What goes before the next member or element. */
static const char *separator = "";

static void put_key(const char *key)
{
    fputs(separator, stdout);
    separator = ", ";
    if (key != NULL)
        printf("\"%s\": ", key);
}

void json_begin(const char *key, char bracket)
{
    put_key(key);
    putchar(bracket);
    separator = "";
}

void json_end(char bracket)
{
    putchar(bracket);
    separator = ", ";
}

void json_string(const char *key, const char *value)
{
    put_key(key);
    put_string(value);
}

void json_number(const char *key, double value)
{
    put_key(key);
    if (!isfinite(value))
        fputs("null", stdout);
    else
        printf(value == floor(value) ? "%.0f" : "%.6g", value);
}

void json_boolean(const char *key, bool value)
{
    put_key(key);
    fputs(value ? "true" : "false", stdout);
}
