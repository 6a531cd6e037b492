# The tests and the benchmark of libdotssl.so, which alone need OpenSSL's headers. Make reads this
# file after secrets.mk, whose variables it uses.

OPENSSL_TESTS := $(BUILD)/tests/openssl

$(addprefix $(OPENSSL_TESTS)/,bignums edges remains undefined): $(OPENSSL_TESTS)/%: tests/openssl/%.c $(FLAGS_FILE)
	$(TEST_COMPILE) $(LDFLAGS) $< -o $@ -Wl,-z,now -pthread -lcrypto

$(OPENSSL_TESTS)/traces: tests/openssl/traces.c $(TRACER)
	$(TEST_COMPILE) $(LDFLAGS) $< $(TRACER) -o $@ -lZydis -lcrypto -ldl

# The system's libcrypto, linked as upstream links it.
$(OPENSSL_TESTS)/symbolic/libcrypto.so.3: tests/openssl/symbolic.map $(FLAGS_FILE)
	$(call step,LD)$(CC) -shared -o $@ -Wl,-Bsymbolic,-soname,$(@F),--version-script=$<,-z,noexecstack \
	    -Wl,--whole-archive -l:libcrypto.a -Wl,--no-whole-archive -pthread -ldl

# The plain-C twin, with one bit wrong in some results.
$(OPENSSL_TESTS)/broken/libdotssl.so: tests/openssl/faults.c $(OPENSSL_SOURCES:%.c=$(BUILD)/portable/%.o)
	$(COMPILE) $(LIBRARY_FLAGS) $(LDFLAGS) $(OPENSSL_LINK) $(filter %.c %.o,$^) -o $@ -Wl,--wrap=key_powers

# The twin again, with the files that see secrets built by the compilers and levels of secrets.mk.
OPENSSL_SECRET_SOURCES := $(filter kernels/% shim/openssl/job.c shim/openssl/routes.c,$(OPENSSL_SOURCES))
$(WIPE_VARIANTS:%=$(BUILD)/wipe-%/libdotssl.so): %/libdotssl.so: $(addprefix %/,$(OPENSSL_SECRET_SOURCES:.c=.o)) \
    $(patsubst %.c,$(BUILD)/portable/%.o,$(filter-out $(OPENSSL_SECRET_SOURCES),$(OPENSSL_SOURCES)))
	$(LINK) $(OPENSSL_LINK) $^ -o $@

OPENSSL_PROGRAMS := $(BUILD)/portable/libdotssl.so $(addprefix $(OPENSSL_TESTS)/,bignums edges remains undefined \
    $(if $(HAS_ZYDIS),traces) symbolic/libcrypto.so.3 broken/libdotssl.so)
test-programs test-upstream: $(BUILD)/libdotssl.so $(OPENSSL_PROGRAMS)
test: $(WIPE_VARIANTS:%=$(BUILD)/wipe-%/libdotssl.so)

OPENSSL ?= openssl
.PHONY: bench-openssl
bench-openssl: $(BUILD)/libdotssl.so ## `openssl speed`, or with ONLY="rsa2048 dsa2048" those
	@tools/bench/openssl.sh $(OPENSSL) $(BUILD)/libdotssl.so $(ONLY)
