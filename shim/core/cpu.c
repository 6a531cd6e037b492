#include "shim/core/cpu.h"

#include <cpuid.h>
#include <stdatomic.h>
#include <stddef.h>

/* The bits of XCR0 for XMM, YMM, the mask registers, and both parts of ZMM. */
enum { ZMM_STATE = 0xe6 };

static bool os_saves_zmm(void)
{
    unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
    if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) || !(ecx & bit_OSXSAVE))
        return false;
    __asm__ volatile("xgetbv" : "=a"(eax), "=d"(edx) : "c"(0));
    return (eax & ZMM_STATE) == ZMM_STATE;
}

const char *cpu_missing_feature(void)
{
    unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
    __get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx);
#ifdef DOTGMP_WITHOUT_IFMA
    ebx &= ~(unsigned)bit_AVX512IFMA;
#endif
    const struct {
        const char *name;
        unsigned present;
    } features[] = {
        {"AVX-512F", ebx & bit_AVX512F},   {"AVX-512 IFMA", ebx & bit_AVX512IFMA},
        {"AVX-512DQ", ebx & bit_AVX512DQ}, {"AVX-512BW", ebx & bit_AVX512BW},
        {"AVX-512VL", ebx & bit_AVX512VL}, {"AVX-512 VBMI", ecx & bit_AVX512VBMI},
        {"BMI2", ebx & bit_BMI2},          {"ADX", ebx & bit_ADX},
    };
    for (size_t i = 0; i < sizeof features / sizeof features[0]; i++)
        if (!features[i].present)
            return features[i].name;
    return os_saves_zmm() ? NULL : "AVX-512 support in the operating system";
}

enum cpu_level cpu_level(void)
{
#ifdef DOTGMP_PORTABLE
    return CPU_VECTOR;
#else
    /* Asked once: in a virtual machine, cpuid takes microseconds. */
    static _Atomic enum cpu_level level = CPU_NEVER;
    if (level == CPU_NEVER)
        level = cpu_missing_feature() == NULL ? CPU_VECTOR : CPU_BASELINE;
    return level;
#endif
}
