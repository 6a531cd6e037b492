#include "tools/dotgmp/program.h"

#include "tools/dotgmp/cli.h"

#include <elf.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

/* From GMP's allocator, which almost every use of GMP links in. It survives stripping. */
static const char GMP_MARK[] = "GNU MP: Cannot allocate memory";

/* Linux reads this much of a #! line, and follows so many of them. */
enum { SCRIPT_LINE_BYTES = 256, SCRIPT_DEPTH = 4 };

static bool is_executable(const char *path)
{
    struct stat file;
    return stat(path, &file) == 0 && S_ISREG(file.st_mode) && access(path, X_OK) == 0;
}

static const char *search_path(const char *name)
{
    if (strchr(name, '/') != NULL)
        return name;
    char *rest = formatted("%s", getenv("PATH") != NULL ? variable("PATH") : "/bin:/usr/bin");
    for (const char *folder; (folder = strsep(&rest, ":")) != NULL;) {
        const char *path = formatted("%s/%s", folder[0] != '\0' ? folder : ".", name);
        if (is_executable(path))
            return path;
    }
    return NULL;
}

/* The file's first bytes, as a string. */
static const char *head_of(const char *path)
{
    char head[SCRIPT_LINE_BYTES];
    int fd = is_executable(path) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (fd < 0)
        return "";
    ssize_t length = read(fd, head, sizeof head);
    close(fd);
    return length > 0 ? formatted("%.*s", (int)length, head) : "";
}

/* The program on the file's #! line, or null. */
static const char *interpreter_of(const char *path)
{
    const char *line = head_of(path);
    if (strncmp(line, "#!", 2) != 0)
        return NULL;
    const char *start = line + 2 + strspn(line + 2, " \t");
    return formatted("%.*s", (int)strcspn(start, " \t\n"), start);
}

static bool is_privileged(const char *path, const struct stat *file)
{
    return ((file->st_mode & S_ISUID) && file->st_uid != getuid()) ||
           ((file->st_mode & S_ISGID) && file->st_gid != getgid()) ||
           (getuid() != 0 && getxattr(path, "security.capability", NULL, 0) > 0);
}

static bool names_a_loader(int fd, const Elf64_Ehdr *header)
{
    for (size_t i = 0; i < header->e_phnum; i++) {
        Elf64_Phdr segment;
        off_t offset = (off_t)(header->e_phoff + i * sizeof segment);
        if (pread(fd, &segment, sizeof segment, offset) == sizeof segment &&
            segment.p_type == PT_INTERP)
            return true;
    }
    return false;
}

static void examine_elf(struct program *program, int fd, size_t bytes)
{
    Elf64_Ehdr header;
    if (read(fd, &header, sizeof header) != sizeof header ||
        memcmp(header.e_ident, ELFMAG, SELFMAG) != 0)
        return;
    program->is_32_bit = header.e_ident[EI_CLASS] == ELFCLASS32;
    program->is_static = !program->is_32_bit && !names_a_loader(fd, &header);
    void *image = mmap(NULL, bytes, PROT_READ, MAP_PRIVATE, fd, 0);
    if (image == MAP_FAILED)
        return;
    program->contains_gmp = memmem(image, bytes, GMP_MARK, strlen(GMP_MARK)) != NULL;
    munmap(image, bytes);
}

struct program examine_program(const char *name)
{
    const char *path = search_path(name);
    if (path == NULL)
        return (struct program){.path = name};
    const char *interpreter = NULL;
    for (int depth = 0; depth < SCRIPT_DEPTH && (interpreter = interpreter_of(path)); depth++)
        path = interpreter;

    struct program program = {.path = path};
    struct stat file;
    if (stat(path, &file) != 0)
        return program;
    program.privileged = is_privileged(path, &file);
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd >= 0) {
        examine_elf(&program, fd, (size_t)file.st_size);
        close(fd);
    }
    return program;
}

void execute(char *const *command)
{
    const char *path = search_path(command[0]);
    if (path != NULL && strncmp(head_of(path), ELFMAG, SELFMAG) == 0)
        execv(path, command);
    else
        execvp(command[0], command);
}

const char *why_not_executed(const char *name, int error)
{
    const char *word = shell_word(name), *path = search_path(name);
    if ((error == ENOEXEC || error == ENOENT) && examine_program(name).is_32_bit)
        return formatted("cannot run %s: it is 32-bit, which dotgmp does not serve either", word);
    if (error != ENOENT)
        return formatted("cannot run %s: %s", word, strerror(error));
    if (path != NULL && is_executable(path))
        return formatted("cannot run %s: its interpreter or loader is missing", word);
    if (strchr(name, '=') != NULL && strcspn(name, "=") < strcspn(name, " /"))
        return formatted("%s: command not found. To set a variable, put env before it.", word);
    if (strpbrk(name, " |<>;") != NULL)
        return formatted("%s: command not found. For a shell line, put sh -c before it.", word);
    if (is_executable(name))
        return formatted("%s: command not found. For the file here, put ./ before it.", word);
    return formatted("%s: command not found", word);
}
