#include "shim/core/cpu.h"

#include <cpuid.h>
#include <stdatomic.h>
#include <stddef.h>

/* The bits of XCR0 for XMM, YMM, the mask registers, and both parts of ZMM. */
enum { ZMM_STATE = 0xe6 };

struct cpuid {
    unsigned eax, ebx, ecx, edx;
};

/* All zeros for a leaf that the CPU lacks. */
static struct cpuid ask(unsigned leaf)
{
    struct cpuid answer = {0};
    __get_cpuid_count(leaf, 0, &answer.eax, &answer.ebx, &answer.ecx, &answer.edx);
    return answer;
}

static bool os_saves_zmm(void)
{
    unsigned low = 0, high = 0;
    if (!(ask(1).ecx & bit_OSXSAVE))
        return false;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return (low & ZMM_STATE) == ZMM_STATE;
}

const char *cpu_lacks(enum cpu_level level)
{
    struct cpuid has = ask(7);
#ifdef DOTGMP_WITHOUT_IFMA
    has.ebx &= ~(unsigned)bit_AVX512IFMA;
#endif
    const struct {
        const char *name;
        enum cpu_level level;
        unsigned present;
    } features[] = {
        {"AVX-512F", CPU_VECTOR, has.ebx & bit_AVX512F},
        {"AVX-512 IFMA", CPU_VECTOR, has.ebx & bit_AVX512IFMA},
        {"AVX-512DQ", CPU_VECTOR, has.ebx & bit_AVX512DQ},
        {"AVX-512BW", CPU_VECTOR, has.ebx & bit_AVX512BW},
        {"AVX-512VL", CPU_VECTOR, has.ebx & bit_AVX512VL},
        {"AVX-512 VBMI", CPU_VECTOR, has.ecx & bit_AVX512VBMI},
        {"BMI2", CPU_SCALAR, has.ebx & bit_BMI2},
        {"ADX", CPU_SCALAR, has.ebx & bit_ADX},
        {"BMI1", CPU_SCALAR, has.ebx & bit_BMI},
        {"LZCNT", CPU_SCALAR, ask(0x80000001).ecx & bit_LZCNT},
    };
    for (size_t i = 0; i < sizeof features / sizeof features[0]; i++)
        if (features[i].level <= level && !features[i].present)
            return features[i].name;
    return level < CPU_VECTOR || os_saves_zmm() ? NULL : "AVX-512 support in the operating system";
}

enum cpu_level cpu_level(void)
{
#ifdef DOTGMP_PORTABLE
    return CPU_VECTOR;
#else
    /* Asked once: in a virtual machine, cpuid takes microseconds. */
    static _Atomic enum cpu_level level = CPU_NEVER;
    if (level == CPU_NEVER)
        level = !cpu_lacks(CPU_VECTOR)   ? CPU_VECTOR
                : !cpu_lacks(CPU_SCALAR) ? CPU_SCALAR
                                         : CPU_BASELINE;
    return level;
#endif
}

unsigned cpu_signature(void)
{
    struct cpuid answer = {0};
#ifndef DOTGMP_PORTABLE
    __cpuid(1, answer.eax, answer.ebx, answer.ecx, answer.edx);
#endif
    return answer.eax;
}

/* Every AMD core with ADX has one. Intel's came with GFNI, in Ice Lake. */
bool cpu_has_fast_divider(void)
{
    return !cpu_lacks(CPU_SCALAR) && (ask(0).ebx == signature_AMD_ebx || (ask(7).ecx & bit_GFNI));
}
