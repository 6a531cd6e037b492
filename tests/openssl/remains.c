/* Usage: remains REQUEST
 * Prints what a call leaves behind, once its caller has cleared the numbers: the limbs and 52-bit
 * digits of its secrets that are anywhere in writable memory or in a vector register; the words of
 * its stack that differ between two calls with different secrets; the words that are not zero in
 * memory that it mapped; and the bytes of stack that it used.
 *
 * This program holds only the complements of the secrets, so that it does not find its own. */
#include "tests/openssl/calls.h"

#include <ucontext.h>

enum { STACK_WORDS = 1 << 15, PAINT = 0xa5, MOST_MAPPINGS = 256, DIGIT_BITS = 52 };
#define DIGIT_MAX (((uint64_t)1 << DIGIT_BITS) - 1)

static struct request request;
static BIGNUM *x[ROLES];
static BN_CTX *ctx;
static uint64_t complements[ROLES][MOST_LIMBS + 1], stack[STACK_WORDS], stack_before[STACK_WORDS];
static _Alignas(64) unsigned char registers[1 << 14];

static void flip(void *memory, size_t bytes)
{
    for (volatile unsigned char *byte = memory; bytes-- > 0; byte++)
        *byte = ~*byte;
}

static size_t limbs_in(enum role role)
{
    return is_exponent(role) ? 3 : request.n;
}

static void choose_secrets(void)
{
    for (enum role role = A; role < ROLES; role++) {
        size_t n = limbs_in(role);
        for (size_t i = 0; i < n && (!is_exponent(role) || request.exponent_is_secret); i++)
            complements[role][i] =
                ((uint64_t)random() << 33 ^ (uint64_t)random() << 1) >> (i + 1 == n);
        complements[role][0] &= ~(uint64_t)1;
        flip(complements[role], n * sizeof(uint64_t));
        set_limbs(x[role], complements[role], n);
        flip(complements[role], n * sizeof(uint64_t));
    }
}

static void call_and_save_registers(void)
{
    if (!call(request.function, x, ctx, NULL))
        abort();
    __asm__ volatile("xsave %0" : "=m"(registers) : "a"(0xe7), "d"(0));
}

static void call_on_own_stack(const ucontext_t *start)
{
    static ucontext_t caller, callee;
    choose_secrets();
    memcpy(stack_before, stack, sizeof stack);
    memset(stack, PAINT, sizeof stack);
    callee = *start;
    callee.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
    callee.uc_link = &caller;
    makecontext(&callee, call_and_save_registers, 0);
    swapcontext(&caller, &callee);
}

static uint64_t needles[3 * ROLES * MOST_LIMBS];
static size_t needle_count;

static int by_value(const void *a, const void *b)
{
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* The low 52 bits stand for a limb too. Those of a public exponent, or a short gcd, are all alike.
 */
static void add_needle(const uint64_t *limbs, size_t bit)
{
    unsigned __int128 two = (unsigned __int128)limbs[bit / 64 + 1] << 64 | limbs[bit / 64];
    uint64_t needle = (uint64_t)(two >> bit % 64) & DIGIT_MAX;
    if (abs(__builtin_popcountll(needle) - DIGIT_BITS / 2) < 12)
        needles[needle_count++] = needle;
}

static void gather_needles_and_clear(void)
{
    for (enum role role = R; role < ROLES; role++) {
        size_t n = limbs_in(role);
        BN_bn2lebinpad(x[role], (unsigned char *)complements[role], (int)(n * sizeof(uint64_t)));
        flip(complements[role], n * sizeof(uint64_t));
        BN_clear_free(x[role]);
        for (size_t bit = 0; bit + DIGIT_BITS <= 64 * n; bit++)
            if (bit % 64 == 0 || bit % DIGIT_BITS == 0)
                add_needle(complements[role], bit);
    }
    qsort(needles, needle_count, sizeof *needles, by_value);
}

struct mapping {
    const uint64_t *start, *end;
    bool anonymous;
};

/* The list ends with an empty mapping. */
static void list_writable(struct mapping *list)
{
    FILE *maps = fopen("/proc/self/maps", "r");
    char line[4096], access[8];
    for (size_t count = 0; count + 1 < MOST_MAPPINGS && fgets(line, sizeof line, maps) != NULL;) {
        void *start, *end;
        if (sscanf(line, "%p-%p %7s", &start, &end, access) == 3 && access[1] == 'w')
            list[count++] = (struct mapping){start, end, strpbrk(line, "/[") == NULL};
    }
    fclose(maps);
}

static bool is_among(const uint64_t *word, const struct mapping *list)
{
    while (list->start != NULL && (word < list->start || word >= list->end))
        list++;
    return list->start != NULL;
}

int main(int argc, char **argv)
{
    static struct mapping before[MOST_MAPPINGS], after[MOST_MAPPINGS];
    static ucontext_t start;
    request = parse_request(argc > 1 ? argv[1] : "");
    new_numbers(x, request);
    ctx = BN_CTX_new();
    list_writable(before);
    getcontext(&start);
    for (int i = 0; i < 3; i++) /* the first takes memory, which marks the stack */
        call_on_own_stack(&start);
    gather_needles_and_clear();
    list_writable(after);

    size_t found = 0, differing = 0, in_new_memory = 0, unused = 0;
    for (const struct mapping *m = after; m->start != NULL; m++) {
        for (const uint64_t *word = m->start; word < m->end; word++) {
            if (*word == 0)
                continue;
            uint64_t complement = ~*word & DIGIT_MAX;
            found += bsearch(&complement, needles, needle_count, sizeof *needles, by_value) != NULL;
            in_new_memory += m->anonymous && !is_among(word, before);
        }
    }
    for (size_t i = 0; i < STACK_WORDS; i++)
        differing += stack[i] != stack_before[i];
    while (((unsigned char *)stack)[unused] == PAINT)
        unused++;
    printf("%zu %zu %zu %zu\n", found, differing, in_new_memory, sizeof stack - unused);
    return needle_count == 0;
}
