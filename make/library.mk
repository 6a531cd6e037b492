# The shared objects, and the variants of them that tests need.

SHIM_SOURCES := $(filter-out shim/openssl/%,$(wildcard shim/*/*.c shim/*/*/*.c))
KERNEL_SOURCES := $(wildcard kernels/*.c kernels/*/*.c)
# Only libdotssl has these kernels.
KEY_SOURCES := $(addprefix kernels/,gcd/divsteps.c power/key_power.c power/montgomery_pairs.c \
    power/scalar_radix.c)
GMP_SOURCES := $(SHIM_SOURCES) $(filter-out $(KEY_SOURCES),$(KERNEL_SOURCES))
OPENSSL_SOURCES := $(filter-out shim/gmp/% shim/threads/%,$(SHIM_SOURCES)) \
    $(wildcard shim/openssl/*.c) $(KEY_SOURCES) \
    $(addprefix kernels/,power/montgomery_digits.c power/windows.c tasks.c thresholds.c wipe.c)

# Only kernels get these flags, and shim/core/cpu.c checks for each. The kernels are written to be
# inlined and unrolled, so they are optimised whatever CFLAGS says.
SCALAR_FLAGS := -O2 -mbmi -mbmi2 -madx -mlzcnt
AVX512_FLAGS := $(SCALAR_FLAGS) -mavx512f -mavx512dq -mavx512bw -mavx512vl -mavx512ifma -mavx512vbmi
# What DOTGMP_SCALAR may run. Given AVX-512, a compiler would use it even here.
SCALAR_SOURCES := $(wildcard kernels/*/scalar_*.c shim/*/routes/scalar_*.c) \
    $(filter-out kernels/gcd/ifma_%,$(wildcard kernels/gcd/*.c))
cpu_flags = $(if $(filter $(SCALAR_SOURCES),$<),$(SCALAR_FLAGS),$(if $(filter kernels/%,$<),$(AVX512_FLAGS)))
PORTABLE_FLAGS := -DDOTGMP_PORTABLE -Wno-psabi
LIBRARY_FLAGS := -fPIC -fvisibility=hidden -fno-plt
# Bound at load and never unloaded: GMP keeps pointers into the library.
LIBRARY_LINK := -shared -Wl,-z,now,-z,relro,-z,nodelete,-z,defs,-z,noexecstack
OPENSSL_LINK := $(LIBRARY_LINK),--version-script=shim/openssl/exports.map

# $(call library,DIRECTORY,FLAGS) gives the rules for libdotgmp.so and libdotssl.so there.
define library
$(1)/shim/%.o: shim/%.c $(FLAGS_FILE)
	$$(COMPILE) $$(LIBRARY_FLAGS) $(2) -c $$< -o $$@

$(1)/shim/core/libc.o: LIBRARY_FLAGS += -ffreestanding -fno-lto

$(1)/kernels/%.o: kernels/%.c $(FLAGS_FILE)
	$$(COMPILE) $$(LIBRARY_FLAGS) $(2) -c $$< -o $$@

$(1)/libdotgmp.so: $(GMP_SOURCES:%.c=$(1)/%.o)
	$$(LINK) $$(LIBRARY_LINK) $$^ -o $$@

$(1)/libdotssl.so: $(OPENSSL_SOURCES:%.c=$(1)/%.o) shim/openssl/exports.map
	$$(LINK) $$(OPENSSL_LINK) $$(filter %.o,$$^) -o $$@
endef

$(eval $(call library,$(BUILD),$$(cpu_flags)))
# The same kernels in plain C, for Valgrind and for machines without AVX-512.
$(eval $(call library,$(BUILD)/portable,$(PORTABLE_FLAGS)))

HAS_IFMA := $(if $(WITHOUT_IFMA),,$(shell grep -qsw avx512ifma /proc/cpuinfo && echo yes))
RUNNABLE_SHIM := $(if $(HAS_IFMA),,portable/)libdotgmp.so

all: $(BUILD)/libdotgmp.so $(BUILD)/libdotssl.so
