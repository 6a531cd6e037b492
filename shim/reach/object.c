#include "shim/reach/object.h"

#include <string.h>
#include <sys/mman.h>

static const Elf64_Phdr *find_segment(const struct object *object, uint32_t type)
{
    for (size_t i = 0; i < object->segment_count; i++)
        if (object->segments[i].p_type == type)
            return &object->segments[i];
    return NULL;
}

/* Zero if the tag is absent. */
static size_t dynamic_value(const struct object *object, int64_t tag)
{
    for (const Elf64_Dyn *entry = object->dynamic; entry->d_tag != DT_NULL; entry++)
        if (entry->d_tag == tag)
            return entry->d_un.d_val;
    return 0;
}

/* The loader has added the base to these already, unless the dynamic section is read-only. */
static const void *dynamic_pointer(const struct object *object, int64_t tag)
{
    size_t value = dynamic_value(object, tag);
    const Elf64_Phdr *segment = find_segment(object, PT_DYNAMIC);
    bool is_offset = value != 0 && segment != NULL && (segment->p_flags & PF_W) == 0;
    return (const void *)(value + (is_offset ? (uintptr_t)object->base : 0));
}

struct object object_outline(const struct dl_phdr_info *info)
{
    return (struct object){
        .path = info->dlpi_name,
        .base = (uint8_t *)info->dlpi_addr,
        .segments = info->dlpi_phdr,
        .segment_count = info->dlpi_phnum,
    };
}

bool object_read(struct object *object)
{
    const Elf64_Phdr *dynamic = find_segment(object, PT_DYNAMIC);
    if (dynamic != NULL)
        object->dynamic = (const Elf64_Dyn *)(object->base + dynamic->p_vaddr);
    if (object->dynamic == NULL)
        return false;
    object->symbols = dynamic_pointer(object, DT_SYMTAB);
    object->strings = dynamic_pointer(object, DT_STRTAB);
    object->gnu_hash = dynamic_pointer(object, DT_GNU_HASH);
    object->sysv_hash = dynamic_pointer(object, DT_HASH);
    object->relocations[0].rows = dynamic_pointer(object, DT_RELA);
    object->relocations[0].count = dynamic_value(object, DT_RELASZ) / sizeof(Elf64_Rela);
    object->relocations[1].rows = dynamic_pointer(object, DT_JMPREL);
    object->relocations[1].count = dynamic_value(object, DT_PLTRELSZ) / sizeof(Elf64_Rela);
    return object->symbols && object->strings && (object->gnu_hash || object->sysv_hash);
}

const Elf64_Phdr *object_segment(const struct object *object, const void *address)
{
    uintptr_t offset = (uintptr_t)address - (uintptr_t)object->base;
    for (size_t i = 0; i < object->segment_count; i++) {
        const Elf64_Phdr *segment = &object->segments[i];
        if (segment->p_type == PT_LOAD && offset - segment->p_vaddr < segment->p_memsz)
            return segment;
    }
    return NULL;
}

static bool defines(const struct object *object, size_t index, const char *name)
{
    const Elf64_Sym *symbol = &object->symbols[index];
    return symbol->st_shndx != SHN_UNDEF && strcmp(object->strings + symbol->st_name, name) == 0;
}

/* A bucket holds the index of its first symbol. The low bit of `hashes` marks its last. */
struct gnu_table {
    uint32_t bucket_count, first_symbol;
    const uint32_t *buckets, *hashes;
};

static struct gnu_table gnu_table(const struct object *object)
{
    const uint32_t *header = object->gnu_hash;
    const uint32_t *buckets = header + 4 + 2 * (size_t)header[2];
    return (struct gnu_table){header[0], header[1], buckets, buckets + header[0]};
}

static const Elf64_Sym *gnu_lookup(const struct object *object, const char *name)
{
    struct gnu_table table = gnu_table(object);
    uint32_t hash = 5381;
    for (const char *c = name; *c != '\0'; c++)
        hash = hash * 33 + (uint8_t)*c;
    uint32_t index = table.bucket_count == 0 ? 0 : table.buckets[hash % table.bucket_count];
    for (bool last = index == 0; !last; index++) {
        uint32_t stored = table.hashes[index - table.first_symbol];
        if ((stored | 1) == (hash | 1) && defines(object, index, name))
            return &object->symbols[index];
        last = stored & 1;
    }
    return NULL;
}

static const Elf64_Sym *sysv_lookup(const struct object *object, const char *name)
{
    uint32_t bucket_count = object->sysv_hash[0];
    const uint32_t *buckets = object->sysv_hash + 2;
    const uint32_t *next = buckets + bucket_count;
    uint32_t hash = 0;
    for (const char *c = name; *c != '\0'; c++) {
        hash = (hash << 4) + (uint8_t)*c;
        hash = (hash ^ ((hash >> 24) & 0xf0)) & 0x0fffffff;
    }
    for (uint32_t i = bucket_count == 0 ? 0 : buckets[hash % bucket_count]; i != 0; i = next[i])
        if (defines(object, i, name))
            return &object->symbols[i];
    return NULL;
}

const Elf64_Sym *object_symbol(const struct object *object, const char *name)
{
    return object->gnu_hash ? gnu_lookup(object, name) : sysv_lookup(object, name);
}

void *object_address(const struct object *object, const char *name)
{
    const Elf64_Sym *symbol = object_symbol(object, name);
    if (symbol == NULL)
        return NULL;
    void *address = object->base + symbol->st_value;
    bool is_resolver = ELF64_ST_TYPE(symbol->st_info) == STT_GNU_IFUNC;
    return is_resolver ? ((void *(*)(void))address)() : address;
}

