/* A loaded ELF object, read through its own dynamic section. Unlike dlsym, this sees objects
 * outside the global scope, allocates nothing and leaves dlerror alone. */
#ifndef DOTGMP_SHIM_REACH_OBJECT_H
#define DOTGMP_SHIM_REACH_OBJECT_H

#include <link.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { PAGE_BYTES = 4096 };

struct object {
    const char *path; /* empty for the program itself */
    uint8_t *base;
    const Elf64_Phdr *segments;
    size_t segment_count;
    const Elf64_Dyn *dynamic;
    const Elf64_Sym *symbols;
    const char *strings;
    const uint32_t *gnu_hash, *sysv_hash;
    struct {
        const Elf64_Rela *rows;
        size_t count;
    } relocations[2]; /* of data, and of the PLT */
};

/* A word that the loader fills with the address of a symbol. */
struct binding {
    const char *symbol;
    const Elf64_Sym *row; /* of the symbol */
    void **slot;
    bool is_variable; /* the object may have changed it since */
};

/* Only the path and the segments. */
struct object object_outline(const struct dl_phdr_info *info);

/* Completes an outline, or an object of which only `base` and `dynamic` are set. False if the
 * object has no symbols to read. */
bool object_read(struct object *object);

/* The loaded segment that holds an address, or null. */
const Elf64_Phdr *object_segment(const struct object *object, const void *address);

/* The object's own definition of a name, or null. */
const Elf64_Sym *object_symbol(const struct object *object, const char *name);
void *object_address(const struct object *object, const char *name);

/* The version that a symbol of the object has or asks for, or null. */
const char *object_symbol_version(const struct object *object, const Elf64_Sym *symbol);

size_t object_symbol_count(const struct object *object);

/* The name by which others ask for the object. */
const char *object_name(const struct object *object);

/* Whether `library` is one of the object's direct dependencies. */
bool object_needs(const struct object *object, const struct object *library);

/* Steps through the object's bindings. `cursor` starts at 0. */
bool object_next_binding(const struct object *object, size_t *cursor, struct binding *binding);

/* The object's __dso_handle, or null. */
void *object_handle(const struct object *object);

/* Stores a word of data, read-only or not. False if it lies among code, or the system refuses. */
bool object_store(const struct object *object, void **slot, void *value);

static inline uint8_t *page_of(const void *address)
{
    return (uint8_t *)address - (uintptr_t)address % PAGE_BYTES;
}

#endif
