# Hosts and other builds of GMP, and the tests that use them.

GUEST := $(BUILD)/tests/guest
REACH := $(BUILD)/tests/reach
HOST_SOURCES := $(addprefix tests/guest/,host.c system.c threads.c forks.c)
LINK_TO_GUEST := -Wl,--no-as-needed -L$(GUEST) -Wl,-rpath,'$$ORIGIN'

HOSTS := $(addprefix $(GUEST)/,host linked-host profiled-host profiled-linked-host)
$(GUEST)/linked-host $(GUEST)/profiled-linked-host: HOST_LINK := $(LINK_TO_GUEST) -lplugin
$(GUEST)/profiled-host $(GUEST)/profiled-linked-host: HOST_FLAGS := -pg -rdynamic
$(HOSTS): $(HOST_SOURCES) tests/guest/host.h $(GUEST)/libplugin.so
	$(TEST_COMPILE) $(HOST_FLAGS) $(LDFLAGS) $(HOST_SOURCES) -o $@ $(HOST_LINK) -pthread -ldl

# libunderlinked.so does not name GMP, and relies on its group to bring it.
$(GUEST)/libplugin.so: PLUGIN_LINK := -lgmp
$(GUEST)/libplugin.so $(GUEST)/libunderlinked.so: tests/guest/plugin.c $(FLAGS_FILE)
	$(TEST_COMPILE) -shared -fPIC $(LDFLAGS) $< -o $@ $(PLUGIN_LINK)

$(GUEST)/libunderlinked-group.so: $(GUEST)/libunderlinked.so
	$(call step,LD)$(CC) -shared $(LDFLAGS) -o $@ $(LINK_TO_GUEST) -lgmp -lunderlinked

# The system's GMP, relinked so that its own calls are direct. Each linker pads in its own way.
SYMBOLIC_GMPS := $(patsubst %,$(REACH)/%/libgmp.so.10,symbolic lld mold)
$(SYMBOLIC_GMPS): $(REACH)/%/libgmp.so.10: tests/reach/streams.c $(FLAGS_FILE)
	$(call step,LD)$(CC) -shared -fPIC $(addprefix -fuse-ld=,$(filter lld mold,$*)) $< -o $@ \
	    -Wl,-Bsymbolic,-soname,$(@F),-z,noexecstack \
	    -Wl,--whole-archive -l:libgmp.a -Wl,--no-whole-archive

$(REACH)/lib%.so: tests/reach/%.s tests/reach/functions.inc $(FLAGS_FILE)
	$(call step,LD)$(CC) -shared -nostdlib -Wl,--hash-style=sysv,--eh-frame-hdr $< -o $@

$(REACH)/move: $(addprefix $(BUILD)/shim/reach/,patch.o stub.o)
$(REACH)/inspect $(REACH)/move: $(REACH)/%: tests/reach/%.c \
    $(addprefix $(BUILD)/shim/reach/,instruction.o loader.o object.o prologue.o)
	$(TEST_COMPILE) $(LDFLAGS) $(filter %.c %.o,$^) -o $@ -ldl

.PHONY: clang-library
clang-library:
	! command -v clang >/dev/null || \
	    $(MAKE) --no-print-directory CC=clang CFLAGS=-O2 BUILD=$(BUILD)/clang $(BUILD)/clang/$(RUNNABLE_SHIM)

REACH_PROGRAMS := $(HOSTS) $(GUEST)/libunderlinked-group.so \
    $(addprefix $(REACH)/,inspect move libmovable.so libprologues.so) $(SYMBOLIC_GMPS)
test-programs: $(REACH_PROGRAMS)
test: clang-library

# GMP's source from the distribution, compiled three ways. UPSTREAM_RELEASE names another release of
# Debian to take it from.

UPSTREAM := $(BUILD)/upstream
UPSTREAM_KINDS := plain fat hardened
UPSTREAM_CONFIGURE_fat := --enable-fat
UPSTREAM_CONFIGURE_hardened := --enable-fat CFLAGS='-O2 -fno-plt -fcf-protection' \
    LDFLAGS=-Wl,-z,now

$(UPSTREAM)/source/unpacked:
	tests/upstream/fetch-source.sh $(@D) $(UPSTREAM_RELEASE)
	cd $(@D) && autoreconf --install
	touch $@

$(UPSTREAM_KINDS:%=$(UPSTREAM)/%/Makefile): $(UPSTREAM)/%/Makefile: $(UPSTREAM)/source/unpacked
	@mkdir -p $(@D)
	cd $(@D) && ../source/configure --quiet --build=x86_64-linux-gnu --disable-static \
	    CC='$(CC)' CFLAGS=-O2 $(UPSTREAM_CONFIGURE_$*)

$(UPSTREAM_KINDS:%=$(UPSTREAM)/%/libgmp.la): $(UPSTREAM)/%/libgmp.la: $(UPSTREAM)/%/Makefile
	$(MAKE) -s -C $(@D) >$(@D)/make.log

$(UPSTREAM)/%/tests/built: $(UPSTREAM)/%/libgmp.la
	$(MAKE) -s -C $(@D) check TESTS= >$(@D)/make.log
	touch $@

# The same objects, linked by GMP's own command with the flag that Ubuntu adds.
RELINK_RULE := symbolic/libgmp.la: libgmp.la; $$(libgmp_la_LINK) -Wl,-Bsymbolic-functions \
    -rpath $$(libdir) $$(libgmp_la_OBJECTS) $$(libgmp_la_LIBADD)
$(UPSTREAM)/%/symbolic/libgmp.la: $(UPSTREAM)/%/libgmp.la
	@mkdir -p $(@D)
	$(MAKE) -s -C $(<D) symbolic/libgmp.la >$(@D)/make.log --eval='$(RELINK_RULE)'

UPSTREAM_BUILDS := $(UPSTREAM)/fat/libgmp.la $(UPSTREAM)/plain/symbolic/libgmp.la \
    $(UPSTREAM)/hardened/symbolic/libgmp.la

# $(call suite,TESTS,GMP) runs the suite that was compiled for one build against another's library.
suite = tests/upstream/suite.sh $(BUILD)/$(RUNNABLE_SHIM) \
    $(UPSTREAM)/$(1)/tests $(UPSTREAM)/$(2)/.libs

.PHONY: test-upstream upstream-builds
upstream-builds: $(UPSTREAM_BUILDS)

test-upstream: ## GMP's and OpenSSL's own suites; slow, and needs the network
test-upstream: $(BUILD)/$(RUNNABLE_SHIM) $(REACH_PROGRAMS) $(UPSTREAM_BUILDS) \
    $(UPSTREAM)/plain/tests/built $(UPSTREAM)/fat/tests/built
	BUILD='$(abspath $(BUILD))' bats tests/upstream
	$(call suite,plain,plain)
	$(call suite,plain,plain/symbolic)
	$(call suite,fat,fat)
	$(call suite,fat,hardened)
	$(call suite,fat,hardened/symbolic)