/* The records of versions are chained by offsets, and 0 ends a chain. */
static const void *next_record(const void *record, size_t offset)
{
    return offset != 0 ? (const char *)record + offset : NULL;
}

/* The loader leaves these as offsets. */
static const void *first_record(const struct object *object, int64_t tag)
{
    size_t offset = dynamic_value(object, tag);
    return offset != 0 ? object->base + offset : NULL;
}

const char *object_symbol_version(const struct object *object, const Elf64_Sym *symbol)
{
    enum { INDEX_BITS = 0x7fff };
    const Elf64_Half *indices = dynamic_pointer(object, DT_VERSYM);
    int index = indices != NULL ? indices[symbol - object->symbols] & INDEX_BITS : 0;
    if (index <= VER_NDX_GLOBAL)
        return NULL;
    for (const Elf64_Verdef *own = first_record(object, DT_VERDEF); own != NULL;
         own = next_record(own, own->vd_next))
        if (own->vd_ndx == index)
            return object->strings +
                   ((const Elf64_Verdaux *)((const char *)own + own->vd_aux))->vda_name;
    for (const Elf64_Verneed *file = first_record(object, DT_VERNEED); file != NULL;
         file = next_record(file, file->vn_next))
        for (const Elf64_Vernaux *needed = next_record(file, file->vn_aux); needed != NULL;
             needed = next_record(needed, needed->vna_next))
            if ((needed->vna_other & INDEX_BITS) == index)
                return object->strings + needed->vna_name;
    return NULL;
}

size_t object_symbol_count(const struct object *object)
{
    if (object->gnu_hash == NULL)
        return object->sysv_hash[1];
    struct gnu_table table = gnu_table(object);
    uint32_t last = 0;
    for (uint32_t i = 0; i < table.bucket_count; i++)
        last = table.buckets[i] > last ? table.buckets[i] : last;
    if (last == 0)
        return table.first_symbol;
    while ((table.hashes[last - table.first_symbol] & 1) == 0)
        last++;
    return (size_t)last + 1;
}

static const char *file_name(const char *path)
{
    for (const char *slash; (slash = strchr(path, '/')) != NULL;)
        path = slash + 1;
    return path;
}

const char *object_name(const struct object *object)
{
    size_t soname = dynamic_value(object, DT_SONAME);
    return soname != 0 ? object->strings + soname : file_name(object->path);
}

bool object_needs(const struct object *object, const struct object *library)
{
    const char *name = object_name(library);
    for (const Elf64_Dyn *entry = object->dynamic; entry->d_tag != DT_NULL; entry++)
        if (entry->d_tag == DT_NEEDED &&
            strcmp(file_name(object->strings + entry->d_un.d_val), name) == 0)
            return true;
    return false;
}

static const Elf64_Rela *relocation(const struct object *object, size_t index)
{
    for (size_t table = 0; table < 2; table++) {
        if (index < object->relocations[table].count)
            return &object->relocations[table].rows[index];
        index -= object->relocations[table].count;
    }
    return NULL;
}

bool object_next_binding(const struct object *object, size_t *cursor, struct binding *binding)
{
    for (const Elf64_Rela *row; (row = relocation(object, (*cursor)++)) != NULL;) {
        size_t type = ELF64_R_TYPE(row->r_info);
        if (type == R_X86_64_JUMP_SLOT || type == R_X86_64_GLOB_DAT ||
            (type == R_X86_64_64 && row->r_addend == 0)) {
            binding->row = &object->symbols[ELF64_R_SYM(row->r_info)];
            binding->symbol = object->strings + binding->row->st_name;
            binding->slot = (void **)(object->base + row->r_offset);
            binding->is_variable = type == R_X86_64_64;
            return true;
        }
    }
    return false;
}

/* The handle is not exported. It is the first word of data that points to itself. */
void *object_handle(const struct object *object)
{
    for (size_t i = 0; i < object->segment_count; i++) {
        const Elf64_Phdr *segment = &object->segments[i];
        if (segment->p_type != PT_LOAD || (segment->p_flags & PF_W) == 0)
            continue;
        void **words = (void **)(object->base + segment->p_vaddr / sizeof *words * sizeof *words);
        for (size_t k = 0; k < segment->p_filesz / sizeof *words; k++)
            if (words[k] == &words[k])
                return &words[k];
    }
    return NULL;
}

/* The loader seals the pages of this segment once it has relocated them, except a partial last. */
static bool is_sealed(const struct object *object, const void *address)
{
    const Elf64_Phdr *relro = find_segment(object, PT_GNU_RELRO);
    if (relro == NULL)
        return false;
    const uint8_t *start = object->base + relro->p_vaddr;
    return page_of(address) >= page_of(start) && page_of(address) < page_of(start + relro->p_memsz);
}

bool object_store(const struct object *object, void **slot, void *value)
{
    const Elf64_Phdr *segment = object_segment(object, slot);
    if (segment == NULL || (segment->p_flags & PF_X) || (uintptr_t)slot % sizeof *slot != 0)
        return false;
    bool read_only = (segment->p_flags & PF_W) == 0 || is_sealed(object, slot);
    if (read_only && mprotect(page_of(slot), PAGE_BYTES, PROT_READ | PROT_WRITE) != 0)
        return false;
    __atomic_store_n(slot, value, __ATOMIC_RELEASE);
    if (read_only)
        mprotect(page_of(slot), PAGE_BYTES, PROT_READ);
    return true;
}
