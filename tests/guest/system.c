/* The host's steps that restrict its own process, or look at its memory. */
#include "tests/guest/host.h"

#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>
#include <xmmintrin.h>

enum { SET_MDWE = 65, MDWE_REFUSE_EXEC_GAIN = 1, UNSUPPORTED = 77 };

/* Puts later libraries out of a direct jump's range from the earlier ones. */
void leave_gap(const char *unused)
{
    (void)unused;
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
    REQUIRE(mmap(NULL, 8UL << 30, PROT_NONE, flags, -1, 0) != MAP_FAILED);
}

void deny_exec_gain(const char *unused)
{
    (void)unused;
    if (prctl(SET_MDWE, MDWE_REFUSE_EXEC_GAIN, 0L, 0L, 0L) != 0)
        err(UNSUPPORTED, "PR_SET_MDWE");
}

static void install(struct sock_filter *filter, unsigned short length)
{
    if (prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L) != 0 ||
        prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){length, filter}) != 0)
        err(UNSUPPORTED, "seccomp");
}

#define ALLOW(name)                                                                                \
    BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_##name, 0, 1),                                         \
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)

/* In a child, whose status is the low bits of the result. */
void call_in_sandbox(const char *name)
{
    struct sock_filter filter[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        ALLOW(brk),
        ALLOW(mmap),
        ALLOW(munmap),
        ALLOW(exit_group),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS),
    };
    plugin_function *function = host_symbol(name);
    puts(name); /* so malloc has started */
    pid_t child = fork();
    if (child == 0) {
        install(filter, sizeof filter / sizeof *filter);
        _exit((int)(function() % 64));
    }
    int status;
    REQUIRE(waitpid(child, &status, 0) == child && WIFEXITED(status));
    REQUIRE(WEXITSTATUS(status) != UNSUPPORTED);
    printf("sandboxed %x\n", WEXITSTATUS(status));
}

/* Prints what a guest must leave alone, and then sets a rounding mode for it to keep. */
void show_process(const char *unused)
{
    (void)unused;
    FILE *status = fopen("/proc/self/status", "re");
    REQUIRE(status != NULL);
    for (char line[256]; fgets(line, sizeof line, status) != NULL;)
        if (strstr(line, "SigBlk") || strstr(line, "SigIgn") || strstr(line, "SigCgt") ||
            strstr(line, "Threads"))
            fputs(line, stdout);
    fclose(status);
    printf("mxcsr %x\n", _mm_getcsr());
    _MM_SET_ROUNDING_MODE(_MM_ROUND_UP);
}

/* Answers a system call with `verdict` when its third argument has all of `bits`. */
static void filter_calls(uint32_t number, uint32_t bits, uint32_t verdict)
{
    struct sock_filter filter[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, number, 0, 4),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[2])),
        BPF_STMT(BPF_ALU | BPF_AND | BPF_K, bits),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, bits, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, verdict),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    install(filter, sizeof filter / sizeof *filter);
}

void deny_system_call(const char *what)
{
    if (strcmp(what, "mprotect-exec") == 0) {
        filter_calls(SYS_mprotect, PROT_EXEC, SECCOMP_RET_ERRNO | EPERM);
    } else if (strcmp(what, "mprotect-write") == 0) {
        filter_calls(SYS_mprotect, PROT_WRITE, SECCOMP_RET_ERRNO | EPERM);
    } else if (strcmp(what, "mremap") == 0) {
        filter_calls(SYS_mremap, 0, SECCOMP_RET_ERRNO | EPERM);
    } else {
        REQUIRE(strcmp(what, "writable-code") == 0);
        filter_calls(SYS_mmap, PROT_WRITE | PROT_EXEC, SECCOMP_RET_KILL_PROCESS);
        filter_calls(SYS_mprotect, PROT_WRITE | PROT_EXEC, SECCOMP_RET_KILL_PROCESS);
    }
}

/* Prints a digest of all the code of the GMP in use. */
void show_code(const char *unused)
{
    (void)unused;
    Dl_info gmp;
    REQUIRE(dladdr(host_symbol("__gmpz_init"), &gmp) != 0);
    const uint8_t *base = gmp.dli_fbase;
    const Elf64_Ehdr *header = gmp.dli_fbase;
    const Elf64_Phdr *segments = (const Elf64_Phdr *)(base + header->e_phoff);
    unsigned long digest = 0;
    for (const Elf64_Phdr *segment = segments; segment < segments + header->e_phnum; segment++)
        for (size_t i = 0; (segment->p_flags & PF_X) && i < segment->p_filesz; i++)
            digest = digest * 1000003 + base[segment->p_vaddr + i];
    printf("code %lx\n", digest);
}

/* Prints the first five bytes of a function. */
void show_entry(const char *name)
{
    const uint8_t *code = host_symbol(name);
    printf("entry %02x%02x%02x%02x %02x\n", code[0], code[1], code[2], code[3], code[4]);
}
